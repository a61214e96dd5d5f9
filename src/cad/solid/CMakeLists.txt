target_sources(wm_cad PRIVATE
  contacts.cpp
  mesh.cpp
  polyhedron.cpp
  solid.cpp)
