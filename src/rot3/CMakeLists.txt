houseig_sources(rot3 SOURCES align.c between.c cloud.c eig.c forms.c matrix.c nearest.c normals.c
                             pca.c quat.c SCALARS d s)
houseig_sources(moments SOURCES moments.c)
houseig_sources(tree SOURCES sites.c tree_build.c tree_search.c)
# The kernels are vectorised by hand, and need the unrolling of -O3.
houseig_sources(eig_kernel SOURCES eig_batch.c eig_single.c SCALARS d s KERNELS
                OPTIONS -ffp-contract=off -fno-tree-vectorize $<$<NOT:$<CONFIG:Debug>>:-O3>)
