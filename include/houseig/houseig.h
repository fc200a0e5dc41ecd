/* All of houseig, except the optional <houseig/mumps.h>, <houseig/mpi.h> and <houseig/petsc.h>. */
#ifndef HOUSEIG_HOUSEIG_H
#define HOUSEIG_HOUSEIG_H

#include <houseig/base.h>
#include <houseig/eig3.h>
#include <houseig/eigen.h>
#include <houseig/hooks.h>
#include <houseig/io.h>
#include <houseig/operator.h>
#include <houseig/ortho.h>
#include <houseig/pca.h>
#include <houseig/rot3.h>
#include <houseig/space.h>
#include <houseig/svd.h>

#endif
