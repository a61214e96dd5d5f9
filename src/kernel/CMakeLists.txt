target_sources(wm_cad PRIVATE
  contacts.cpp
  kernel.cpp
  known_faces.cpp
  mesh.cpp
  polyhedron.cpp
  solid.cpp
  validity.cpp)
