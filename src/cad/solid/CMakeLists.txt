target_sources(wm_cad PRIVATE
  solid.cpp)
