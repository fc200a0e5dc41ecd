# houseig_example(NAME [LIBRARIES targets...] [LAUNCHER command...])
# Builds NAME.c against the shared library as example_NAME, and runs it under CTest.
# An example is left out if one of its components is not being built.
function(houseig_example name)
  cmake_parse_arguments(ARG "" "" "LIBRARIES;LAUNCHER" ${ARGN})
  foreach(library IN LISTS ARG_LIBRARIES)
    if(library MATCHES "^houseig" AND NOT TARGET ${library})
      message(STATUS "Leaving out the example ${name}, which needs ${library}")
      return()
    endif()
  endforeach()
  add_executable(example_${name} ${name}.c)
  houseig_strict(example_${name})
  target_link_libraries(example_${name} PRIVATE houseig ${ARG_LIBRARIES} m)
  add_test(NAME example.${name} COMMAND ${ARG_LAUNCHER} $<TARGET_FILE:example_${name}>)
  set_tests_properties(example.${name} PROPERTIES LABELS example)
endfunction()

