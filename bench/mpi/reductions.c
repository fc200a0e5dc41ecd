#include "reductions.h"

#include <mpi.h>

long reduction_count;

static void count_if_global(MPI_Comm comm) {
    int members, ranks;
    PMPI_Comm_size(comm, &members);
    PMPI_Comm_size(MPI_COMM_WORLD, &ranks);
    reduction_count += members == ranks;
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm) {
    count_if_global(comm);
    return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

int MPI_Iallreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                   MPI_Comm comm, MPI_Request *request) {
    count_if_global(comm);
    return PMPI_Iallreduce(sendbuf, recvbuf, count, datatype, op, comm, request);
}

int MPI_Reduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
               int root, MPI_Comm comm) {
    count_if_global(comm);
    return PMPI_Reduce(sendbuf, recvbuf, count, datatype, op, root, comm);
}

int MPI_Scan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
             MPI_Comm comm) {
    count_if_global(comm);
    return PMPI_Scan(sendbuf, recvbuf, count, datatype, op, comm);
}
