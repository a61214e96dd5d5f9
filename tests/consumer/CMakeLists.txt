# A project of its own that uses wm: fetched if WM_GIT_URL is set, and otherwise installed.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(WM_GIT_URL)
  include(FetchContent)
  set(WM_BUILD_CAD OFF)
  FetchContent_Declare(wm GIT_REPOSITORY ${WM_GIT_URL} GIT_TAG ${WM_GIT_TAG})
  FetchContent_MakeAvailable(wm)
else()
  find_package(wm 1.0 REQUIRED COMPONENTS cad)
  add_executable(consumer_cad cad.cpp)
  target_link_libraries(consumer_cad PRIVATE wm::cad)
endif()

add_executable(consumer core.cpp)
target_link_libraries(consumer PRIVATE wm::wm)
