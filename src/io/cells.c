#include "cells.h"

/* The length of a spreadsheet's error value, which unlike other text after '#' is no comment. */
static size_t error_length(const char *at) {
    const size_t length = *at == '#' ? 1 + strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") : 0;
    const char *errors = "#N/A|#NV|#DIV/0|#VALUE|#WERT|#REF|#NUM|#NULL|#NAME|#ZAHL|#ERROR";
    if (!length || !is_word((io_span){at, at + length}, errors))
        return 0;
    if (is_one_of(at[length], "!?"))
        return length + 1;
    return at[2] == '/' || at[2] == 'V' ? length : 0;
}

static bool is_comment(const char *at) {
    return *at == '%' || *at == '`' || (*at == '#' && !error_length(at)) ||
           (at[0] == '/' && at[1] == '/');
}

bool house_io_find_row(io_cursor *cursor) {
    for (;; next_line(cursor)) {
        const char *at = skip_blanks(cursor->at);
        if (*at != '\n' && !is_comment(at))
            return *at != '\0';
    }
}

const char *house_io_sample_end(io_cursor cursor, size_t rows) {
    enum { FEWEST_ROWS = 8 };
    house_io_find_row(&cursor);
    const char *start = cursor.at;
    for (size_t i = 0; i < rows && house_io_find_row(&cursor); i++) {
        if (i >= FEWEST_ROWS && cursor.at - start > SAMPLE_BYTES)
            break;
        next_line(&cursor);
    }
    return cursor.at;
}

static const char *skip_padding(const char *at, char delimiter) {
    while (is_blank(*at) && (*at != '\t' || delimiter != '\t'))
        at++;
    return at;
}

static bool starts_group(const char *at) {
    return is_digit(at[0]) && is_digit(at[1]) && is_digit(at[2]) && !is_digit(at[3]);
}

/* A quoted cell may hold delimiters, doubled quotes and, in a spreadsheet's export, line ends. */
static const char *closing_quote(const char *open, char delimiter) {
    for (const char *at = open + 1; *at && (*at != '\n' || delimiter != ' '); at++) {
        if (*at == '"' && at[1] == '"') {
            at++;
        } else if (*at == '"') {
            const char next = *skip_padding(at + 1, delimiter);
            return next == delimiter || next == '\n' || delimiter == ' ' ? at : NULL;
        }
    }
    return NULL;
}

static const char *pointed_number_end(const char *start) {
    double value;
    const char *end = house_io_number(start, &value);
    return end && memchr(start, '.', end - start) ? end : NULL;
}

/* In columns of fixed width, a minus sign may take the only blank: "1.0-2.0", as ANSYS prints. */
static bool joins_numbers(const char *start, const char *sign) {
    enum { WIDEST_COLUMN = 40 };
    if (sign == start || sign - start > WIDEST_COLUMN || !is_digit(sign[-1]))
        return false;
    const char *end = pointed_number_end(start) == sign ? pointed_number_end(sign) : NULL;
    return end && is_one_of(*end, " \t\n-");
}

static const char *plain_end(const char *start, char delimiter) {
    const char *at = start;
    for (;; at++) {
        while (*at > '-' && *at != delimiter)
            at++;
        if (*at == '\n' || *at == delimiter)
            return at;
        if (delimiter == ' ' && *at == '-' && joins_numbers(start, at))
            return at;
        if (delimiter == ' ' && is_blank(*at) &&
            !(*at == THIN_SPACE && is_digit(at[-1]) && starts_group(at + 1)))
            return at;
        double value;
        if (at[0] == ' ' && at[1] == '#' && at > start && is_digit(at[-1]) && at[2] == ' ' &&
            at - start < 128 && house_io_number(start, &value) == at)
            return at;
    }
}

/* Takes off what code wraps a row in, as in "[1, 2, 3]," or "1 2 3;". */
static io_span unwrap(io_span text, bool last) {
    while (text.start < text.end && (*text.start == '[' || is_blank(*text.start)))
        text.start++;
    while (text.start < text.end && (text.end[-1] == ']' || is_blank(text.end[-1]) ||
                                     (last && (text.end[-1] == ';' || text.end[-1] == ','))))
        text.end--;
    return text;
}

