target_sources(wm PRIVATE
  brep_json.cpp
  json_fields.cpp
  mend_facets.cpp
  mesh_text.cpp
  model_file.cpp
  obj.cpp
  off.cpp
  stl.cpp
  unite_bodies.cpp)
