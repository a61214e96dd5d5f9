target_sources(wm PRIVATE
  read_stage.cpp
  stage_folder.cpp
  write_stage.cpp)
