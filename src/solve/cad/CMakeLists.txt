target_sources(wm_cad PRIVATE
  attempts.cpp
  reconstruct.cpp)
