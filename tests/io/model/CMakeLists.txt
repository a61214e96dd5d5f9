wm_add_tests(model
  model_file_test.cpp
  stage_file_test.cpp)

# Apart from the rest, because CGAL brings its own compiler flags.
add_executable(cgal_tests cgal_test.cpp)
wm_configure_target(cgal_tests)
set(CGAL_DATA_DIR "")
find_package(CGAL 5.5 REQUIRED)
target_link_libraries(cgal_tests PRIVATE wm_test_support GTest::gmock_main CGAL::CGAL)
gtest_discover_tests(cgal_tests TEST_PREFIX cgal. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
