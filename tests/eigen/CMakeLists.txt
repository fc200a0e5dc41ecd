foreach(suite judge spectra options completeness errors mass interior goals stiff rough guesses
              property)
  houseig_test(eigen_${suite} SOURCES ${suite}.c LIBRARIES solver_support)
endforeach()
houseig_test(eigen_operators SOURCES operators.c LIBRARIES solver_support EACH_KERNEL)
