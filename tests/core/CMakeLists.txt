wm_add_tests(core
  curve_test.cpp)
