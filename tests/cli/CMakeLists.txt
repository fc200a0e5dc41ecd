if(NOT TARGET houseig_cli)
  return()
endif()

foreach(python python3 /usr/bin/python3)
  execute_process(COMMAND ${python} -c "import pytest, scipy" RESULT_VARIABLE missing
                  OUTPUT_QUIET ERROR_QUIET)
  if(NOT missing)
    set(cli_python ${python})
    break()
  endif()
endforeach()
if(missing)
  message(WARNING "Skipping the command's tests, which need python3-pytest and python3-scipy")
  return()
endif()

foreach(name eigs files formats normals output tables)
  add_test(NAME cli_${name}
           COMMAND ${cli_python} -B -m pytest -q -p no:cacheprovider
                   ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
  set_tests_properties(cli_${name} PROPERTIES ENVIRONMENT HOUSEIG=$<TARGET_FILE:houseig_cli>)
endforeach()
