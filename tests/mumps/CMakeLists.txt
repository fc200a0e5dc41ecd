if(NOT TARGET houseig_mumps)
  return()
endif()

houseig_test(mumps_factorizer SOURCES factorizer.c LIBRARIES houseig::mumps LABELS mumps)
