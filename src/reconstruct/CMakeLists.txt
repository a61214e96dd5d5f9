target_sources(wm PRIVATE
  reconstruct.cpp
  symmetry.cpp)
