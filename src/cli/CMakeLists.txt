find_package(CLI11 2.1 REQUIRED)

# What the program, its kernel module and the tests share.
add_library(wm_cli_parts STATIC
  context.cpp
  words.cpp
  kernel/loader.cpp
  process/channel.cpp
  process/supervisor.cpp
  process/terminal.cpp
  process/worker.cpp)
wm_configure_target(wm_cli_parts)
wm_precompile(wm_cli_parts <nlohmann/json.hpp>)
target_link_libraries(wm_cli_parts PUBLIC wm::wm nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
# The command only passes values on, and compiles much faster with less optimisation. The program
# needs -fPIC as well, to use the same precompiled header as the module.
set(command_options -fPIC $<$<CONFIG:Release>:-O1>)
target_compile_options(wm_cli_parts PRIVATE ${command_options})

set(kernel_name wm-kernel)
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR}
           OUTPUT_VARIABLE library_folder)
configure_file(kernel/kernel_location.hpp.in kernel_location.hpp)
target_include_directories(wm_cli_parts PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

function(wm_configure_command target)
  wm_configure_target(${target})
  target_compile_options(${target} PRIVATE ${command_options})
  target_link_libraries(${target} PRIVATE wm_cli_parts)
  target_precompile_headers(${target} REUSE_FROM wm_cli_parts)
  # The module and the program each have a copy of the library, and neither may use the other's.
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

add_executable(wm_cli
  jobs.cpp
  main.cpp
  commands/check.cpp
  commands/count.cpp
  commands/failure.cpp
  commands/findings.cpp
  commands/opening.cpp
  commands/page.cpp
  commands/project.cpp
  commands/result_folder.cpp
  commands/solve.cpp
  commands/stages.cpp
  commands/steps.cpp
  line/arguments.cpp
  line/shared_flags.cpp
  line/syntax.cpp
  line/values.cpp)
wm_configure_command(wm_cli)
target_link_libraries(wm_cli PRIVATE CLI11::CLI11)
set_target_properties(wm_cli PROPERTIES OUTPUT_NAME wm)
set_target_properties(wm_cli wm_cli_parts PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

if(WM_BUILD_CAD)
  add_library(wm_kernel MODULE kernel/module.cpp)
  wm_configure_command(wm_kernel)
  target_link_libraries(wm_kernel PRIVATE wm::cad)
  set_target_properties(wm_kernel PROPERTIES PREFIX "" OUTPUT_NAME ${kernel_name} DEFINE_SYMBOL "")
endif()
