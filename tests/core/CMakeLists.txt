wm_add_tests(core
  brute_force_test.cpp
  clean_drawing_test.cpp
  curve_test.cpp
  diagnosis_test.cpp
  round_trip_test.cpp
  solid_test.cpp
  stages_test.cpp)
