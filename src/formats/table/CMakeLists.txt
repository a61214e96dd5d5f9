target_sources(wm PRIVATE
  reader.cpp
  rows.cpp
  tables.cpp)
