wm_add_cad_tests(cad_report report_test.cpp)
