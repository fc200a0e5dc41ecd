# Problems with known answers, and the judge of a result. Shared by space, eigen and faults.
add_library(solver_support STATIC block.c cases.c factorizer.c form.c judge.c matrix.c problem.c
                                  reference.c)
houseig_strict(solver_support)
target_include_directories(solver_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(solver_support PUBLIC houseig_static PkgConfig::CHECK ${HOUSEIG_DEPENDENCIES})

add_library(heap_watch STATIC heap.c)
houseig_strict(heap_watch)
foreach(function malloc calloc realloc aligned_alloc free)
  # -u, because the first call may be in a library that is linked later.
  target_link_options(heap_watch INTERFACE LINKER:--wrap=${function} LINKER:-u,__wrap_${function})
endforeach()
