wm_add_tests(drawing
  dxf_shown_test.cpp
  dxf_test.cpp
  fuzz_findings_test.cpp
  ink_test.cpp
  json_test.cpp
  layout_test.cpp
  printed_page.cpp
  recovery_test.cpp
  svg_test.cpp
  table_test.cpp
  untidy_sheet.cpp
  writing_test.cpp)
if(WM_BUILD_PDF)
  target_sources(drawing_tests PRIVATE pdf_test.cpp)
endif()
