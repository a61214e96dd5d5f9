target_sources(wm PRIVATE
  json_reader.cpp
  json_writer.cpp
  sheet_plan.cpp
  view_files.cpp
  wireframe_file.cpp
  write_drawing.cpp)
