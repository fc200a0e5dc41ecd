houseig_sources(base SOURCES blas_pool.c cpu.c memory.c run.c status.c system.c team.c version.c)
houseig_sources(block SOURCES block.c lapack.c shared.c tridiagonal.c SCALARS d s z c)
houseig_sources(block_kernel SOURCES block_kernel.c SCALARS d s z c KERNELS)
