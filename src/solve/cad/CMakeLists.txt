target_sources(wm_cad PRIVATE
  approach.cpp
  axis.cpp
  built.cpp
  carved.cpp
  cell_attempts.cpp
  closest_list.cpp
  conventions.cpp
  corrections.cpp
  curved_list.cpp
  fullness.cpp
  kernel.cpp
  part.cpp
  reconstruct.cpp
  rough.cpp
  selection.cpp
  trial.cpp
  turned_list.cpp
  workbench.cpp)
# wm::wm refers to this symbol weakly, which alone would not bring it in from an archive.
target_link_options(wm_cad INTERFACE LINKER:--undefined=wm_linked_kernel)
