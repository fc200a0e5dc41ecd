/* A model of the time that the work takes, in cycles of one core with 256-bit vectors. */
#ifndef HOUSE_FACTOR_COST_H
#define HOUSE_FACTOR_COST_H

#include "factor/elimination.h"

static const double CYCLES_PER_SECOND = 3e9;

/* To factor: each flop of an update, each entry of L, each entry passed on, and each row. */
static const double FLOP_CYCLES = 0.085, ENTRY_CYCLES = 8, PASSING_CYCLES = 2.5, ROW_CYCLES = 150;

/* To solve for 4 vectors: each entry of L, and each row. */
static const double SOLVE_ENTRY_CYCLES = 3, SOLVE_ROW_CYCLES = 40;

/* Labels, scales, the tree and the table of a solve, and where each stored entry goes. */
static inline double bookkeeping_bytes(double n, double stored) { return 120 * n + 8 * stored; }

static inline double analysis_cycles(double n, double stored) { return 600 * n + 150 * stored; }

static inline double factor_cycles(double pivots, double below, bool is_complex, int threads) {
    const double parts = is_complex ? 2 : 1, waking = 4e4;
    const double serial = pivots * ROW_CYCLES + parts * ENTRY_CYCLES * entries_of(pivots, below);
    const double shared = parts * (parts * FLOP_CYCLES * flops_of(pivots, below) +
                                   PASSING_CYCLES * below * below / 2);
    const double together = shared / threads + shared / 16 + waking;
    return serial + (together < shared ? together : shared);
}

static inline double solve_cycles(double pivots, double below, bool is_complex, int threads) {
    (void)threads;
    return (is_complex ? 2 : 1) *
           (SOLVE_ENTRY_CYCLES * (entries_of(pivots, below) + below) + SOLVE_ROW_CYCLES * pivots);
}

#endif
