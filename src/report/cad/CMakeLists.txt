target_sources(wm_cad PRIVATE
  curved_report.cpp
  figures.cpp
  report.cpp
  surface_patch.cpp
  turned_report.cpp)
