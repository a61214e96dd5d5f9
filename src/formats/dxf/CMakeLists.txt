target_sources(wm PRIVATE
  document.cpp
  figure.cpp
  groups.cpp
  reader.cpp
  writer.cpp)
