# Sonames, exported symbols, and what `cmake --install` lays down.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(HOUSEIG_CMAKE_DIR ${CMAKE_INSTALL_LIBDIR}/cmake/houseig)
set(HOUSEIG_SOVERSION 0) # changes only if the binary interface breaks

# Lets an installed target, which lies in `folder`, find our libraries wherever the prefix is moved.
function(houseig_relocatable target folder)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${folder} OUTPUT_VARIABLE path)
  if(APPLE)
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH @loader_path/${path})
  else()
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH $ORIGIN/${path})
  endif()
  set_target_properties(${target} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()

function(houseig_shared_library target)
  set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION} C_VISIBILITY_PRESET hidden
                                             SOVERSION ${HOUSEIG_SOVERSION})
  houseig_relocatable(${target} ${CMAKE_INSTALL_FULL_LIBDIR})
  if(NOT APPLE AND NOT WIN32)
    # Hidden visibility does not reach the symbols that OpenMP makes for its critical sections.
    target_link_options(${target} PRIVATE
                        LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  endif()
endfunction()

function(houseig_install_pkg_config name requires cflags libs private_libs)
  set(folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
  file(RELATIVE_PATH to_prefix ${folder} ${CMAKE_INSTALL_PREFIX})
  string(REGEX REPLACE "/$" "" to_prefix ${to_prefix})
  file(RELATIVE_PATH libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
  file(RELATIVE_PATH includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  foreach(words requires cflags libs private_libs)
    list(JOIN ${words} " " ${words})
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/houseig.pc.in ${PROJECT_BINARY_DIR}/${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

function(houseig_install_fortran)
  install(DIRECTORY bindings/fortran DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/houseig)
  file(RELATIVE_PATH path ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/houseig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  file(CONFIGURE OUTPUT houseig-fortran.cmake @ONLY CONTENT [[
if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET houseig::fortran)
  add_subdirectory("${CMAKE_CURRENT_LIST_DIR}/@path@/houseig/fortran" houseig_fortran)
endif()
]])
  install(FILES ${PROJECT_BINARY_DIR}/houseig-fortran.cmake DESTINATION ${HOUSEIG_CMAKE_DIR})
endfunction()

function(houseig_install_core)
  houseig_shared_library(houseig)
  if(NOT HOUSEIG_INSTALL)
    return()
  endif()
  set_target_properties(houseig_static PROPERTIES EXPORT_NAME static)
  set_target_properties(houseig_dependencies PROPERTIES EXPORT_NAME dependencies)
  install(TARGETS houseig houseig_static houseig_dependencies EXPORT houseig-targets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT houseig-targets NAMESPACE houseig:: DESTINATION ${HOUSEIG_CMAKE_DIR})
  install(DIRECTORY include/houseig TYPE INCLUDE)
  install(FILES LICENSE TYPE DOC RENAME copyright)
  write_basic_package_version_file(houseig-config-version.cmake COMPATIBILITY SameMajorVersion)
  install(FILES cmake/houseig-config.cmake ${PROJECT_BINARY_DIR}/houseig-config-version.cmake
          DESTINATION ${HOUSEIG_CMAKE_DIR})
  houseig_install_fortran()
  houseig_install_pkg_config(houseig "" "" -lhouseig "${HOUSEIG_LINK_FILES}")
endfunction()

function(houseig_install_command target)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME houseig
                                             RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  houseig_relocatable(${target} ${CMAKE_INSTALL_FULL_BINDIR})
  if(HOUSEIG_INSTALL)
    install(TARGETS ${target})
  endif()
endfunction()

# houseig_install(houseig_NAME [FIND code] [REQUIRES modules...] [CFLAGS flags...] [LIBS flags...])
# Makes a shared or interface library the optional component NAME: the target houseig::NAME, for
# find_package(houseig COMPONENTS NAME), and houseig-NAME.pc. FIND is the CMake code with which a
# consumer finds the target's public dependencies, and REQUIRES names them for pkg-config. CFLAGS
# and LIBS are for those that pkg-config may not know.
function(houseig_install target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" FIND "REQUIRES;CFLAGS;LIBS")
  string(REGEX REPLACE "^houseig_" "" name ${target})
  add_library(houseig::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  get_target_property(type ${target} TYPE)
  if(type STREQUAL SHARED_LIBRARY)
    houseig_shared_library(${target})
    set(libs -l${target})
  endif()
  if(NOT HOUSEIG_INSTALL)
    return()
  endif()
  install(TARGETS ${target} EXPORT houseig-${name}-targets)
  install(EXPORT houseig-${name}-targets NAMESPACE houseig:: DESTINATION ${HOUSEIG_CMAKE_DIR})
  set(loader ${PROJECT_BINARY_DIR}/houseig-${name}.cmake)
  file(CONFIGURE OUTPUT ${loader} @ONLY CONTENT [[
@ARG_FIND@
include("${CMAKE_CURRENT_LIST_DIR}/houseig-@name@-targets.cmake")
]])
  install(FILES ${loader} DESTINATION ${HOUSEIG_CMAKE_DIR})
  houseig_install_pkg_config(houseig-${name} "houseig;${ARG_REQUIRES}" "${ARG_CFLAGS}"
                             "${libs};${ARG_LIBS}" "")
endfunction()
