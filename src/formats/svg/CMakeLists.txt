find_package(pugixml 1.11 REQUIRED GLOBAL)
target_link_libraries(wm PRIVATE pugixml::pugixml)
target_sources(wm PRIVATE
  css.cpp
  document.cpp
  elements.cpp
  geometry.cpp
  markup.cpp
  page.cpp
  picture.cpp
  reader.cpp
  selector.cpp
  style_sheet.cpp
  writer.cpp)
