add_executable(houseig_cli
  address_space.c arguments.c columns.c eig3.c eigs.c eigs_options.c eigs_report.c fields.c main.c
  names.c normals.c pca.c print.c progress.c saving.c svds.c svds_options.c svds_report.c
  tables.c)
houseig_strict(houseig_cli)
target_include_directories(houseig_cli PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(houseig_cli PRIVATE _POSIX_C_SOURCE=200809L _FILE_OFFSET_BITS=64)
# The static library, because the table reader is not part of the public interface.
target_link_libraries(houseig_cli PRIVATE houseig_static ${HOUSEIG_DEPENDENCIES})
if(TARGET houseig_mumps)
  target_link_libraries(houseig_cli PRIVATE houseig_mumps)
  target_compile_definitions(houseig_cli PRIVATE HOUSEIG_WITH_MUMPS)
endif()
