add_library(svd_support STATIC trial.c)
houseig_strict(svd_support)
target_link_libraries(svd_support PUBLIC solver_support)

houseig_test(svd_forms SOURCES forms.c LIBRARIES svd_support EACH_KERNEL)
foreach(suite spectra options property faults)
  houseig_test(svd_${suite} SOURCES ${suite}.c LIBRARIES svd_support)
endforeach()
target_link_libraries(test_svd_faults PRIVATE heap_watch)
target_link_options(test_svd_faults PRIVATE LINKER:--wrap=LAPACKE_dgesdd_work)

if(TARGET houseig_fortran)
  add_executable(test_svd_fortran test_svd.f90)
  houseig_strict(test_svd_fortran)
  target_link_libraries(test_svd_fortran PRIVATE houseig_fortran)
  add_test(NAME svd_fortran COMMAND test_svd_fortran)
endif()

# With the Python and the helpers of the command's other tests, if those run.
get_directory_property(cli_python DIRECTORY ../cli DEFINITION cli_python)
if(cli_python)
  add_test(NAME svd_command COMMAND ${cli_python} -B -m pytest -q -p no:cacheprovider
                                    ${CMAKE_CURRENT_SOURCE_DIR}/test_command.py)
  set_tests_properties(svd_command PROPERTIES ENVIRONMENT
                       "HOUSEIG=$<TARGET_FILE:houseig_cli>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
endif()
