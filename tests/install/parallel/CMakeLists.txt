# A user's project that builds the MPI and PETSc examples against an installed copy.
cmake_minimum_required(VERSION 3.21)
project(parallel C)
enable_testing()
find_package(houseig REQUIRED COMPONENTS mpi petsc)

set(root ${PROJECT_SOURCE_DIR}/../../..)
foreach(example mpi_stencil petsc_null_vector)
  string(REGEX MATCH "^[a-z]+" component ${example})
  add_executable(${example} ${root}/examples/${example}.c)
  target_link_libraries(${example} PRIVATE houseig::${component} m)
  add_test(NAME ${example} COMMAND ${root}/tests/mpi/launch.sh ${MPIEXEC_EXECUTABLE}
                                   ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:${example}>)
endforeach()
