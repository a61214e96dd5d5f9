target_sources(wm_cad PRIVATE
  checked_step.cpp
  iges_writer.cpp
  session.cpp
  step_bodies.cpp
  step_reader.cpp
  step_writer.cpp)
