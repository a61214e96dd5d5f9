target_sources(wm PRIVATE
  face_figures.cpp
  gallery.cpp
  page_data.cpp
  pictures.cpp
  polyhedral_report.cpp
  report.cpp
  stage_folder.cpp
  verdict.cpp)

# The page and the 3D library become strings in the library, so that a report needs no other file.
find_path(WM_THREE_DIR examples/js/lines/LineSegments2.js
  PATHS /usr/share /usr/local/share PATH_SUFFIXES javascript/three
  DOC "The folder of three.js r111, as Debian's libjs-three installs it; OFF to do without")

function(wm_read_files variable folder)
  set(all "")
  foreach(name IN LISTS ARGN)
    file(READ ${folder}/${name} text)
    string(APPEND all "${text}\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
  endforeach()
  set(${variable} "${all}" PARENT_SCOPE)
endfunction()

set(page ${CMAKE_CURRENT_SOURCE_DIR}/page)
wm_read_files(page_html ${page} page.html)
wm_read_files(page_style ${page} page.css)
wm_read_files(page_script ${page}
  dom.js shapes.js viewer.js gallery.js stages.js machining.js page.js)
if(WM_THREE_DIR)
  wm_read_files(three_script ${WM_THREE_DIR}
    build/three.min.js
    examples/js/controls/OrbitControls.js
    examples/js/lines/LineSegmentsGeometry.js
    examples/js/lines/LineMaterial.js
    examples/js/lines/LineSegments2.js)
else()
  set(three_script "")
  message(STATUS "wm: three.js (libjs-three) was not found, so reports cannot be written")
endif()
configure_file(assets.cpp.in assets.cpp @ONLY)
target_sources(wm PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)

if(WM_BUILD_CAD)
  add_subdirectory(cad)
endif()
