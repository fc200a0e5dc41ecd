#include "spell.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

size_t house_io_spell_number(double value, int digits, char text[NUMBER_ROOM]) {
    const size_t length = (size_t)snprintf(text, NUMBER_ROOM, "%.*g", digits, value);
    char *mark = text + strspn(text, "-0123456789");
    if (!isfinite(value) || !*mark || *mark == 'e' || *mark == '.')
        return length;
    const size_t mark_length = strcspn(mark, "0123456789");
    *mark = '.';
    memmove(mark + 1, mark + mark_length, strlen(mark + mark_length) + 1);
    return length + 1 - mark_length;
}

/* printf takes longer over a cloud's normals than finding them does, so numbers of everyday size
 * are spelled here. */
#if defined(__SIZEOF_INT128__) && FLT_EVAL_METHOD == 0
__extension__ typedef unsigned __int128 wide;

/* Finds the 17 digits of x > 0, and how many of them follow the point. With x = m 2^e they are
 * m 5^decimals 2^(e + decimals), which 128 bits hold exactly. */
static bool find_digits(double x, bool brief, uint64_t *digits, int *decimals) {
    const uint64_t least = UINT64_C(10000000000000000);
    if (!(x >= 1e-4 && x < 1e10))
        return false;
    int exponent;
    const uint64_t mantissa = (uint64_t)(frexp(x, &exponent) * 0x1p53);
    *decimals = DBL_DECIMAL_DIG - 1 - (int)floor(log10(x));
    uint64_t fives = 1;
    for (int i = 0; i < *decimals; i++)
        fives *= 5;
    const int shift = DBL_MANT_DIG - exponent - *decimals;
    const wide product = (wide)mantissa * fives, half = (wide)1 << (shift - 1);
    const uint64_t below = (uint64_t)(product >> shift);
    *digits = (uint64_t)((product + half - 1 + below % 2) >> shift); /* a tie goes to even */
    const uint64_t fifteen = (*digits + 50) / 100;
    if (brief && (double)fifteen / ldexp((double)fives / 25, *decimals - 2) == x)
        *digits = 100 * fifteen;
    return below >= least && below < 10 * least; /* else log10 rounded across a power of ten */
}
#else
static bool find_digits(double x, bool brief, uint64_t *digits, int *decimals) {
    (void)x, (void)brief, (void)digits, (void)decimals;
    return false;
}
#endif

size_t house_io_spell_exactly(double value, bool brief, char text[NUMBER_ROOM]) {
    uint64_t digits;
    int decimals;
    if (!find_digits(fabs(value), brief, &digits, &decimals))
        return house_io_spell_number(value, DBL_DECIMAL_DIG, text);
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    char *const end = text + NUMBER_ROOM - 1, *at = end;
    for (*at = '\0'; digits || decimals >= 0; digits /= 10) {
        *--at = (char)('0' + digits % 10);
        if (--decimals == 0)
            *--at = '.';
    }
    if (value < 0)
        *--at = '-';
    memmove(text, at, end - at + 1);
    return end - at;
}
