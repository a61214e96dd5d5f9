wm_add_tests(search
  closest_test.cpp
  cnf_test.cpp
  count_test.cpp
  decide_test.cpp
  depth_first_test.cpp
  evidence_test.cpp
  lister_test.cpp
  natural_test.cpp
  problems.cpp
  ranking_test.cpp
  reconstruct_test.cpp
  sample_test.cpp
  solutions_test.cpp
  sweep_test.cpp
  symmetry_test.cpp
  validate_test.cpp
  voxels.cpp)
target_include_directories(search_tests PRIVATE ${PROJECT_SOURCE_DIR}/bench)

if(WM_BUILD_CLI)
  add_test(NAME search.Shards.WithGnuParallel
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/shards_test.sh
                   $<TARGET_FILE:wm_cli> ${PROJECT_SOURCE_DIR}/fixtures)
  set_tests_properties(search.Shards.WithGnuParallel PROPERTIES SKIP_RETURN_CODE 77)
endif()
