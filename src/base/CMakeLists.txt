target_sources(wm PRIVATE
  marks.cpp
  text.cpp
  vocabulary.cpp)
