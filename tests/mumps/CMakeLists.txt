if(NOT TARGET houseig_mumps)
  return()
endif()

houseig_test(mumps_factorizer SOURCES factorizer.c LIBRARIES houseig::mumps LABELS mumps)
houseig_test(mumps_eigs SOURCES eigs.c LIBRARIES houseig::mumps solver_support LABELS mumps)
