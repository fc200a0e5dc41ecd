houseig_sources(svds SOURCES svds.c)
houseig_sources(svd SCALARS d s z c
                SOURCES callback.c columns.c dense.c driver.c extract.c gram.c lines.c null.c result.c
                        search.c sparse.c tall.c)
houseig_sources(svd_kernel SOURCES dense_kernel.c sparse_kernel.c SCALARS d s z c KERNELS)
houseig_sources(svd_single SOURCES sparse_kernel.c SCALARS d s z c KERNELS OPTIONS -DONE_VECTOR)
