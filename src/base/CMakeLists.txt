target_sources(wm PRIVATE
  lettering.cpp
  marks.cpp
  text.cpp
  vocabulary.cpp)
