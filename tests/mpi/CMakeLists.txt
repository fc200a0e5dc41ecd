if(NOT TARGET houseig_mpi)
  return()
endif()
find_package(MPI REQUIRED COMPONENTS C)

# The component is compiled in, so that it calls the static library, whose allocations can be failed.
add_library(mpi_support OBJECT ranks.c ../suite.c ${PROJECT_SOURCE_DIR}/src/mpi/mpi.c)
houseig_strict(mpi_support)
target_link_libraries(mpi_support PUBLIC solver_support MPI::MPI_C)

# mpi_test(NAME rank counts...). A deadlock shows as a timeout.
function(mpi_test name)
  add_executable(test_mpi_${name} ${name}.c)
  houseig_strict(test_mpi_${name})
  target_link_libraries(test_mpi_${name} PRIVATE mpi_support)
  foreach(ranks IN LISTS ARGN)
    add_test(NAME mpi_${name}.${ranks}
             COMMAND ${HOUSEIG_MPIEXEC} ${ranks} $<TARGET_FILE:test_mpi_${name}>)
    set_tests_properties(mpi_${name}.${ranks} PROPERTIES LABELS mpi PROCESSORS ${ranks} TIMEOUT 600)
  endforeach()
endfunction()

mpi_test(solve 1 2 3 4)
mpi_test(faults 2 3)
target_link_libraries(test_mpi_faults PRIVATE heap_watch)

if(TARGET houseig_petsc)
  mpi_test(petsc 1 2 3)
  target_link_libraries(test_mpi_petsc PRIVATE houseig_petsc)
  if(TARGET houseig_mumps)
    target_link_libraries(test_mpi_petsc PRIVATE houseig_mumps)
    target_compile_definitions(test_mpi_petsc PRIVATE WITH_MUMPS)
  endif()
endif()
