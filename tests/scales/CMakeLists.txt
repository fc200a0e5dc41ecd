# Large, sparse and badly scaled problems whose spectra are known by construction.
add_library(scales_support STATIC axis.c blocks.c grid.c pencil.c question.c recipes.c verdict.c)
houseig_strict(scales_support)
target_link_libraries(scales_support PUBLIC solver_support)

foreach(suite truth spoiled property)
  houseig_test(scales_${suite} SOURCES ${suite}.c LIBRARIES scales_support)
endforeach()
