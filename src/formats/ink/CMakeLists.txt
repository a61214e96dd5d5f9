target_sources(wm PRIVATE
  canvas.cpp
  path.cpp
  printed.cpp
  region.cpp)
