find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

# houseig_test(NAME SOURCES files... [LIBRARIES targets...] [LABELS labels...] [EACH_KERNEL])
# The sources define test_suite() (see suite.h). EACH_KERNEL runs it once per instruction set.
function(houseig_test name)
  cmake_parse_arguments(ARG "EACH_KERNEL" "" "SOURCES;LIBRARIES;LABELS" ${ARGN})
  add_executable(test_${name} ${ARG_SOURCES} ${PROJECT_SOURCE_DIR}/tests/suite.c)
  houseig_strict(test_${name})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(test_${name} PRIVATE ${ARG_LIBRARIES} houseig_static PkgConfig::CHECK
                                             ${HOUSEIG_DEPENDENCIES})
  if(NOT ARG_EACH_KERNEL)
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES LABELS "${ARG_LABELS}")
    return()
  endif()
  foreach(kernel IN LISTS HOUSEIG_KERNELS)
    add_test(NAME ${name}.${kernel} COMMAND test_${name})
    set_tests_properties(${name}.${kernel} PROPERTIES LABELS "${ARG_LABELS}" SKIP_RETURN_CODE 77
                                                      ENVIRONMENT HOUSEIG_KERNEL=${kernel})
  endforeach()
endfunction()

file(GLOB test_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(test_list IN LISTS test_lists)
  cmake_path(GET test_list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
