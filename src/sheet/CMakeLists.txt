target_sources(wm PRIVATE
  alignment.cpp
  annotations.cpp
  arrangement.cpp
  clusters.cpp
  dashes.cpp
  facets.cpp
  find_layouts.cpp
  interpret.cpp
  keys.cpp
  layout.cpp
  noise.cpp
  regions.cpp
  sorted_sheet.cpp
  trace.cpp)
