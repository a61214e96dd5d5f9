wm_add_cad_tests(turned csg_test.cpp features_test.cpp parts.cpp profile_test.cpp)
