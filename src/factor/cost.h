/* A model of the time that the work takes, in cycles of one core with 256-bit vectors. */
#ifndef HOUSE_FACTOR_COST_H
#define HOUSE_FACTOR_COST_H

#include "factor/elimination.h"

static const double CYCLES_PER_SECOND = 3e9;

/* To factor: each flop of an update, each entry of L to find and to store, each entry passed on,
 * and each row. */
static const double FLOP_CYCLES = 0.11, PIVOTING_CYCLES = 8, STORING_CYCLES = 12,
                    PASSING_CYCLES = 5, ROW_CYCLES = 500;

/* To solve for 4 vectors: each entry of L, and each row. */
static const double SOLVE_ENTRY_CYCLES = 3.5, SOLVE_ROW_CYCLES = 60;

/* Labels, scales, the tree and the table of a solve, and where each stored entry goes. */
static inline double bookkeeping_bytes(double n, double stored) { return 120 * n + 8 * stored; }

/* From start to end: much of an analysis runs on one thread. */
static inline double analysis_cycles(double n, double stored) { return 1500 * n + 300 * stored; }

/* A solve is bound by memory, of which more threads get less each. */
static inline double solve_speedup(int threads) { return sqrt(threads); }

static inline double factor_cycles(double pivots, double below, bool is_complex, int threads) {
    const double parts = is_complex ? 2 : 1, entries = entries_of(pivots, below), waking = 4e4;
    const double serial = pivots * ROW_CYCLES + parts * PIVOTING_CYCLES * entries;
    const double shared = parts * (parts * FLOP_CYCLES * flops_of(pivots, below) +
                                   STORING_CYCLES * entries + PASSING_CYCLES * below * below / 2);
    const double together = shared / threads + shared / 16 + waking;
    return serial + (together < shared ? together : shared);
}

/* One thread solves with a front of the top, having summed the stand-ins of all. */
static inline double solve_cycles(double pivots, double below, bool is_complex, int threads) {
    return (is_complex ? 2 : 1) * (SOLVE_ENTRY_CYCLES * (entries_of(pivots, below) + below) +
                                   SOLVE_ROW_CYCLES * pivots * threads);
}

#endif
