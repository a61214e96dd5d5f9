target_sources(wm PRIVATE
  canvas.cpp
  path.cpp
  region.cpp)
