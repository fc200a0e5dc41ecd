/* Numbers as binary files hold them: of any size and byte order, and at any alignment. */
#ifndef HOUSE_IO_BINARY_H
#define HOUSE_IO_BINARY_H

#include "text.h"

#include <math.h>

typedef struct {
    char kind;   /* 'i', 'u' or 'f' */
    size_t size; /* 1, 2, 4 or 8 bytes */
    bool big_endian;
} io_type;

/* Element i starts at data + i * stride. A complex one is two numbers of the type. */
typedef struct {
    const char *data;
    size_t count, stride;
    io_type type;
    bool is_complex;
} io_array;

#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

/* Needs 8 readable bytes, which a file's padding provides. */
static inline uint64_t bits_at(const char *at, size_t size, bool big_endian) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    if (big_endian != HOST_IS_BIG_ENDIAN)
        word = __builtin_bswap64(word);
    const size_t spare = 64 - 8 * size;
    return big_endian ? word >> spare : word << spare >> spare;
}

static inline uint64_t little_endian_at(const char *at, size_t size) {
    return bits_at(at, size, false);
}

static inline double half_from_bits(uint64_t bits) {
    const int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
    const double size = exponent == 31 ? (fraction ? NAN : INFINITY)
                        : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                       : ldexp(fraction, -24);
    return bits >> 15 ? -size : size;
}

static inline double number_at(const char *at, io_type type) {
    const uint64_t bits = bits_at(at, type.size, type.big_endian);
    const uint64_t sign = UINT64_C(1) << (8 * type.size - 1);
    if (type.kind != 'f')
        return type.kind == 'i' ? (double)(int64_t)((bits ^ sign) - sign) : (double)bits;
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    return type.size == 8 ? wide.value : type.size == 4 ? narrow.value : half_from_bits(bits);
}

static inline double element(const io_array *array, size_t i) {
    return number_at(array->data + i * array->stride, array->type);
}

static inline io_array doubles_as_array(const double *values, size_t count, size_t stride) {
    return (io_array){(const char *)values,
                      count,
                      stride * sizeof *values,
                      {'f', sizeof *values, HOST_IS_BIG_ENDIAN},
                      false};
}

#endif
