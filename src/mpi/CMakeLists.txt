if(NOT HOUSEIG_MPI)
  return()
endif()

find_package(MPI REQUIRED COMPONENTS C)
add_library(houseig_mpi SHARED mpi.c)
houseig_strict(houseig_mpi)
target_link_libraries(houseig_mpi PUBLIC houseig MPI::MPI_C PRIVATE OpenMP::OpenMP_C)
# Each MPI has another name in pkg-config, or none. The library is bound to this one anyway.
list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE mpi_includes)
houseig_install(houseig_mpi FIND "find_dependency(MPI COMPONENTS C)" CFLAGS ${mpi_includes}
                LIBS ${MPI_C_LINK_FLAGS} ${MPI_C_LIBRARIES})

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(HOUSEIG_PETSC QUIET IMPORTED_TARGET GLOBAL PETSc>=3.18)
endif()
if(HOUSEIG_PETSC_FOUND)
  add_library(houseig_petsc SHARED petsc.c)
  houseig_strict(houseig_petsc)
  target_link_libraries(houseig_petsc PUBLIC houseig_mpi PkgConfig::HOUSEIG_PETSC)
  houseig_install(houseig_petsc REQUIRES houseig-mpi PETSc FIND [[
include("${CMAKE_CURRENT_LIST_DIR}/houseig-mpi.cmake")
find_dependency(PkgConfig)
pkg_check_modules(HOUSEIG_PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18)]])
endif()

# For tests, examples and benchmarks: a rank count and a program follow.
set(HOUSEIG_MPIEXEC ${PROJECT_SOURCE_DIR}/tests/mpi/launch.sh ${MPIEXEC_EXECUTABLE}
                    ${MPIEXEC_NUMPROC_FLAG} PARENT_SCOPE)
