# The method itself, whose definitions are the files include/wm/detail/ROOM/*.ipp.

# In the cache, because CGAL reads it at the end, in the top folder of whichever project builds wm.
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE CACHE BOOL "Spare CGAL's advice on build types")
set(CGAL_DATA_DIR "")
find_package(CGAL 5.5 REQUIRED)

# From the headers alone. It needs CGAL's headers, but none of its libraries.
add_library(wm_header_only INTERFACE)
add_library(wm::header_only ALIAS wm_header_only)
set_target_properties(wm_header_only PROPERTIES EXPORT_NAME header_only)
target_compile_features(wm_header_only INTERFACE cxx_std_20)
target_compile_definitions(wm_header_only INTERFACE WM_HEADER_ONLY)
target_include_directories(wm_header_only INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(wm_header_only INTERFACE
  Eigen3::Eigen Threads::Threads $<BUILD_INTERFACE:CGAL::CGAL>)

# Compiled once. CGAL has a target to itself, so that its flags and its compile time reach no other
# file.
add_library(wm_triangulation OBJECT)
wm_configure_target(wm_triangulation)
target_include_directories(wm_triangulation PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(wm_triangulation PRIVATE CGAL::CGAL)
target_sources(wm PRIVATE $<TARGET_OBJECTS:wm_triangulation>)

file(GLOB_RECURSE definitions CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/include/wm/detail
     ${PROJECT_SOURCE_DIR}/include/wm/detail/*.ipp)
foreach(definition IN LISTS definitions)
  set(source ${PROJECT_BINARY_DIR}/method/${definition}.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT "#include \"wm/detail/${definition}\"\n")
  if(definition STREQUAL "core/triangulation.ipp")
    target_sources(wm_triangulation PRIVATE ${source})
  else()
    target_sources(wm PRIVATE ${source})
  endif()
endforeach()
