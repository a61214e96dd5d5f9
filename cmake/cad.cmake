# wm::cad: everything that needs OpenCASCADE. The rooms under src/ add its sources.

find_package(OpenCASCADE QUIET GLOBAL)
if(NOT OpenCASCADE_FOUND OR OpenCASCADE_VERSION VERSION_LESS 7.6)
  message(FATAL_ERROR "wm::cad needs OpenCASCADE 7.6 (on Debian: libocct-data-exchange-dev and "
                      "libtbb-dev). To build without it, pass -DWM_BUILD_CAD=OFF.")
endif()

add_library(wm_cad STATIC)
add_library(wm::cad ALIAS wm_cad)
wm_configure_target(wm_cad)
# Nothing reads errno, and without it a sine and a cosine take one call.
target_compile_options(wm_cad PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-math-errno>)
wm_precompile(wm_cad
  <BRepAdaptor_Curve.hxx> <BRepAdaptor_Surface.hxx> <BRepAlgoAPI_Cut.hxx>
  <BRepBuilderAPI_MakeEdge.hxx> <BRepBuilderAPI_MakeFace.hxx> <BRepBuilderAPI_MakeWire.hxx>
  <BRepTools.hxx> <BRep_Builder.hxx> <BRep_Tool.hxx> <Message_ProgressIndicator.hxx> <TopExp.hxx>
  <TopExp_Explorer.hxx> <TopoDS.hxx> <numeric> <set> <unordered_map>)
target_include_directories(wm_cad SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
# Public, because Solid::shape() is of no use without them.
target_link_libraries(wm_cad PUBLIC wm::wm
  TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKPrim TKShHealing TKBO TKMesh
  TKHLR TKXSBase TKSTEPBase TKSTEP TKIGES)
