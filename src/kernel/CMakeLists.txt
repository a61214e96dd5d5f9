target_sources(wm_cad PRIVATE
  contacts.cpp
  kernel.cpp
  mesh.cpp
  polyhedron.cpp
  solid.cpp
  validity.cpp)
