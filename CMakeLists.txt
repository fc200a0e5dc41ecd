cmake_minimum_required(VERSION 3.21)

file(STRINGS include/houseig/base.h version_lines REGEX "#define HOUSE_VERSION_")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . version)
project(houseig VERSION ${version} LANGUAGES C
        DESCRIPTION "Symmetric eigenproblems on Householder bases")

option(HOUSEIG_TESTS "Build the tests and examples (needs Check)" OFF)
option(HOUSEIG_WERROR "Treat warnings as errors" ${HOUSEIG_TESTS})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
find_package(LAPACK REQUIRED)
find_library(HOUSEIG_LAPACKE_LIBRARY lapacke REQUIRED)
set(HOUSEIG_DEPENDENCIES ${HOUSEIG_LAPACKE_LIBRARY} LAPACK::LAPACK OpenMP::OpenMP_C ZLIB::ZLIB m)

add_library(houseig SHARED)
add_library(houseig_static STATIC)
add_library(houseig::houseig ALIAS houseig)
add_library(houseig::static ALIAS houseig_static)
foreach(library houseig houseig_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME houseig)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${HOUSEIG_DEPENDENCIES})
endforeach()

include(cmake/Sources.cmake)
foreach(module base ortho rot3 matrix eigen io mumps mpi cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/src/${module}/CMakeLists.txt)
    add_subdirectory(src/${module})
  endif()
endforeach()

if(HOUSEIG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
