houseig_sources(io OPTIONS -D_POSIX_C_SOURCE=200809L -D_FILE_OFFSET_BITS=64 SOURCES
  assemble.c cells.c convert.c decode.c delimiter.c grid.c laplacian.c market.c number.c
  read.c report.c survey.c symmetry.c table.c text.c write.c)
