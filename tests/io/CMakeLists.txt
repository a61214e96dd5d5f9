add_subdirectory(drawing)
add_subdirectory(figures)
add_subdirectory(model)
add_subdirectory(report)
