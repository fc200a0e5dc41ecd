/* The right delimiter is the one that cuts rows into numbers, and leaves none stuck together. */
#include "cells.h"

typedef struct {
    size_t clean, stuck; /* rows */
    bool ragged;
} verdict;

/* Such as "5 2", which a comma cuts out of "1,5 2,5". */
static bool is_stuck(const io_cell *cell) {
    bool joined = false;
    for (const char *at = cell->text.start; at < cell->text.end; at++) {
        if (is_one_of(*at, DELIMITERS))
            joined = true;
        else if (!is_one_of(*at, "0123456789.+-eEdD\"\v"))
            return false;
    }
    return joined;
}

static verdict try_delimiter(io_cursor from, const char *end, char delimiter) {
    verdict v = {0};
    size_t last_width = 0;
    for (io_row row = rows_from(from, delimiter); next_row(&row) && row.cursor.at < end;) {
        size_t width = 0, kinds[CELL_TEXT + 1] = {0};
        bool stuck = false;
        for (io_cell cell; house_io_next_cell(&row, &cell); width++) {
            const io_kind kind = house_io_cell_kind(&cell);
            kinds[kind]++;
            stuck |= kind == CELL_TEXT && !cell.quoted && is_stuck(&cell);
        }
        v.stuck += stuck;
        const size_t numbers = kinds[CELL_NUMBER];
        if (stuck || width < 2 || numbers == 0 || (numbers < 3 && numbers < kinds[CELL_TEXT]))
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
    return ' ';
}
