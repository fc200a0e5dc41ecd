# `cpack` in the build folder makes a .deb of everything that is installed.

# houseig_mumps holds a copy of MUMPS, whose licence asks that its notice go along.
set(mumps_notice /usr/share/doc/libmumps-seq-dev/copyright)
if(HOUSEIG_INSTALL AND TARGET houseig_mumps AND EXISTS ${mumps_notice})
  install(FILES ${mumps_notice} TYPE DOC RENAME copyright.MUMPS)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_CONTACT "The houseig maintainers" CACHE STRING "Maintainer of the .deb")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libopenblas0-openmp)
include(CPack)
