target_sources(wm PRIVATE
  choose_reading.cpp
  first_solvable.cpp)
if(WM_BUILD_CAD)
  add_subdirectory(cad)
endif()
