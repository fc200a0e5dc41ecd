find_path(HOUSEIG_CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse)
find_library(HOUSEIG_CHOLMOD_LIBRARY cholmod)
if(NOT (HOUSEIG_CAN_FACTOR AND HOUSEIG_CHOLMOD_INCLUDE_DIR AND HOUSEIG_CHOLMOD_LIBRARY
        AND TARGET houseig_mumps))
  message(STATUS "Leaving out bench_factor, which needs SuiteSparse and MUMPS")
  return()
endif()

add_executable(bench_factor factor.c)
houseig_strict(bench_factor)
target_include_directories(bench_factor PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(bench_factor SYSTEM PRIVATE ${HOUSEIG_CHOLMOD_INCLUDE_DIR})
target_link_libraries(bench_factor PRIVATE houseig_static houseig::mumps ${HOUSEIG_CHOLMOD_LIBRARY}
                                           ${HOUSEIG_DEPENDENCIES})
