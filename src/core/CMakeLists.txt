target_sources(wm PRIVATE
  curve.cpp
  drawing.cpp
  geometry.cpp)
