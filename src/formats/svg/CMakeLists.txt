find_package(pugixml 1.11 REQUIRED GLOBAL)
target_link_libraries(wm PRIVATE pugixml::pugixml)
target_sources(wm PRIVATE
  geometry.cpp
  markup.cpp
  picture.cpp
  reader.cpp
  style_sheet.cpp
  writer.cpp)
