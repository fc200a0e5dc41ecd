houseig_sources(base SOURCES cpu.c status.c version.c)
