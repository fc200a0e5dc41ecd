/* Between LANES packed records of `width` reals in memory and one register for each field.
 *
 * Zipping the first half of a run of PIECE records with the second moves the entry at i to 2i,
 * modulo the run's length less one; log2(PIECE) rounds of that transpose the run. A piece is a
 * whole register except with AVX2, whose shuffles are cheap only within each half. */
#ifndef HOUSE_ORTHO_RECORDS_H
#define HOUSE_ORTHO_RECORDS_H

#include "ortho/lanes.h"

#include <string.h>

enum { PIECE = LANES_BYTES == 32 ? LANES / 2 : LANES, MAX_WIDTH = 9 };

/* Lanes of a, or from LANES upward of b. The indices fold to constants. */
INLINE lanes shuffle(lanes a, lanes b, lane_bits index) {
#if defined(__clang__)
    lanes result = a;
    UNROLLED for (int i = 0; i < LANES; i++) {
        result[i] = index[i] < LANES ? a[index[i]] : b[index[i] - LANES];
    }
    return result;
#else
    return __builtin_shuffle(a, b, index);
#endif
}

/* In each piece, alternates the lower (0) or upper (1) half of a with that of b. */
INLINE lanes zip(lanes a, int half_of_a, lanes b, int half_of_b) {
    lane_bits index = {0};
    UNROLLED for (int i = 0; i < LANES; i++) {
        const int at = i % PIECE, from = i - at + at / 2;
        index[i] = at % 2 ? LANES + from + half_of_b * PIECE / 2 : from + half_of_a * PIECE / 2;
    }
    return shuffle(a, b, index);
}

/* In each piece, the even (0) or odd (1) lanes of a, and then those of b. */
INLINE lanes unzip(lanes a, int parity_of_a, lanes b, int parity_of_b) {
    lane_bits index = {0};
    UNROLLED for (int i = 0; i < LANES; i++) {
        const int at = i % PIECE, from = i + at;
        index[i] = at < PIECE / 2 ? from + parity_of_a : LANES + from - PIECE + parity_of_b;
    }
    return shuffle(a, b, index);
}

/* A register whose pieces lie `step` reals apart. */
INLINE lanes load_pieces(const real *from, size_t step) {
#if LANES_BYTES == 32
    const __m256 x = _mm256_castps128_ps256(_mm_loadu_ps((const float *)from));
    return (lanes)_mm256_insertf128_ps(x, _mm_loadu_ps((const float *)(from + step)), 1);
#else
    lanes x;
    memcpy(&x, from, sizeof x);
    return (void)step, x;
#endif
}

INLINE void store_pieces(lanes x, size_t step, real *to) {
#if LANES_BYTES == 32
    _mm_storeu_ps((float *)to, _mm256_castps256_ps128((__m256)x));
    _mm_storeu_ps((float *)(to + step), _mm256_extractf128_ps((__m256)x, 1));
#else
    (void)step;
    memcpy(to, &x, sizeof x);
#endif
}

INLINE void load_records(const real *records, size_t width, lanes *fields) {
    UNROLLED for (size_t j = 0; j < width; j++) {
        fields[j] = load_pieces(records + j * PIECE, width * PIECE);
    }
    UNROLLED for (int round = 1; round < PIECE; round *= 2) {
        lanes x[MAX_WIDTH];
        UNROLLED for (size_t j = 0; j < width; j++) { x[j] = fields[j]; }
        UNROLLED for (size_t j = 0; j < width; j++) {
            fields[j] = zip(x[j / 2], j % 2, x[(j + width) / 2], (j + width) % 2);
        }
    }
}

/* Scrambles the fields. */
INLINE void store_records(lanes *fields, size_t width, real *records) {
    UNROLLED for (int round = 1; round < PIECE; round *= 2) {
        lanes x[MAX_WIDTH];
        UNROLLED for (size_t j = 0; j < width; j++) { x[j] = fields[j]; }
        UNROLLED for (size_t j = 0; j < width; j++) {
            const size_t a = 2 * j, b = a + 1;
            fields[j] = unzip(x[a % width], a / width, x[b % width], b / width);
        }
    }
    UNROLLED for (size_t j = 0; j < width; j++) {
        store_pieces(fields[j], width * PIECE, records + j * PIECE);
    }
}

#endif
