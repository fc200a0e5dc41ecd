houseig_sources(basis SOURCES basis.c SCALARS d s z c)
