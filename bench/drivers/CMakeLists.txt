# One program per solver, so that each has its own peak memory and its own MUMPS. A peer that is
# not installed is left out. The peers are compiled for this CPU; houseig is built as it ships.
enable_language(CXX)
find_package(PkgConfig REQUIRED)
add_custom_target(bench_drivers)

foreach(field real complex)
  add_library(bench_${field} STATIC main.c product.c support.c)
  houseig_strict(bench_${field})
  target_compile_options(bench_${field} PRIVATE -march=native -ffp-contract=fast -ffinite-math-only
                                                -fno-tree-vectorize)
  target_link_libraries(bench_${field} PUBLIC ${HOUSEIG_DEPENDENCIES})
endforeach()
target_compile_definitions(bench_complex PUBLIC BENCH_COMPLEX)

# bench_program(NAME real|complex SOURCE libraries...)
function(bench_program name field source)
  add_executable(bench_${name} ${source})
  houseig_strict(bench_${name})
  target_link_libraries(bench_${name} PRIVATE bench_${field} ${ARGN})
  add_dependencies(bench_drivers bench_${name})
endfunction()

function(bench_add_mumps target)
  if(TARGET houseig_mumps)
    target_sources(${target} PRIVATE ${ARGN})
    target_compile_definitions(${target} PRIVATE BENCH_MUMPS)
    target_link_libraries(${target} PRIVATE houseig_mumps)
  endif()
endfunction()

bench_program(houseig real with_houseig.c houseig)
bench_program(houseig_complex complex with_houseig.c houseig)
bench_program(reflectors real reflectors.c houseig)
bench_program(kernel real kernel.c houseig_static)
target_include_directories(bench_kernel PRIVATE ${PROJECT_SOURCE_DIR}/src)

bench_program(dsyevr real with_dsyevr.c)

pkg_check_modules(BENCH_ARPACK QUIET IMPORTED_TARGET arpack)
if(BENCH_ARPACK_FOUND)
  bench_program(arpack real with_arpack.c PkgConfig::BENCH_ARPACK)
  bench_program(arpack_complex complex with_arpack.c PkgConfig::BENCH_ARPACK)
  bench_add_mumps(bench_arpack inverse.c)
endif()

find_package(Eigen3 QUIET NO_MODULE)
find_path(BENCH_SPECTRA_INCLUDE Spectra/SymEigsSolver.h)
if(Eigen3_FOUND AND BENCH_SPECTRA_INCLUDE)
  bench_program(spectra real with_spectra.cpp Eigen3::Eigen)
  target_include_directories(bench_spectra SYSTEM PRIVATE ${BENCH_SPECTRA_INCLUDE})
  target_compile_definitions(bench_spectra PRIVATE EIGEN_USE_BLAS)
  # GCC 12 finds fault with its own AVX-512 headers.
  target_compile_options(bench_spectra PRIVATE -march=native -Wno-uninitialized)
endif()

find_path(BENCH_PRIMME_INCLUDE primme.h)
find_library(BENCH_PRIMME_LIBRARY primme)
if(BENCH_PRIMME_INCLUDE AND BENCH_PRIMME_LIBRARY)
  bench_program(primme real with_primme.c ${BENCH_PRIMME_LIBRARY} ${HOUSEIG_DEPENDENCIES})
  target_include_directories(bench_primme SYSTEM PRIVATE ${BENCH_PRIMME_INCLUDE})
endif()

# Debian keeps the real and the complex build side by side, under one pkg-config name.
function(bench_slepc name field)
  set(CMAKE_PREFIX_PATH /usr/lib/slepcdir/slepc-${field} /usr/lib/petscdir/petsc-${field})
  find_library(BENCH_SLEPC_${field}_LIBRARY slepc_${field})
  pkg_check_modules(BENCH_SLEPC_${field} QUIET IMPORTED_TARGET slepc petsc mpi-c)
  if(BENCH_SLEPC_${field}_LIBRARY AND BENCH_SLEPC_${field}_FOUND)
    bench_program(${name} ${field} with_slepc.c PkgConfig::BENCH_SLEPC_${field})
  endif()
endfunction()
bench_slepc(slepc real)
bench_slepc(slepc_complex complex)
