wm_add_tests(cli
  count_test.cpp
  limits_test.cpp
  program.cpp
  sheet_test.cpp
  solve_test.cpp
  supervisor_test.cpp
  usage_test.cpp)
target_link_libraries(cli_tests PRIVATE wm_cli_parts)
target_compile_definitions(cli_tests PRIVATE WM_PROGRAM_FOLDER="$<TARGET_FILE_DIR:wm_cli>")
add_dependencies(cli_tests wm_cli)

if(WM_BUILD_PDF)
  target_sources(cli_tests PRIVATE pages_test.cpp)
endif()
if(WM_BUILD_CAD)
  target_sources(cli_tests PRIVATE agreement_test.cpp evidence_test.cpp kernel_test.cpp)
  target_link_libraries(cli_tests PRIVATE wm::cad)
  add_dependencies(cli_tests wm_kernel)
endif()
