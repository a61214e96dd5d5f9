# `cpack` in the build folder makes a Debian package and a tarball.

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_VENDOR "The wm project")
set(CPACK_PACKAGE_CONTACT "The wm project" CACHE STRING "The maintainer that packages name")
set(CPACK_PACKAGE_DESCRIPTION
    "A C++20 library and a command that reconstruct, from two or more orthographic
views, every solid that is consistent with them.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev, libpugixml-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libcgal-dev")
if(TARGET wm_cad)
  # The command needs only OpenCASCADE's shared libraries; programs that link wm::cad need these.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libocct-data-exchange-dev, libtbb-dev")
endif()

include(CPack)
