# What the core library links: the target named by HOUSEIG_DEPENDENCIES, and the same as a list of
# files in HOUSEIG_LINK_FILES. BLA_VENDOR chooses the BLAS and LAPACK.

include(CheckCSourceRuns)
include(CheckFunctionExists)
include(CMakePushCheckState)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
# Where Debian has several builds of OpenBLAS, take the one that shares our OpenMP threads.
if(NOT BLA_VENDOR OR BLA_VENDOR STREQUAL "OpenBLAS")
  list(APPEND CMAKE_LIBRARY_PATH /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp)
endif()
find_package(LAPACK REQUIRED)

# A BLAS with 64-bit integers would link, and then misread every size that we pass. ilaver shows
# its integers' width by how much of its arguments it overwrites.
if(NOT CMAKE_CROSSCOMPILING)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_LIBRARIES ${LAPACK_LIBRARIES})
  set(CMAKE_REQUIRED_QUIET ON)
  unset(HOUSEIG_BLAS_IS_WIDE CACHE)
  check_c_source_runs([[
    void ilaver_(void *, void *, void *), dgemm_(void);
    void (*volatile needs_blas)(void) = dgemm_; /* or the loader may not find it for LAPACK */
    int main(void) {
        int version[6] = {-1, -1, -1, -1, -1, -1};
        ilaver_(version, version + 2, version + 4);
        return version[1] == -1;
    }]] HOUSEIG_BLAS_IS_WIDE)
  cmake_pop_check_state()
endif()
if(HOUSEIG_BLAS_IS_WIDE OR BLA_SIZEOF_INTEGER EQUAL 8 OR BLA_VENDOR MATCHES "ilp")
  message(FATAL_ERROR "houseig needs a BLAS with 32-bit integers, and this one has 64-bit ones: "
                      "${LAPACK_LIBRARIES}. Choose another with BLA_VENDOR, in a new build folder.")
endif()

# Headers and wrappers are sought first under the prefix of the BLAS that was found.
list(GET LAPACK_LIBRARIES 0 lapack_file)
string(REGEX REPLACE "/lib(64)?/.*" "" lapack_prefix "${lapack_file}")
if(BLA_VENDOR MATCHES "^Intel")
  set(header_prefix mkl_)
endif()

set(HOUSEIG_LINK_FILES ${LAPACK_LIBRARIES})
add_library(houseig_dependencies INTERFACE)
set(HOUSEIG_DEPENDENCIES houseig_dependencies)

# Finds a C interface: its header, and its own library unless the vendor's holds `symbol` already.
function(houseig_find_interface name symbol)
  string(TOUPPER HOUSEIG_${name} prefix)
  find_path(${prefix}_INCLUDE_DIR ${header_prefix}${name}.h REQUIRED HINTS ${lapack_prefix}/include
            PATH_SUFFIXES ${CMAKE_LIBRARY_ARCHITECTURE} openblas flexiblas blis mkl)
  set(folder ${${prefix}_INCLUDE_DIR})
  if(header_prefix)
    # Left to itself, MKL declares complex numbers as structs.
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/vendor/${name}.h @ONLY CONTENT [[
#define lapack_complex_float float _Complex
#define lapack_complex_double double _Complex
#include <@header_prefix@@name@.h>
]])
    list(PREPEND folder ${PROJECT_BINARY_DIR}/vendor)
  endif()
  target_include_directories(houseig_dependencies SYSTEM INTERFACE "$<BUILD_INTERFACE:${folder}>")

  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_LIBRARIES ${LAPACK_LIBRARIES})
  check_function_exists(${symbol} ${prefix}_IS_BUILT_IN)
  cmake_pop_check_state()
  if(NOT ${prefix}_IS_BUILT_IN)
    find_library(${prefix}_LIBRARY ${name} REQUIRED HINTS ${lapack_prefix}/lib)
    set(HOUSEIG_LINK_FILES ${${prefix}_LIBRARY} ${HOUSEIG_LINK_FILES} PARENT_SCOPE)
  endif()
endfunction()

houseig_find_interface(cblas cblas_dgemm)
houseig_find_interface(lapacke LAPACKE_dsyevr)

# The sparse factorization takes its minimum degree ordering from SuiteSparse's CAMD (BSD licence).
option(HOUSEIG_ORDERINGS "Factor sparse matrices, if SuiteSparse's CAMD is found" ON)
if(HOUSEIG_ORDERINGS)
  find_path(HOUSEIG_CAMD_INCLUDE_DIR camd.h PATH_SUFFIXES suitesparse)
  find_library(HOUSEIG_CAMD_LIBRARY camd)
endif()
if(HOUSEIG_ORDERINGS AND HOUSEIG_CAMD_INCLUDE_DIR AND HOUSEIG_CAMD_LIBRARY)
  set(HOUSEIG_CAN_FACTOR ON)
  list(APPEND HOUSEIG_LINK_FILES ${HOUSEIG_CAMD_LIBRARY})
  message(STATUS "houseig factors sparse matrices, with ${HOUSEIG_CAMD_LIBRARY}")
else()
  set(HOUSEIG_CAN_FACTOR OFF)
  message(STATUS "houseig will NOT factor sparse matrices, so stiff and interior problems will be "
                 "slow: that needs HOUSEIG_ORDERINGS and CAMD (Debian: libsuitesparse-dev)")
endif()

# An installed static library is bound to the BLAS and the OpenMP runtime that it was compiled for,
# so it names their files and asks its consumer to find nothing.
target_link_libraries(houseig_dependencies INTERFACE ${HOUSEIG_LINK_FILES} m
                      "$<BUILD_INTERFACE:OpenMP::OpenMP_C;ZLIB::ZLIB>"
                      "$<INSTALL_INTERFACE:${OpenMP_C_LIBRARIES};${ZLIB_LIBRARIES}>")
list(APPEND HOUSEIG_LINK_FILES ${OpenMP_C_LIBRARIES} ${ZLIB_LIBRARIES} -lm)
