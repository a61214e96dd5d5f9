find_package(benchmark REQUIRED)

add_executable(wm_bench memory.cpp search_bench.cpp stages_bench.cpp)
wm_configure_target(wm_bench)
target_link_libraries(wm_bench PRIVATE wm::wm benchmark::benchmark_main)
if(WM_BUILD_CAD)
  target_sources(wm_bench PRIVATE curved_bench.cpp)
  target_link_libraries(wm_bench PRIVATE wm::cad)
endif()
