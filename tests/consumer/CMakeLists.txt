# A project of its own that uses wm: fetched if WM_GIT_URL is set, and otherwise installed.
# .ci/run copies it, with two of the examples, to a folder outside the checkout.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(WM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(wm GIT_REPOSITORY ${WM_GIT_URL} GIT_TAG ${WM_GIT_TAG})
  FetchContent_MakeAvailable(wm)
else()
  find_package(wm 1.1 REQUIRED COMPONENTS cad)
endif()

add_executable(consumer one_call.cpp)
target_link_libraries(consumer PRIVATE wm::wm)

add_executable(consumer_headers headers.cpp)
target_link_libraries(consumer_headers PRIVATE wm::header_only)

if(TARGET wm::cad)
  add_executable(consumer_cad cad_model.cpp)
  target_link_libraries(consumer_cad PRIVATE wm::cad)
endif()
