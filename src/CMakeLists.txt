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

include(${PROJECT_SOURCE_DIR}/cmake/method.cmake)
if(WM_BUILD_CAD)
  include(${PROJECT_SOURCE_DIR}/cmake/cad.cmake)
endif()

foreach(room base formats sheet solve report)
  add_subdirectory(${room})
endforeach()
if(WM_BUILD_CAD)
  foreach(room kernel curved turned removal)
    add_subdirectory(${room})
  endforeach()
endif()
if(WM_BUILD_CLI)
  add_subdirectory(cli)
endif()
