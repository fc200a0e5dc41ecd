foreach(suite allocation callbacks concurrent lapack)
  houseig_test(faults_${suite} SOURCES ${suite}.c paths.c LIBRARIES solver_support)
endforeach()
target_link_libraries(test_faults_allocation PRIVATE heap_watch)

set(routines geqrf getrf getrs orgqr ormtr potrf stedc stevx syevd sygst sytrd sytrf sytrs)
foreach(routine IN LISTS routines)
  target_link_options(test_faults_lapack PRIVATE LINKER:--wrap=LAPACKE_d${routine}_work)
endforeach()

# Fails when the library starts to call a routine that is not wrapped. tests/svd fails gesdd,
# and gesvd is not the solver's.
list(JOIN routines "|" wrapped)
add_test(NAME faults_lapack_list
         COMMAND sh -c "\"$0\" -u \"$1\" | grep LAPACKE_d | grep -Ecv 'd(${wrapped}|gesdd|gesvd)_work' | grep -x 0"
                 ${CMAKE_NM} $<TARGET_FILE:houseig_static>)
