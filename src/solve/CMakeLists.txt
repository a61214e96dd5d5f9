target_sources(wm PRIVATE
  attempts.cpp
  choose.cpp
  choose_reading.cpp
  compare.cpp
  file_groups.cpp
  invariants.cpp
  listing.cpp
  misfit.cpp
  outcome.cpp
  part.cpp
  polyhedral_list.cpp
  read_drawing.cpp
  solve.cpp
  tell_apart.cpp)
if(WM_BUILD_CAD)
  add_subdirectory(cad)
endif()
