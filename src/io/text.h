/* A file's contents as tidy text, and the means to walk through it. */
#ifndef HOUSE_IO_TEXT_H
#define HOUSE_IO_TEXT_H

#include "room.h"

#include <string.h>

/* Once decoded, ASCII characters are single bytes here whatever the file's encoding, every line
 * ends in '\n', and the only NULs are the TEXT_PADDING that follow the last. Raw bytes are padded
 * too. */
typedef struct {
    char *bytes;
    size_t size;
} io_text;

enum { TEXT_PADDING = 16, MOST_PARTS = 128 };

/* Stands for no-break and thin spaces, which may be blanks or may group digits. */
#define THIN_SPACE '\v'

typedef struct {
    const char *at;
    size_t line;
} io_cursor;

typedef struct {
    const char *start, *end;
} io_span;

/* Makes room for `capacity` bytes, a last line end and the padding. */
house_status house_io_reserve(size_t capacity, io_report *report, io_text *text);

size_t house_io_count_lines(io_span span);

/* Cuts a span after line ends, into parts for threads to share. Returns how many. */
int house_io_cut(io_span span, io_span parts[MOST_PARTS]);

/* Whether the first raw bytes are text in no encoding that we know. */
bool house_io_is_binary(const io_text *raw);

/* Tidies raw bytes, which have room for 1 + TEXT_PADDING more. */
house_status house_io_decode(io_report *report, io_text *text);

/* Reads a decimal number, with an exponent in the style of C or Fortran, correctly rounded.
 * Returns its end, or NULL if none starts here. Overflow gives an infinity. The text needs its
 * padding. */
const char *house_io_number(const char *at, double *value);

static inline void pad_text(io_text *text) {
    memset(text->bytes + text->size, 0, 1 + TEXT_PADDING);
}

static inline size_t length_of(io_span span) { return (uintptr_t)span.end - (uintptr_t)span.start; }

/* Unlike tolower, this is the same in every locale. */
static inline char lower(char c) { return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c; }

static inline bool same_letters(const char *a, const char *b, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (lower(a[i]) != lower(b[i]))
            return false;
    return true;
}

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

static inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == THIN_SPACE; }

static inline bool is_one_of(char c, const char *set) { return c && strchr(set, c); }

static inline const char *skip_blanks(const char *at) {
    while (is_blank(*at))
        at++;
    return at;
}

static inline bool starts_with(const char *at, const char *prefix) {
    return same_letters(at, prefix, strlen(prefix));
}

static inline void next_line(io_cursor *cursor) {
    cursor->at = (*cursor->at == '\n' ? cursor->at : strchr(cursor->at, '\n')) + 1;
    cursor->line++;
}

/* For "%.*s": a message quotes no more than this. */
static inline int quoted_length(io_span span) {
    return span.end - span.start < 60 ? (int)(span.end - span.start) : 60;
}

/* Whether the span is, in any letter case, one of the words in "a|b|c". */
static inline bool is_word(io_span span, const char *words) {
    for (size_t length;; words += length + 1) {
        length = strcspn(words, "|");
        if (length == length_of(span) && same_letters(span.start, words, length))
            return true;
        if (!words[length])
            return false;
    }
}

#endif
