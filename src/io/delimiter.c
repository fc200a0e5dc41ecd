/* The right delimiter is the one that cuts rows into numbers, and leaves none stuck together. */
#include "cells.h"

#include <houseig/io.h>

/* So much of a row, or of a cell, is evidence enough. */
enum { ENOUGH = 1 << 12 };

typedef struct {
    size_t clean, stuck; /* rows */
    bool ragged;
} verdict;

/* Such as "5 2", which a comma cuts out of "1,5 2,5". */
static bool is_stuck(const io_cell *cell) {
    bool joined = false;
    for (const char *at = cell->text.start; at < cell->text.end && at - cell->text.start < ENOUGH;
         at++) {
        if (is_one_of(*at, DELIMITERS))
            joined = true;
        else if (!is_one_of(*at, "0123456789.+-eEdDij()[]\"\v"))
            return false;
    }
    return joined;
}

static verdict try_delimiter(io_cursor from, const char *end, char delimiter) {
    verdict v = {0};
    size_t last_width = 0;
    for (io_row row = rows_from(from, delimiter); next_row(&row) && row.cursor.at < end;) {
        size_t width = 0, kinds[CELL_TEXT + 1] = {0};
        bool stuck = false, commas = false;
        for (io_cell cell; width < ENOUGH && house_io_next_cell(&row, &cell); width++) {
            const io_kind kind = house_io_cell_kind(&cell);
            kinds[kind]++;
            commas |= cell_has(&cell, ',');
            stuck |= kind == CELL_TEXT && !cell.quoted && is_stuck(&cell);
        }
        skip_rest(&row);
        v.stuck += stuck;
        const size_t numbers = kinds[CELL_NUMBER] + kinds[CELL_MISSING];
        /* "100,200,300;" is not one large number. */
        const bool uncut = width - (commas ? kinds[CELL_EMPTY] : 0) < 2;
        if (stuck || uncut || numbers == 0 || (numbers < 3 && numbers < kinds[CELL_TEXT]))
            continue;
        v.ragged |= v.clean > 0 && width != last_width;
        v.clean++;
        last_width = width;
    }
    return v;
}

char house_io_guess_delimiter(io_cursor from, const char *end) {
    enum { COUNT = sizeof DELIMITERS - 1 };
    verdict verdicts[COUNT];
    size_t best = 0;
    for (size_t d = 0; d < COUNT; d++) {
        verdicts[d] = try_delimiter(from, end, DELIMITERS[d]);
        best = verdicts[d].clean > best ? verdicts[d].clean : best;
    }
    const verdict blanks = verdicts[COUNT - 1];
    for (size_t d = 0; best && d < COUNT; d++) {
        const verdict v = verdicts[d];
        /* Tabs that only line columns up are blanks like any other. */
        const bool aligning = DELIMITERS[d] == '\t' && (v.stuck || v.ragged) && !blanks.ragged &&
                              blanks.clean >= v.clean;
        if (2 * v.clean >= best && !aligning)
            return DELIMITERS[d];
    }
    return best ? ' ' : 0;
}

house_status house_io_settle_lone_comma(io_cursor from, const char *end, uint64_t flags,
                                        io_report *report, char *delimiter) {
    bool fraction = flags & HOUSE_READ_DECIMAL_COMMA, indicators = true;
    size_t rows = 0, long_tails = 0, line = 0;
    for (; house_io_find_row(&from) && from.at < end; next_line(&from)) {
        const char *at = skip_blanks(from.at);
        if (!is_digit(at[*at == '-'])) {
            if (at[strcspn(at, ",\n")] == ',') /* a header with two names */
                return HOUSE_OK;
            continue;
        }
        const char *comma = at + strspn(at, "-0123456789"), *tail = comma + (*comma == ',');
        const size_t digits = strspn(tail, "0123456789");
        if (!is_one_of(tail[digits], "\n \t;Ee") || (tail != comma && digits == 0))
            return HOUSE_OK;
        /* No whole number is written 05 or -0, and no row of two columns lacks its comma. */
        fraction |= tail == comma || (*tail == '0' && digits > 1) || starts_with(at, "-0,");
        indicators &= digits == 1 && *tail <= '1';
        long_tails += digits >= 3 || (*at == '0' && *tail > '1');
        line = rows++ ? line : from.line;
    }
    if (flags & HOUSE_READ_DECIMAL_POINT)
        return HOUSE_OK;
    if (fraction)
        *delimiter = ';';
    else if (2 * long_tails > rows)
        return IO_FAIL(report, HOUSE_BAD_FILE, line,
                       "ambiguous: the comma may be a decimal mark or may part two columns; state "
                       "the decimal mark (--decimal)");
    else if (!indicators)
        house_io_warn(report, line,
                      "read two columns, and not one with a decimal comma (--decimal)");
    return HOUSE_OK;
}
