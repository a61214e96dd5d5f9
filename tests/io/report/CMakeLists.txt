if(WM_THREE_DIR)
  wm_add_tests(report
    browser_test.cpp
    report_test.cpp)
  target_compile_definitions(report_tests PRIVATE WM_VISITOR="${CMAKE_CURRENT_SOURCE_DIR}/visitor.js")
endif()
