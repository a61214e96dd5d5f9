target_sources(wm_cad PRIVATE
  iges_writer.cpp
  session.cpp
  step_bodies.cpp
  step_reader.cpp
  step_writer.cpp)
