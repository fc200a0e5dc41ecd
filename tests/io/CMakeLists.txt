foreach(name matrices lists large vectors write allocation)
  houseig_test(io_${name} SOURCES ${name}.c files.c)
  target_compile_definitions(test_io_${name} PRIVATE _POSIX_C_SOURCE=200809L)
endforeach()
target_link_libraries(test_io_allocation PRIVATE heap_watch)
target_link_options(test_io_allocation PRIVATE LINKER:--wrap=gzdopen)
target_sources(test_io_allocation PRIVATE ${PROJECT_SOURCE_DIR}/src/cli/columns.c
               ${PROJECT_SOURCE_DIR}/src/cli/fields.c ${PROJECT_SOURCE_DIR}/src/cli/names.c)
target_compile_definitions(test_io_allocation PRIVATE SEEDS="${PROJECT_SOURCE_DIR}/tests/fuzz/seeds")

# A locale with a decimal comma, made here because few machines have one installed.
find_program(HOUSEIG_LOCALEDEF localedef)
if(HOUSEIG_LOCALEDEF AND EXISTS /usr/share/i18n/locales/de_DE)
  houseig_test(io_locale SOURCES locale.c files.c)
  target_compile_definitions(test_io_locale PRIVATE _POSIX_C_SOURCE=200809L)
  add_custom_command(TARGET test_io_locale POST_BUILD COMMAND ${HOUSEIG_LOCALEDEF} -i de_DE
                     -f ISO-8859-1 ${CMAKE_CURRENT_BINARY_DIR}/de_DE)
  set_tests_properties(io_locale PROPERTIES ENVIRONMENT LOCPATH=${CMAKE_CURRENT_BINARY_DIR})
else()
  message(STATUS "Skipping the locale test, which needs Debian's package locales")
endif()
