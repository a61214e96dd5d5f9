# wm_add_cad_tests(NAME SOURCE...) is wm_add_tests() for a program that uses wm::cad.
function(wm_add_cad_tests name)
  wm_add_tests(${name} ${ARGN})
  target_link_libraries(${name}_tests PRIVATE wm::cad)
endfunction()
add_subdirectory(report)

wm_add_cad_tests(cad
  curved/attempts_test.cpp
  curved/carving_test.cpp
  curved/cells_test.cpp
  curved/conventions_test.cpp
  curved/fillets_test.cpp
  curved/parts.cpp
  curved/reconstruct_test.cpp
  curved/refit_test.cpp
  curved/repair_test.cpp
  curved/rough_test.cpp
  curved/scores_test.cpp
  curved/slivers_test.cpp
  curved/space_curve_test.cpp
  curved/stages_test.cpp
  curved/sweeps_test.cpp
  curved/traces_test.cpp
  curved/unseen_test.cpp
  removal/audit.cpp
  removal/removal_test.cpp
  solid/exchange_test.cpp
  solid/known_faces_test.cpp
  solid/mesh_test.cpp
  solid/models.cpp
  solid/solid_test.cpp)
target_link_libraries(cad_tests PRIVATE TKFillet)
target_include_directories(cad_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
add_subdirectory(turned)
