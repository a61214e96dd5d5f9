# In the cache, because CGAL reads it at the end, in the top folder of whichever project builds wm.
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE CACHE BOOL "Spare CGAL's advice on build types")
set(CGAL_DATA_DIR "")
find_package(CGAL 5.5 REQUIRED)

target_sources(wm PRIVATE
  assembly.cpp
  box_tree.cpp
  clean_drawing.cpp
  curve.cpp
  cutting_edges.cpp
  diagnosis.cpp
  drawing.cpp
  face_crossings.cpp
  geometry.cpp
  measure.cpp
  mesh.cpp
  mesh_solid.cpp
  pieces.cpp
  planar_cells.cpp
  planar_graphs.cpp
  polygons.cpp
  problem.cpp
  projection.cpp
  pseudo_wireframe.cpp
  segments.cpp
  sight_lines.cpp
  skeleton_edges.cpp
  solid.cpp
  stages.cpp
  suspects.cpp
  validation.cpp
  vertex_skeleton.cpp
  view_graph.cpp
  virtual_blocks.cpp
  virtual_faces.cpp
  wire_graph.cpp)

# CGAL has a target to itself, so that its flags and its compile time reach no other file.
add_library(wm_triangulation OBJECT triangulation.cpp)
wm_configure_target(wm_triangulation)
target_link_libraries(wm_triangulation PRIVATE CGAL::CGAL)
target_sources(wm PRIVATE $<TARGET_OBJECTS:wm_triangulation>)
