find_package(benchmark REQUIRED)

add_executable(wm_suite suite.cpp)
wm_configure_target(wm_suite)
target_link_libraries(wm_suite PRIVATE wm::wm)
if(WM_BUILD_TESTS AND WM_BUILD_CLI)
  add_test(NAME bench.Suite.IsWrittenAndCompared
           COMMAND bash ${PROJECT_SOURCE_DIR}/tests/search/suite_test.sh $<TARGET_FILE:wm_suite>
                   $<TARGET_FILE:wm_cli> ${CMAKE_CURRENT_SOURCE_DIR}/compare.sh)
endif()

add_executable(wm_bench memory.cpp search_bench.cpp stages_bench.cpp)
wm_configure_target(wm_bench)
target_link_libraries(wm_bench PRIVATE wm::wm benchmark::benchmark_main)
if(WM_BUILD_CAD)
  target_sources(wm_bench PRIVATE curved_bench.cpp)
  target_link_libraries(wm_bench PRIVATE wm::cad)
endif()
