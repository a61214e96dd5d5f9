find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)

add_library(wm STATIC)
add_library(wm::wm ALIAS wm)
wm_configure_target(wm)
wm_precompile(wm)
target_include_directories(wm PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(wm PUBLIC Eigen3::Eigen Threads::Threads)

add_subdirectory(core)
add_subdirectory(search)
add_subdirectory(reconstruct)
add_subdirectory(io)
if(WM_BUILD_CAD)
  add_subdirectory(cad)
endif()
if(WM_BUILD_CLI)
  add_subdirectory(cli)
endif()
