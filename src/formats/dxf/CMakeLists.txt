target_sources(wm PRIVATE
  dimension.cpp
  document.cpp
  expansion_check.cpp
  figure.cpp
  groups.cpp
  multiline.cpp
  objects.cpp
  reader.cpp
  space.cpp
  text.cpp
  units.cpp
  writer.cpp)
