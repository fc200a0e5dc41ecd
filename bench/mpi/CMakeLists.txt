find_package(PkgConfig REQUIRED)
pkg_check_modules(BENCH_MPI_SLEPC QUIET IMPORTED_TARGET SLEPc)
if(NOT TARGET houseig_petsc OR NOT BENCH_MPI_SLEPC_FOUND)
  return()
endif()

add_executable(bench_mpi grid.c multigrid.c reductions.c)
houseig_strict(bench_mpi)
target_link_libraries(bench_mpi PRIVATE houseig_petsc PkgConfig::BENCH_MPI_SLEPC m)

set(run ${CMAKE_COMMAND} -E env OMPI_MCA_mpi_yield_when_idle=0
        OMPI_MCA_hwloc_base_binding_policy=core ${HOUSEIG_MPIEXEC} 2 $<TARGET_FILE:bench_mpi>)
add_custom_target(run_bench_mpi USES_TERMINAL
  COMMAND ${run} -peers krylovschur,krylovschur -bases 0,60
  COMMAND ${run} -multigrid -peers lobpcg,gd -k 6 -runs 1 -side 50
  COMMAND ${run} -multigrid -peers lobpcg,gd -k 6 -runs 1 -side 100)