bool house_io_next_cell(io_row *row, io_cell *cell) {
    if (row->ended)
        return false;
    const char delimiter = row->delimiter, *at = skip_padding(row->cursor.at, delimiter);
    while (*at == '[' && is_one_of(at[1], "[ "))
        at = skip_padding(at + 1, delimiter);
    const char *quote = *at == '"' ? closing_quote(at, delimiter) : NULL;
    const char *end = quote ? quote + 1 : plain_end(at, delimiter);
    const char *next = skip_padding(end, delimiter);
    row->ended = *next == '\n' || is_comment(next) || (delimiter == ' ' && *next == ']');
    *cell = (io_cell){unwrap(quote ? (io_span){at + 1, quote} : (io_span){at, end}, row->ended),
                      quote != NULL, quote || delimiter == ';'};
    for (; quote && at < quote; at++)
        row->cursor.line += *at == '\n';
    row->cursor.at = next + (!row->ended && delimiter != ' ');
    if (row->ended)
        next_line(&row->cursor);
    return true;
}

/* Copies a number without its thousands separators, and with a decimal point. */
static bool respell(const io_cell *cell, char mark, char *out) {
    const char other = mark == '.' ? ',' : '.', *at = cell->text.start, *end = cell->text.end;
    if (is_one_of(*at, "+-"))
        *out++ = *at++;
    const size_t lead = strspn(at, "0123456789");
    const char separator = at[lead];
    bool grouped = false;
    if (lead >= 1 && lead <= 3 && *at != '0' &&
        (separator == other || separator == THIN_SPACE || separator == '\'' ||
         (separator == ' ' && cell->spaced))) {
        out = (char *)memcpy(out, at, lead) + lead;
        for (at += lead; at + 4 <= end && *at == separator && starts_group(at + 1); at += 4) {
            out = (char *)memcpy(out, at + 1, 3) + 3;
            grouped = true;
        }
    }
    for (; at < end; at++) {
        if (*at == other || (grouped && *at != mark && !is_digit(*at)))
            return false;
        *out++ = *at == mark ? '.' : *at;
    }
    return true;
}

/* 1.5, 1.5+2i, 2j or (1.5+-2j), as MATLAB, R and NumPy write them. */
static size_t read_complex(const char *at, double value[2]) {
    const bool bracketed = *at == '(';
    at = house_io_number(at + bracketed, &value[0]);
    if (!at || !*at)
        return at && !bracketed;
    at = skip_blanks(at);
    if (is_one_of(*at, "+-")) {
        const bool negative = *at == '-';
        at = house_io_number(skip_blanks(at + 1), &value[1]);
        value[1] = negative ? -value[1] : value[1];
    } else {
        value[1] = value[0];
        value[0] = 0;
    }
    return at && is_one_of(*at, "ij") && strcmp(at + 1, bracketed ? ")" : "") == 0 ? 2 : 0;
}

size_t house_io_cell_value(const io_cell *cell, char mark, double value[2]) {
    const size_t length = cell->text.end - cell->text.start;
    value[1] = 0;
    if (length == 0 || !is_one_of(*cell->text.start, "0123456789+-.,("))
        return 0;
    if (mark == '.' && house_io_number(cell->text.start, value) == cell->text.end)
        return 1;
    char plain[128 + TEXT_PADDING] = "";
    return length + TEXT_PADDING <= sizeof plain && respell(cell, mark, plain)
               ? read_complex(plain, value)
               : 0;
}

io_kind house_io_cell_kind(const io_cell *cell) {
    io_span text = cell->text;
    double value[2];
    if (text.start == text.end)
        return CELL_EMPTY;
    if (house_io_cell_value(cell, '.', value) || house_io_cell_value(cell, ',', value))
        return CELL_NUMBER;
    if (text.start + error_length(text.start) == text.end)
        return CELL_MISSING;
    text.start += is_one_of(*text.start, "+-");
    const char *missing = "|-|.|?|na|n/a|n.a.|<na>|nan|nan(ind)|null|none|missing|inf|infinity";
    return is_word(text, missing) ? CELL_MISSING : CELL_TEXT;
}
