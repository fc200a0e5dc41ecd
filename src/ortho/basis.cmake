houseig_sources(basis SOURCES basis.c SCALARS d s z c)
houseig_sources(basis_kernel SOURCES basis_kernel.c SCALARS d s KERNELS OPTIONS -ffp-contract=off)
