add_subdirectory(drawing)
add_subdirectory(model)
add_subdirectory(report)
