target_sources(wm_cad PRIVATE
  carrier.cpp check.cpp contacts.cpp crossings.cpp marching.cpp outline.cpp patch.cpp projection.cpp
  sketch.cpp stretches.cpp track.cpp)
target_link_libraries(wm_cad PUBLIC TKHLR)
