target_sources(wm_cad PRIVATE
  cutter.cpp
  directions.cpp
  feedback.cpp
  format.cpp
  layers.cpp
  outline.cpp
  overhangs.cpp
  plan.cpp
  probe.cpp
  shadow.cpp)
