if(NOT HOUSEIG_CAN_FACTOR)
  houseig_test(factor_absent SOURCES absent.c)
  return()
endif()

add_library(factor_support STATIC sample.c)
houseig_strict(factor_support)
target_include_directories(factor_support PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(factor_support PUBLIC houseig_static PkgConfig::CHECK ${HOUSEIG_DEPENDENCIES})

houseig_test(factor_numbers SOURCES numbers.c LIBRARIES factor_support EACH_KERNEL)
houseig_test(factor_calls SOURCES calls.c LIBRARIES factor_support heap_watch)
houseig_test(factor_analysis SOURCES analysis.c LIBRARIES factor_support heap_watch)

# Runs on the Matrix Market files of the folder HOUSEIG_MATRICES, and is skipped without one.
if(TARGET houseig_mumps)
  houseig_test(factor_public SOURCES public.c LIBRARIES factor_support houseig::mumps LABELS mumps)
  set_tests_properties(factor_public PROPERTIES SKIP_RETURN_CODE 77)
endif()
