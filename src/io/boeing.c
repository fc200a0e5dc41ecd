/* Harwell-Boeing and Rutherford-Boeing: a title; counts of lines; the type and sizes; Fortran
 * formats; perhaps a line on right-hand sides; then column pointers, row indices and values. */
#include "entries.h"
#include "formats.h"

#include <stdlib.h>

enum { WIDEST_FIELD = 80 };

/* "(1P,4E20.12)" has 4 fields of 20 characters on a line. */
typedef struct {
    size_t per_line, width;
} card_format;

typedef struct {
    io_cursor cursor;
    io_report *report;
    const char *type;
    double counts[5], sizes[4];
    card_format formats[3];
} parser;

static bool skip_lines(size_t count, io_cursor *cursor) {
    for (; count && *cursor->at; count--)
        next_line(cursor);
    return *cursor->at != '\0';
}

bool house_io_is_boeing(const io_text *text) {
    io_cursor cursor = {text->bytes, 1};
    if (!skip_lines(2, &cursor))
        return false;
    const char *type = skip_blanks(cursor.at);
    return is_one_of(lower(type[0]), "rcipq") && is_one_of(lower(type[1]), "suhzr") &&
           is_one_of(lower(type[2]), "ae") && is_digit(*skip_blanks(type + 3)) &&
           skip_lines(1, &cursor) && *skip_blanks(cursor.at) == '(';
}

/* Reads up to `most` numbers between blanks. Returns how many, or -1 if the line holds more or
 * anything else. *widest is the length of the longest. */
static ptrdiff_t read_words(const char *at, size_t most, double *values, size_t *widest) {
    size_t count = 0;
    for (*widest = 0; *(at = skip_blanks(at)) != '\n'; count++) {
        const char *end = count < most ? house_io_number(at, &values[count]) : NULL;
        if (!end || !(is_blank(*end) || *end == '\n'))
            return -1;
        *widest = (size_t)(end - at) > *widest ? (size_t)(end - at) : *widest;
        at = end;
    }
    return (ptrdiff_t)count;
}

/* Fortran ignores the blanks in a field, as in "0.1E 01". */
static bool read_columns(const char *at, size_t count, size_t width, double *values) {
    for (size_t i = 0; i < count; i++) {
        char field[WIDEST_FIELD + TEXT_PADDING] = "", *end = field;
        for (size_t column = 0; column < width && *at != '\n'; column++, at++) {
            if (is_blank(*at) && end > field && !is_one_of(lower(end[-1]), "ed+-") &&
                column + 1 < width && !is_one_of(at[1], " \n"))
                return false; /* the columns are not where the format says */
            if (!is_blank(*at))
                *end++ = *at;
        }
        if (house_io_number(field, &values[i]) != end)
            return false;
    }
    return true;
}

/* Many programs do not keep to the widths that they declare, but part the numbers by blanks.
 * Others fill their fields, so that numbers touch. */
static house_status read_block(parser *p, card_format format, const char *role, size_t count,
                               double *values) {
    for (size_t done = 0; done < count; next_line(&p->cursor)) {
        if (!*p->cursor.at)
            return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line - 1,
                           "the file is truncated: it ends after %zu of its %zu %s", done, count,
                           role);
        const size_t expected = count - done < format.per_line ? count - done : format.per_line;
        size_t widest;
        const ptrdiff_t words = read_words(p->cursor.at, count - done, values + done, &widest);
        if (words == (ptrdiff_t)expected || (words >= 0 && widest <= format.width))
            done += words;
        else if (read_columns(p->cursor.at, expected, format.width, values + done))
            done += expected;
        else
            return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line,
                           "this is not a line of %zu %s, each %zu wide, as the header declares",
                           expected, role, format.width);
    }
    return HOUSE_OK;
}

static size_t read_small(const char **at) {
    size_t number = 0;
    for (*at = skip_blanks(*at); is_digit(**at) && number < 10000; ++*at)
        number = 10 * number + (size_t)(**at - '0');
    *at = skip_blanks(*at);
    return number;
}

static bool read_format(const char **at, card_format *format) {
    if (*(*at = skip_blanks(*at)) != '(')
        return false;
    size_t count = 0;
    for (bool prefix = true; prefix;) { /* brackets, repeats, and a scale factor or blanks */
        ++*at;
        const size_t number = read_small(at);
        count = number && !is_one_of(lower(**at), "px") ? number : count;
        prefix = is_one_of(lower(**at), "px,(");
    }
    if (!is_one_of(lower(**at), "iedfg"))
        return false;
    *at += 1 + is_one_of(lower((*at)[1]), "sn");
    *format = (card_format){count ? count : 1, read_small(at)};
    *at += strcspn(*at, ")\n");
    *at += strspn(*at, ")");
    return format->width > 0 && format->width <= WIDEST_FIELD;
}

