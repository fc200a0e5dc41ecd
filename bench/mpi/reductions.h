/* Counts the global reductions of every library in the process, through MPI's profiling layer. */
#ifndef HOUSE_BENCH_REDUCTIONS_H
#define HOUSE_BENCH_REDUCTIONS_H

extern long reduction_count;

#endif
