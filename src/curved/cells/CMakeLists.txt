target_sources(wm_cad PRIVATE
  assumptions.cpp
  complex.cpp
  curves.cpp
  demands.cpp
  edge_breaks.cpp
  grid.cpp
  openings.cpp
  probes.cpp
  recut.cpp
  rings.cpp
  separators.cpp
  sight_line.cpp
  solid.cpp
  twins.cpp
  waivers.cpp
  worths.cpp)