static house_status read_header(const io_text *text, parser *p) {
    enum { RIGHT_HAND_LINES = 4 };
    size_t widest;
    p->cursor = (io_cursor){text->bytes, 1};
    next_line(&p->cursor);
    read_words(p->cursor.at, 5, p->counts, &widest);
    next_line(&p->cursor);
    p->type = skip_blanks(p->cursor.at);
    if (read_words(p->type + 3, 4, p->sizes, &widest) < 3)
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line,
                       "the numbers of rows, columns and entries must follow the type");
    if (lower(p->type[2]) == 'e' || lower(p->type[0]) == 'q')
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line,
                       "the type %.3s has %s; export the assembled matrix with its values", p->type,
                       lower(p->type[2]) == 'e' ? "the matrices of elements" : "no values");
    next_line(&p->cursor);
    const char *at = p->cursor.at;
    for (size_t i = 0; i < (lower(p->type[0]) == 'p' ? 2U : 3U); i++)
        if (!read_format(&at, &p->formats[i]))
            return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line,
                           "format %zu is not one like (16I5) or (1P,4E20.12)", i + 1);
    next_line(&p->cursor);
    if (p->counts[RIGHT_HAND_LINES] > 0 || is_one_of(lower(*skip_blanks(p->cursor.at)), "fm"))
        skip_lines(1, &p->cursor);
    return HOUSE_OK;
}

/* `numbers` has room for all three blocks, and a 1 for a pattern's entries to share. */
static house_status read_matrix(parser *p, size_t count, size_t parts, double *numbers,
                                io_listing *a) {
    double *indices = numbers + a->columns + 1, *values = indices + count;
    *values = 1;
    if (read_block(p, p->formats[0], "column pointers", a->columns + 1, numbers) ||
        read_block(p, p->formats[1], "row indices", count, indices) ||
        read_block(p, p->formats[2], "values", count * parts, values))
        return HOUSE_BAD_FILE;
    if (numbers[a->columns] != (double)count + 1)
        return IO_FAIL(p->report, HOUSE_BAD_FILE, 0,
                       "the last column pointer is %.15g, but the header declares %zu entries",
                       numbers[a->columns], count);
    io_compressed from = {doubles_as_array(numbers, a->columns + 1, 1),
                          doubles_as_array(indices, count, 1),
                          doubles_as_array(values, count, parts), .height = 1, .width = 1};
    from.values.is_complex = parts == 2;
    return house_io_take_compressed(&from, p->report, a);
}

house_status house_io_parse_boeing(const io_text *text, const io_request *request,
                                   io_report *report, io_listing *a) {
    (void)request;
    parser p = {.report = report};
    house_status status = read_header(text, &p);
    if (!status)
        status = house_io_set_shape(p.sizes[0], p.sizes[1], report, a);
    if (status)
        return status;
    const char field = lower(p.type[0]), symmetry = lower(p.type[1]);
    a->base = 1;
    a->pattern = field == 'p';
    a->symmetry = symmetry == 's'   ? SYMMETRIC
                  : symmetry == 'h' ? HERMITIAN
                  : symmetry == 'z' ? SKEW_SYMMETRIC
                                    : GENERAL;
    if (a->symmetry != GENERAL && a->rows != a->columns)
        return IO_FAIL(report, HOUSE_BAD_FILE, 3,
                       "the type declares a symmetry, but %zu x %zu is not square", a->rows,
                       a->columns);
    const size_t parts = a->pattern ? 0 : field == 'c' ? 2 : 1;
    const double count = p.sizes[2], total = (double)a->columns + 1 + count * (double)(1 + parts);
    if (count < 0 || total > (double)text->size)
        return IO_FAIL(report, HOUSE_BAD_FILE, 3,
                       "the file is truncated: it is too short for %zu columns and %.15g entries",
                       a->columns, count);
    if ((status = house_io_afford(report, "reading it", total * sizeof(double))))
        return status;
    double *numbers = house_io_zeros((size_t)total, sizeof *numbers);
    status = numbers ? read_matrix(&p, (size_t)count, parts, numbers, a) : io_no_memory(report);
    free(numbers);
    return status;
}
