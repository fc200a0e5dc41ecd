houseig_sources(matrix SCALARS d s z c
                SOURCES callback.c csr.c csr_inspect.c dense.c hooked.c matrix.c open.c pencil.c
                        sliced_apply.c sliced_build.c symmetry.c)
houseig_sources(rough SOURCES rough.c SCALARS s c)
houseig_sources(sliced_kernel SOURCES sliced_kernel.c SCALARS d s z c KERNELS)
houseig_sources(lapack_factorizer SOURCES lapack_factorizer.c)
