# wm_add_example(NAME LIBRARY DRAWING PATTERN): the test runs NAME on DRAWING and expects PATTERN.
function(wm_add_example name library drawing pattern)
  add_executable(${name} ${name}.cpp)
  wm_configure_target(${name})
  target_link_libraries(${name} PRIVATE ${library})
  if(WM_BUILD_TESTS)
    add_test(NAME examples.${name} COMMAND ${name} ${CMAKE_CURRENT_SOURCE_DIR}/${drawing})
    set_tests_properties(examples.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}")
  endif()
endfunction()

wm_add_example(one_call wm::wm bracket.dxf "solid-1.obj: .*That is all")
wm_add_example(stage_by_stage wm::wm two-wedges.json "23 virtual faces.*6 finite blocks.*a solid")
wm_add_example(custom_search wm::wm octahedron.json "rule: 35 solutions.*first: 35 solutions")
if(WM_BUILD_CAD)
  wm_add_example(cad_model wm::cad bearing.dxf "part.step: .*from ")
endif()

# Built on request, since it compiles the whole method again. CI builds it from installed headers.
add_executable(header_only EXCLUDE_FROM_ALL header_only/main.cpp header_only/octahedron.cpp)
target_link_libraries(header_only PRIVATE wm::header_only)
