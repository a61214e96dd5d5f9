find_package(nlohmann_json 3.11 REQUIRED GLOBAL)
target_link_libraries(wm PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_sources(wm PRIVATE
  file.cpp
  json.cpp)
add_subdirectory(drawing)
add_subdirectory(dxf)
add_subdirectory(svg)
add_subdirectory(table)
add_subdirectory(model)
add_subdirectory(stage)
if(WM_BUILD_CAD)
  add_subdirectory(cad)
endif()
