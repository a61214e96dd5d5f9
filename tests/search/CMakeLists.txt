wm_add_tests(search
  cnf_test.cpp
  count_test.cpp
  decide_test.cpp
  depth_first_test.cpp
  natural_test.cpp
  problems.cpp
  ranking_test.cpp
  reconstruct_test.cpp
  solutions_test.cpp
  symmetry_test.cpp
  validate_test.cpp)
target_include_directories(search_tests PRIVATE ${PROJECT_SOURCE_DIR}/bench)
