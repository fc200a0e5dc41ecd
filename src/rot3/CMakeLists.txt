houseig_sources(rot3 SOURCES align.c between.c cloud.c eig.c forms.c matrix.c nearest.c normals.c
                             pca.c quat.c SCALARS d s)
houseig_sources(moments SOURCES moments.c)
# Without contraction the tree and every kernel find the same distances.
houseig_sources(search SOURCES search.c sites.c tree.c OPTIONS -ffp-contract=off)
houseig_sources(patch_kernel SOURCES patch_kernel.c KERNELS OPTIONS -ffp-contract=off)
# The kernels are vectorised by hand, and need the unrolling of -O3.
houseig_sources(eig_kernel SOURCES eig_batch.c eig_single.c SCALARS d s KERNELS
                OPTIONS -ffp-contract=off -fno-tree-vectorize $<$<NOT:$<CONFIG:Debug>>:-O3>)
