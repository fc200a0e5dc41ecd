houseig_test(space SOURCES space.c LIBRARIES solver_support)
