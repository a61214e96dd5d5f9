target_sources(wm PRIVATE
  face_figures.cpp
  pictures.cpp
  read_stage.cpp
  stage_folder.cpp
  write_stage.cpp)
