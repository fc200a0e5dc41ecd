include(basis.cmake)
houseig_sources(space SOURCES space.c space_handle.c SCALARS d s z c)
houseig_sources(space_api SOURCES space_api.c)
