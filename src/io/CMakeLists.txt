find_package(nlohmann_json 3.11 REQUIRED GLOBAL)
target_link_libraries(wm PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_sources(wm PRIVATE
  file.cpp
  json.cpp
  text.cpp)
add_subdirectory(drawing)
add_subdirectory(dxf)
add_subdirectory(layout)
add_subdirectory(svg)
add_subdirectory(table)
add_subdirectory(model)
add_subdirectory(stage)
add_subdirectory(report)
