target_sources(wm PRIVATE
  choose_reading.cpp
  json_reader.cpp
  json_writer.cpp
  read_drawing.cpp
  wireframe_file.cpp)
