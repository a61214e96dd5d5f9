# qpdf is loaded when the first PDF is read, so wm does not link it. Only its headers are needed
# here, and the name of its shared library.
option(WM_BUILD_PDF "Read PDF files, which needs qpdf" ON)
if(NOT WM_BUILD_PDF)
  target_sources(wm PRIVATE left_out.cpp)
  return()
endif()

find_path(WM_QPDF_INCLUDE_DIR qpdf/qpdf-c.h)
find_library(WM_QPDF_LIBRARY qpdf)
if(NOT WM_QPDF_INCLUDE_DIR OR NOT WM_QPDF_LIBRARY)
  message(FATAL_ERROR "Reading PDF needs qpdf 11 (libqpdf-dev). Or set WM_BUILD_PDF=OFF.")
endif()
file(REAL_PATH ${WM_QPDF_LIBRARY} qpdf_file)
cmake_path(GET qpdf_file FILENAME qpdf_file)
string(REGEX REPLACE "(\\.so\\.[0-9]+).*" "\\1" qpdf_file ${qpdf_file})
configure_file(qpdf_location.hpp.in qpdf_location.hpp)
# Naming a folder that the compiler searches anyway would change the order of its own.
set(qpdf_includes ${CMAKE_CURRENT_BINARY_DIR} ${WM_QPDF_INCLUDE_DIR})
list(REMOVE_ITEM qpdf_includes ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
set_property(SOURCE document.cpp TARGET_DIRECTORY wm PROPERTY INCLUDE_DIRECTORIES ${qpdf_includes})
target_link_libraries(wm PRIVATE ${CMAKE_DL_LIBS})
target_sources(wm PRIVATE
  content.cpp
  document.cpp
  font.cpp
  reader.cpp
  text.cpp
  tokens.cpp
  truetype.cpp)
