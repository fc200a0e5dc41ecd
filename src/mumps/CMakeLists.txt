find_path(HOUSEIG_MUMPS_INCLUDE_DIR dmumps_c.h PATH_SUFFIXES MUMPS mumps)

# Static archives come first: their symbols can be hidden, and so cannot displace those of MPI or of
# a parallel MUMPS. Set HOUSEIG_MUMPS_LIBRARIES to link any other build of sequential MUMPS.
if(NOT HOUSEIG_MUMPS_LIBRARIES)
  foreach(name libdmumps_seq.a libmumps_common_seq.a libpord_seq.a libmpiseq_seq.a
               esmumps scotch scotcherr gfortran)
    find_library(HOUSEIG_MUMPS_${name} NAMES ${name} lib${name}.so.5)
    mark_as_advanced(HOUSEIG_MUMPS_${name})
    list(APPEND HOUSEIG_MUMPS_LIBRARIES ${HOUSEIG_MUMPS_${name}})
  endforeach()
  if(HOUSEIG_MUMPS_LIBRARIES MATCHES NOTFOUND)
    find_library(HOUSEIG_MUMPS_SHARED dmumps_seq)
    set(HOUSEIG_MUMPS_LIBRARIES ${HOUSEIG_MUMPS_SHARED})
  endif()
endif()

if(NOT HOUSEIG_MUMPS_INCLUDE_DIR OR NOT HOUSEIG_MUMPS_LIBRARIES)
  if(HOUSEIG_MUMPS)
    message(FATAL_ERROR "HOUSEIG_MUMPS needs sequential MUMPS (Debian: libmumps-seq-dev)")
  endif()
  return()
endif()
option(HOUSEIG_MUMPS "Build houseig_mumps, the sparse factorization" ON)
if(NOT HOUSEIG_MUMPS)
  return()
endif()
if(NOT HOUSEIG_MUMPS_LIBRARIES MATCHES "dmumps[^/;]*\\.a(;|$)")
  message(STATUS "houseig_mumps uses a shared MUMPS, and must not share a process with MPI")
endif()

find_package(Threads REQUIRED)
add_library(houseig_mumps SHARED mumps.c)
houseig_strict(houseig_mumps)
target_include_directories(houseig_mumps SYSTEM PRIVATE ${HOUSEIG_MUMPS_INCLUDE_DIR})
target_link_libraries(houseig_mumps PUBLIC houseig
                      PRIVATE ${HOUSEIG_MUMPS_LIBRARIES} LAPACK::LAPACK Threads::Threads m)
houseig_install(houseig_mumps)
