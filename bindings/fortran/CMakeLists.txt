# A compiled module suits one compiler only, so this folder is installed as source, and
# find_package(houseig COMPONENTS fortran) adds it to the consumer's own build.
add_library(houseig_fortran STATIC EXCLUDE_FROM_ALL houseig.f90)
add_library(houseig::fortran ALIAS houseig_fortran)
set_target_properties(houseig_fortran PROPERTIES POSITION_INDEPENDENT_CODE ON
                      Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(houseig_fortran INTERFACE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(houseig_fortran PUBLIC houseig::houseig)
