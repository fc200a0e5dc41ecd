/* A file's contents as tidy text, and the means to walk through it. */
#ifndef HOUSE_IO_TEXT_H
#define HOUSE_IO_TEXT_H

#include "report.h"

#include <string.h>
#include <strings.h>

/* Whatever the file's encoding, ASCII characters are single bytes here. Every line ends in '\n',
 * and the only NULs are the TEXT_PADDING that follow the last. */
typedef struct {
    char *bytes;
    size_t size;
} io_text;

enum { TEXT_PADDING = 16 };

/* Stands for no-break and thin spaces, which may be blanks or may group digits. */
#define THIN_SPACE '\v'

typedef struct {
    const char *at;
    size_t line;
} io_cursor;

typedef struct {
    const char *start, *end;
} io_span;

/* Reads, unzips and decodes a file. text->bytes is the caller's to free, whatever the status. */
house_status house_io_load(const char *path, io_report *report, io_text *text);

/* Refuses, by name, the formats that the first bytes of a file give away. */
house_status house_io_refuse_foreign(const io_text *raw, io_report *report);

/* Tidies raw bytes, which have room for 1 + TEXT_PADDING more. */
house_status house_io_decode(io_report *report, io_text *text);

/* Whether the text has a Matrix Market banner, even a damaged one. */
bool house_io_is_market(const io_text *text);

/* Reads a decimal number, with an exponent in the style of C or Fortran, correctly rounded.
 * Returns its end, or NULL if none starts here. Overflow gives an infinity. The text needs its
 * padding. */
const char *house_io_number(const char *at, double *value);

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

static inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == THIN_SPACE; }

static inline bool is_one_of(char c, const char *set) { return c && strchr(set, c); }

static inline const char *skip_blanks(const char *at) {
    while (is_blank(*at))
        at++;
    return at;
}

static inline bool starts_with(const char *at, const char *prefix) {
    return strncasecmp(at, prefix, strlen(prefix)) == 0;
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
        if (length == (size_t)(span.end - span.start) && !strncasecmp(span.start, words, length))
            return true;
        if (!words[length])
            return false;
    }
}

#endif
