target_sources(wm PRIVATE
  json_reader.cpp
  json_writer.cpp
  sheet_plan.cpp
  wireframe_file.cpp
  write_drawing.cpp)
