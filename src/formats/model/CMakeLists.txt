target_sources(wm PRIVATE
  brep_json.cpp
  json_fields.cpp
  mesh_text.cpp
  model_file.cpp
  obj.cpp
  off.cpp
  stl.cpp)
