houseig_sources(ldl SOURCES degree.c elimination.c graph.c guess.c ldl.c order.c schedule.c
                            separator.c tree.c)
houseig_sources(ldl_numeric SOURCES assemble.c equilibrate.c multifrontal.c SCALARS d z)
houseig_sources(ldl_kernel SOURCES pivot.c sweep.c update.c SCALARS d z KERNELS)
houseig_sources(ldl_solve SOURCES solve.c SCALARS d s z c)

# cmake/Dependencies.cmake finds the library, which the installed files must also name.
if(HOUSEIG_CAN_FACTOR)
  target_compile_definitions(houseig_ldl_d_portable PRIVATE WITH_CAMD)
  target_include_directories(houseig_ldl_d_portable SYSTEM PRIVATE ${HOUSEIG_CAMD_INCLUDE_DIR})
endif()
