target_sources(wm PRIVATE
  fitting.cpp
  lettering.cpp
  marks.cpp
  text.cpp
  vocabulary.cpp)
