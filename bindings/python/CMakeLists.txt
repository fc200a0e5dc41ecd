find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)

Python_add_library(houseig_python MODULE WITH_SOABI
                   core/module.c core/geometry.c core/rotations.c core/progress.c
                   core/solver.c core/svds.c)
houseig_strict(houseig_python)
set_target_properties(houseig_python PROPERTIES OUTPUT_NAME _core C_VISIBILITY_PRESET hidden
                                                INSTALL_RPATH_USE_LINK_PATH ON)
target_link_libraries(houseig_python PRIVATE houseig_static OpenMP::OpenMP_C)
if(NOT APPLE)
  target_link_options(houseig_python PRIVATE LINKER:--exclude-libs,ALL)
endif()
if(SKBUILD)
  install(TARGETS houseig_python DESTINATION houseig)
endif()
