houseig_sources(io OPTIONS -D_POSIX_C_SOURCE=200809L -D_FILE_OFFSET_BITS=64 SOURCES
  # bytes and text
  decode.c inflate.c load.c number.c report.c room.c text.c zip.c
  # tables, and the lists among them
  cells.c delimiter.c grid.c labels.c list.c list_layout.c plain.c records.c survey.c table.c
  # the other formats
  boeing.c formats.c las.c lookalikes.c market.c npy.c npz.c petsc.c ply.c
  # from entries to a matrix
  assemble.c convert.c entries.c laplacian.c listing.c read.c symmetry.c
  # writing
  output.c spell.c write.c)
