# Settings that all of wm's own targets share. None of them reaches a consumer.

function(wm_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  # Without contraction, results are the same on every processor. Aggregates are meant to be
  # initialised in part, hence the one warning that is off.
  target_compile_options(${target} PRIVATE
    -ffp-contract=off -fno-semantic-interposition
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
    $<$<BOOL:${WM_WARNINGS_AS_ERRORS}>:-Werror>)
  if(WM_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${WM_SANITIZE} -fno-sanitize-recover=all)
    target_compile_definitions(${target} PRIVATE WM_ASSERTIONS)
    target_link_options(${target} PUBLIC -fsanitize=${WM_SANITIZE})
  endif()
endfunction()

# Parsing these takes longer than compiling most of our files.
function(wm_precompile target)
  target_precompile_headers(${target} PRIVATE
    <Eigen/Core> <Eigen/Geometry> <algorithm> <chrono> <filesystem> <functional> <map> <optional>
    <span> <sstream> <stop_token> <string> <variant> <vector> ${ARGN})
endfunction()
