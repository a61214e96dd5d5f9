# Compiles the sources of each folder as one file, so that Eigen's and OpenCASCADE's templates are
# parsed and instantiated once for a folder. File-local names must be unique within a folder.
# A target that sets UNITY_BUILD_BATCH_SIZE to 0 is compiled as one file, whatever its folders.

function(wm_unite_target target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  # GCC takes an included source file for a header, in which file-local types would be a mistake.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # In this large folder, GCC's allowance for inlining runs out before Eigen's smallest functions.
  if(target STREQUAL "wm_cad")
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=150>)
  endif()
  get_target_property(batch_size ${target} UNITY_BUILD_BATCH_SIZE)
  if(batch_size STREQUAL "0")
    return()
  endif()

  get_target_property(sources ${target} SOURCES)
  get_target_property(base ${target} SOURCE_DIR)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${base} NORMALIZE)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder PARENT_PATH parent)
    cmake_path(GET parent FILENAME outer)
    cmake_path(GET folder FILENAME inner)
    set(name ${outer}_${inner})
    set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${name})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# Applies to every target that is defined in `directory` or below it.
function(wm_unite_folders directory)
  get_directory_property(targets DIRECTORY ${directory} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(NOT type MATCHES "UTILITY|INTERFACE_LIBRARY")
      wm_unite_target(${target})
    endif()
  endforeach()
  get_directory_property(children DIRECTORY ${directory} SUBDIRECTORIES)
  foreach(child IN LISTS children)
    wm_unite_folders(${child})
  endforeach()
endfunction()
