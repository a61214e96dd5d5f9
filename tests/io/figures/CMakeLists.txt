wm_add_tests(figures
  ../drawing/printed_page.cpp
  callout_test.cpp
  lettering_test.cpp
  notes_test.cpp
  scale_test.cpp
  sharpen_test.cpp)
target_include_directories(figures_tests PRIVATE ${PROJECT_SOURCE_DIR}/src ../drawing)
