/* Decimal numbers. strtod is slow and knows no Fortran, so it only gets the hard cases. */
#include "text.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

enum { EXACT_DIGITS = 19, EXACT_POWER = 27, EXACT_DOUBLE_POWER = 22 };

static const long double powers[EXACT_POWER + 1] = {
    1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
    1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
    1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

/* digits * 10^exponent, where both factors are exact, so that one operation rounds once. */
static bool scale_exactly(uint64_t digits, int64_t exponent, double *value) {
    const int64_t power = exponent < 0 ? -exponent : exponent;
    if (digits >> DBL_MANT_DIG == 0 && power <= EXACT_DOUBLE_POWER && FLT_EVAL_METHOD == 0) {
        const double factor = (double)powers[power];
        *value = exponent < 0 ? (double)digits / factor : (double)digits * factor;
        return true;
    }
    if (power > EXACT_POWER || (LDBL_MANT_DIG != 64 && LDBL_MANT_DIG != 113))
        return false;
    /* Rounding again, to double, can only go wrong from halfway between two doubles. */
    const long double wide = exponent < 0 ? digits / powers[power] : digits * powers[power];
    *value = (double)wide;
    const long double across = wide + (wide - *value);
    return across == wide || (double)across != across;
}

/* Without a decimal point, the locale has no say. Past 768 digits only "nonzero" matters. */
static double scale_slowly(const char *at, const char *end, int64_t exponent) {
    enum { KEPT = 780 };
    char text[KEPT + 32] = "0";
    size_t used = 1;
    for (; at < end; at++) {
        if (*at == '.' || (*at == '0' && used == 1))
            continue;
        if (used < KEPT) {
            text[used++] = *at;
            continue;
        }
        exponent++;
        if (*at != '0')
            text[KEPT - 1] = '1';
    }
    snprintf(text + used, sizeof text - used, "e%lld", (long long)exponent);
    return strtod(text, NULL);
}

/* Eight digits in one word: neighbours merge into pairs, then fours, then one number. */
static inline bool read_eight(const char *at, uint64_t *number) {
    const uint64_t ones = UINT64_MAX / 0xff;
    uint64_t word;
    memcpy(&word, at, sizeof word);
    word ^= '0' * ones;
    if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__ || (word | (word + 6 * ones)) & 0xf0 * ones)
        return false;
    word = (10 * word + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (100 * word + (word >> 16)) & 0x0000ffff0000ffff;
    *number = (10000 * word + (word >> 32)) & 0xffffffff;
    return true;
}

static inline const char *append_digits(const char *at, uint64_t *digits) {
    uint64_t sum = *digits;
    for (uint64_t eight; read_eight(at, &eight); at += 8)
        sum = 100000000 * sum + eight;
    for (; is_digit(*at); at++)
        sum = 10 * sum + (*at - '0');
    *digits = sum;
    return at;
}

/* Fortran writes D for E, and drops the letter before three digits: 1.5-100. */
static const char *read_exponent(const char *at, bool after_point, int64_t *exponent) {
    const char letter = *at | 0x20;
    const bool lettered = letter == 'e' || letter == 'd' || letter == 'q';
    const char *sign = at + lettered, *first = sign + (*sign == '-' || *sign == '+'), *end = first;
    int64_t size = 0;
    for (; is_digit(*end); end++)
        size = size < INT64_C(1) << 50 ? 10 * size + (*end - '0') : size;
    if (end == first)
        return at;
    if (!lettered && (!after_point || end - first != 3 || size < 100 || is_one_of(*end, ".eEijIJ")))
        return at;
    *exponent += *sign == '-' ? -size : size;
    return end;
}

const char *house_io_number(const char *at, double *value) {
    const bool negative = *at == '-';
    const char *start = at + (negative || *at == '+');
    uint64_t digits = 0;
    int64_t exponent = 0;
    const char *point = append_digits(start, &digits), *end = point;
    if (*point == '.') {
        end = append_digits(point + 1, &digits);
        exponent = point + 1 - end;
    }
    int64_t count = point - start - exponent;
    if (count == 0)
        return NULL;
    for (at = start; count > EXACT_DIGITS && (*at == '0' || *at == '.'); at++)
        count -= *at == '0';
    at = read_exponent(end, end != point, &exponent);
    if (count > EXACT_DIGITS || !scale_exactly(digits, exponent, value))
        *value = scale_slowly(start, end, exponent);
    *value *= 1 - 2 * negative; /* signs are random, so a branch would cost more */
    return at;
}
