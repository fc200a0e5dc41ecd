/* The least of a number over all processes, which can only sum. */
#include "eigen/problem/least.h"

#include <string.h>

/* Digit by digit: each process that is still in the running votes for its next one. */
uint64_t house_least_integer(house_run *run, uint64_t mine, int bits) {
    enum { BITS = 11, DIGITS = 1 << BITS };
    uint64_t prefix = 0;
    for (int shift = (bits - 1) / BITS * BITS; run->partition && shift >= 0; shift -= BITS) {
        double votes[DIGITS] = {0};
        if (mine >> shift >> BITS == prefix)
            votes[(mine >> shift) % DIGITS] = 1;
        house_sum(run, DIGITS, votes);
        uint64_t digit = 0;
        while (digit + 1 < DIGITS && votes[digit] == 0)
            digit++;
        prefix = prefix * DIGITS + digit;
    }
    return run->partition ? prefix : mine;
}

/* With the sign bit flipped, and all bits of a negative number, doubles sort as integers do. */
double house_least(house_run *run, double mine) {
    const uint64_t sign = (uint64_t)1 << 63;
    uint64_t bits;
    memcpy(&bits, &mine, sizeof bits);
    bits = house_least_integer(run, bits & sign ? ~bits : bits | sign, 64);
    bits = bits & sign ? bits & ~sign : ~bits;
    memcpy(&mine, &bits, sizeof bits);
    return mine;
}
