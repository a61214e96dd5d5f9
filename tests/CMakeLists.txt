find_package(GTest REQUIRED)
include(GoogleTest)

# Holds the precompiled header that every test program reuses.
add_library(wm_test_support STATIC support/fixtures.cpp support/shapes.cpp)
wm_configure_target(wm_test_support)
wm_precompile(wm_test_support <gtest/gtest.h> <gmock/gmock.h>)
target_include_directories(wm_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wm_test_support PUBLIC wm::wm GTest::gmock)
set_source_files_properties(support/fixtures.cpp PROPERTIES
  COMPILE_DEFINITIONS WM_FIXTURES="${PROJECT_SOURCE_DIR}/fixtures")

# wm_add_tests(NAME SOURCE...) makes the GoogleTest program NAME_tests.
function(wm_add_tests name)
  add_executable(${name}_tests ${ARGN})
  wm_configure_target(${name}_tests)
  target_link_libraries(${name}_tests PRIVATE wm_test_support GTest::gmock_main)
  target_precompile_headers(${name}_tests REUSE_FROM wm_test_support)
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
                       DISCOVERY_TIMEOUT 60)
endfunction()

# Test code gains nothing from the optimiser, and compiles several times faster without it.
target_compile_options(wm_test_support PUBLIC -O0 -fPIC)

add_subdirectory(core)
add_subdirectory(search)
add_subdirectory(io)
if(WM_BUILD_CAD)
  add_subdirectory(cad)
endif()
if(WM_BUILD_CLI)
  add_subdirectory(cli)
endif()
