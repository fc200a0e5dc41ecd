houseig_sources(rot3 SOURCES between.c eig.c forms.c matrix.c nearest.c normals.c pca.c quat.c
                SCALARS d s)
houseig_sources(moments SOURCES moments.c)
# The kernels need their short loops unrolled, which -O2 does not do.
houseig_sources(eig_kernel SOURCES eig_batch.c eig_single.c SCALARS d s KERNELS
                OPTIONS -ffp-contract=off $<$<NOT:$<CONFIG:Debug>>:-O3>)
