# The extension of the portable wheel (scripts/wheel.sh): on Python's stable interface, and on the
# BLAS and LAPACK that SciPy has loaded already. Of the system's own, only the thin C wrappers are
# copied in, from the reference archives.

if(NOT HOUSEIG_CAN_FACTOR)
  message(FATAL_ERROR "The wheel must be able to factor sparse matrices")
endif()
find_library(HOUSEIG_WHEEL_LAPACKE liblapacke.a REQUIRED)
find_library(HOUSEIG_WHEEL_CBLAS libblas.a REQUIRED NO_DEFAULT_PATH
             PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/blas)

set(routines ${PROJECT_BINARY_DIR}/wheel/routines.h)
add_custom_command(OUTPUT ${routines} DEPENDS houseig_static VERBATIM
                   COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DOUTPUT=${routines}
                           -DARCHIVE=$<TARGET_FILE:houseig_static>
                           -P ${CMAKE_CURRENT_LIST_DIR}/ListRoutines.cmake)
add_custom_target(houseig_routines DEPENDS ${routines})
add_dependencies(houseig_python houseig_routines)

target_sources(houseig_python PRIVATE ${PROJECT_SOURCE_DIR}/bindings/python/wheel/scipy_blas.c)
target_include_directories(houseig_python PRIVATE ${PROJECT_BINARY_DIR}/wheel)
target_compile_definitions(houseig_python PRIVATE Py_LIMITED_API=0x030B0000 WITH_SCIPY_BLAS
                                                  PyInit__core=house_create_module)
set_target_properties(houseig_python PROPERTIES SUFFIX .abi3.so)
# These come before the system's BLAS, which is then not needed.
get_target_property(libraries houseig_python LINK_LIBRARIES)
set_property(TARGET houseig_python PROPERTY LINK_LIBRARIES
             $<TARGET_FILE:houseig_static> ${HOUSEIG_WHEEL_LAPACKE} ${HOUSEIG_WHEEL_CBLAS} ${libraries})
target_link_options(houseig_python PRIVATE LINKER:--as-needed)
