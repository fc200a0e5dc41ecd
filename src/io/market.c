/* Matrix Market: a banner, comments, a line of sizes, and an entry on each line. */
#include "formats.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    io_cursor cursor;
    io_report *report;
    size_t promised; /* entries */
    bool coordinate;
    bool vector;    /* one size and one index, where a matrix has two */
    bool any_order; /* an array may have several entries on a line */
} parser;

static bool ends_line(char c) { return c == '\n' || c == '%' || c == '#'; }

/* Moves to the next line that holds more than a comment or a code fence. */
static inline bool find_content(io_cursor *cursor) {
    for (;; next_line(cursor)) {
        cursor->at = skip_blanks(cursor->at);
        if (!ends_line(*cursor->at) && *cursor->at != '`')
            return *cursor->at != '\0';
    }
}

static io_span word_at(const char *at) {
    at = skip_blanks(at);
    return (io_span){at, at + strcspn(at, " \t\v\n")};
}

/* Comments may come before the banner. */
static bool find_banner(const io_text *text, io_cursor *cursor) {
    for (*cursor = (io_cursor){text->bytes, 1};; next_line(cursor)) {
        const char *at = skip_blanks(cursor->at), *name = skip_blanks(at + strspn(at, "%"));
        if (starts_with(name, "MatrixMarket")) {
            cursor->at = name + strlen("MatrixMarket");
            return true;
        }
        if (!ends_line(*at) && *at != '`')
            return false;
    }
}

bool house_io_is_market(const io_text *text) {
    io_cursor cursor;
    if (find_banner(text, &cursor))
        return true;
    /* A damaged banner is reported as such, and not taken for a comment above a table. */
    const io_span first = word_at(text->bytes);
    for (io_span word = first; *first.start == '%' && word.start < word.end;) {
        const io_span next = word_at(word.end);
        if (is_word(word, "matrix") && is_word(next, "coordinate|array"))
            return true;
        word = next;
    }
    return false;
}

static house_status banner_word(parser *p, const char *role, const char *choices, io_span *word) {
    *word = word_at(p->cursor.at);
    p->cursor.at = word->end;
    if (is_word(*word, choices))
        return HOUSE_OK;
    return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line,
                   "the banner's %s is \"%.*s\", and must be one of %s", role, quoted_length(*word),
                   word->start, choices);
}

static house_status read_banner(const io_text *text, parser *p, io_listing *a) {
    if (!find_banner(text, &p->cursor))
        return IO_FAIL(p->report, HOUSE_BAD_FILE, 1, "the banner must begin with %%%%MatrixMarket");
    io_span object, format, field, symmetry;
    if (banner_word(p, "object", "matrix|vector", &object) ||
        banner_word(p, "format", "coordinate|array", &format))
        return HOUSE_BAD_FILE;
    p->vector = is_word(object, "vector");
    p->coordinate = is_word(format, "coordinate");
    const char *fields = "pattern|real|double|float|integer|unsigned-integer|complex";
    if (banner_word(p, "field", p->coordinate ? fields : strchr(fields, '|') + 1, &field))
        return HOUSE_BAD_FILE;
    a->parts = is_word(field, "complex") ? 2 : 1;
    a->pattern = is_word(field, "pattern");
    if (!ends_line(*skip_blanks(p->cursor.at))) {
        if (banner_word(p, "symmetry", "general|symmetric|skew-symmetric|hermitian", &symmetry))
            return HOUSE_BAD_FILE;
        a->symmetry = is_word(symmetry, "general")     ? GENERAL
                      : is_word(symmetry, "symmetric") ? SYMMETRIC
                      : is_word(symmetry, "hermitian") ? HERMITIAN
                                                       : SKEW_SYMMETRIC;
    }
    next_line(&p->cursor);
    return HOUSE_OK;
}

static house_status bad_number(parser *p, const char *role, bool overflowed) {
    const io_span word = word_at(p->cursor.at);
    const char *bare = word.start + is_one_of(*word.start, "+-");
    if (ends_line(*word.start))
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line, "the %s is missing", role);
    const bool special = starts_with(bare, "nan") || starts_with(bare, "inf");
    const char *fault = overflowed ? "is out of range for double precision"
                        : special  ? "is not finite"
                        : memchr(word.start, ',', word.end - word.start)
                            ? "has a comma; Matrix Market uses blanks and decimal points"
                            : "is not a number";
    return IO_FAIL(p->report, overflowed || special ? HOUSE_NOT_FINITE : HOUSE_BAD_FILE,
                   p->cursor.line, "the %s \"%.*s\" %s", role, quoted_length(word), word.start,
                   fault);
}

static inline house_status read_number(parser *p, const char *role, double *value) {
    const char *end = house_io_number(p->cursor.at, value);
    if (!end || !(is_blank(*end) || ends_line(*end)))
        return bad_number(p, role, false);
    if (isinf(*value))
        return bad_number(p, role, true);
    p->cursor.at = skip_blanks(end);
    return HOUSE_OK;
}

/* Takes 3.0e+00 too, which is how a program that saves a table of doubles writes an index. */
static house_status read_whole(parser *p, const char *role, size_t least, size_t most,
                               size_t *whole) {
    double value;
    const house_status status = read_number(p, role, &value);
    if (status)
        return status;
    if (value >= (double)least && value <= (double)most) {
        *whole = (int32_t)value;
        if ((int32_t)value == value)
            return HOUSE_OK;
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line,
                       "the %s %.15g is not a whole number", role, value);
    }
    const bool past_limit = least == 0 && value > 0;
    return IO_FAIL(p->report, past_limit ? HOUSE_TOO_LARGE : HOUSE_BAD_FILE, p->cursor.line,
                   "the %s %.15g is out of range: %s %zu to %zu", role, value,
                   past_limit ? "too large for the limit of" : "it must be from", least, most);
}

/* Keeps the index loop quick: most indices are plain digits and one blank. */
static inline house_status read_index(parser *p, const char *role, size_t most, int32_t *index) {
    const char *at = p->cursor.at;
    size_t whole = 0;
    for (; is_digit(*at) && whole <= most; at++)
        whole = 10 * whole + (*at - '0');
    house_status status = HOUSE_OK;
    if (whole >= 1 && whole <= most && (is_blank(*at) || *at == '\n'))
        p->cursor.at = skip_blanks(at);
    else
        status = read_whole(p, role, 1, most, &whole);
    *index = (int32_t)(whole - 1);
    return status;
}

static house_status finish_line(parser *p, const char *cause) {
    if (ends_line(*p->cursor.at))
        return HOUSE_OK;
    const io_span word = word_at(p->cursor.at);
    return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line, "\"%.*s\" is one item too many %s",
                   quoted_length(word), word.start, cause);
}

static house_status read_sizes(parser *p, io_listing *a) {
    if (!find_content(&p->cursor))
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line - 1,
                       "the file is truncated before its line of sizes");
    a->columns = 1;
    house_status status = read_whole(p, "number of rows", 0, MOST_ROWS, &a->rows);
    if (!status && !p->vector)
        status = read_whole(p, "number of columns", 0, MOST_ROWS, &a->columns);
    a->count = a->rows * a->columns;
    if (!status && p->coordinate)
        status = read_whole(p, "number of entries", 0, MOST_ENTRIES, &a->count);
    if (!status && a->symmetry != GENERAL && a->rows != a->columns)
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line,
                       "the banner declares a symmetry, but %zu x %zu is not square", a->rows,
                       a->columns);
    return status ? status : finish_line(p, "for the line of sizes");
}

static inline house_status read_entry(parser *p, size_t e, io_listing *a) {
    house_status status = HOUSE_OK;
    if (a->places) {
        io_place *place = &a->places[e];
        *place = (io_place){.line = (uint32_t)p->cursor.line};
        status = read_index(p, "row index", a->rows, &place->row);
        if (!status && !p->vector)
            status = read_index(p, "column index", a->columns, &place->column);
    }
    if (a->pattern)
        a->values[e] = 1;
    for (size_t part = 0; !status && !a->pattern && part < a->parts; part++)
        status = read_number(p, part ? "imaginary part" : "value", &a->values[e * a->parts + part]);
    if (status || p->any_order)
        return status;
    return finish_line(p, p->coordinate ? "for an entry of the banner's field"
                                        : "for an array, which lists one entry on each line");
}

/* The entries of an array that lists only what its symmetry does not imply. */
static size_t triangle_size(const io_listing *a) {
    return a->rows * (a->rows + 1) / 2 - (a->symmetry == SKEW_SYMMETRIC ? a->rows : 0);
}

/* Spreads a packed lower triangle over its square, from the back, so in place; and mirrors it. */
static void unpack(io_listing *a) {
    const size_t n = a->rows, size = a->parts * sizeof(double),
                 skew = a->symmetry == SKEW_SYMMETRIC;
    size_t packed = triangle_size(a);
    for (size_t j = n; j-- > 0;) {
        packed -= n - j - skew;
        memmove(a->values + (j * n + j + skew) * a->parts, a->values + packed * a->parts,
                (n - j - skew) * size);
        if (skew)
            set_value(a, j * n + j, 0);
    }
#pragma omp parallel for schedule(dynamic) if (house_io_shares(a->count * size) > 1)
    for (size_t top = 0; top < n; top += ROWS_IN_CACHE)
        for (size_t j = 0; j < n && j < top + ROWS_IN_CACHE; j++)
            for (size_t i = top > j ? top : j + 1; i < n && i < top + ROWS_IN_CACHE; i++)
                set_value(a, i * n + j, image(a->symmetry, value_at(a, j * n + i)));
    mark_mirrored(a);
}

/* Reads the entries that start before `end` into the slots from *e on, which stop at `room`. */
static house_status read_span(parser *p, const char *end, size_t room, io_listing *a, size_t *e) {
    house_status status = HOUSE_OK;
    for (; !status && find_content(&p->cursor) && p->cursor.at < end; ++*e) {
        if (*e == room)
            return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line,
                           "more entries than the %zu that the header declares", p->promised);
        status = read_entry(p, *e, a);
    }
    return status;
}

/* The body in parts, each with the number of lines before it. */
typedef struct {
    io_span spans[MOST_PARTS];
    size_t lines[MOST_PARTS + 1];
    int count;
} partition;

static void divide(io_span body, partition *parts) {
    parts->count = house_io_cut(body, parts->spans);
    parts->lines[0] = 0;
#pragma omp parallel for if (parts->count > 1)
    for (int i = 0; i < parts->count; i++)
        parts->lines[i + 1] = house_io_count_lines(parts->spans[i]);
    for (int i = 0; i < parts->count; i++)
        parts->lines[i + 1] += parts->lines[i];
}

/* Each part gets a slot for each of its lines, and the gaps that comments leave are closed
 * afterwards. Returns the number of entries, or SIZE_MAX after any fault. */
static size_t read_in_parts(const parser *p, const partition *parts, io_listing *a) {
    size_t counts[MOST_PARTS], total = 0;
#pragma omp parallel for schedule(dynamic) if (parts->count > 1)
    for (int i = 0; i < parts->count; i++) {
        io_report unheard = {.name = ""};
        parser own = *p;
        own.report = &unheard;
        own.cursor = (io_cursor){parts->spans[i].start, p->cursor.line + parts->lines[i]};
        size_t e = parts->lines[i];
        const house_status status =
            read_span(&own, parts->spans[i].end, parts->lines[i + 1], a, &e);
        counts[i] = status ? SIZE_MAX : e - parts->lines[i];
    }
    for (int i = 0; i < parts->count; total += counts[i++]) {
        const size_t first = parts->lines[i];
        if (counts[i] == SIZE_MAX)
            return SIZE_MAX;
        if (total == first)
            continue;
        memmove(a->values + total * a->parts, a->values + first * a->parts,
                counts[i] * a->parts * sizeof(double));
        if (a->places)
            memmove(a->places + total, a->places + first, counts[i] * sizeof(io_place));
    }
    return total;
}

static house_status read_entries(parser *p, const io_text *text, io_listing *a) {
    const bool packed = !p->coordinate && a->symmetry != GENERAL;
    const size_t promised = p->promised = packed ? triangle_size(a) : a->count;
    /* An entry takes two bytes of text or more, so a false promise costs no memory. */
    const size_t room = promised <= text->size / 2 ? a->count : text->size / 2;
    const char *end = text->bytes + text->size;
    partition parts;
    next_line(&p->cursor);
    divide((io_span){p->cursor.at, end}, &parts);
    const size_t lines = parts.lines[parts.count];
    const bool line_each = lines >= promised && lines / 2 <= room && lines <= MOST_ENTRIES;
    house_status status =
        house_io_make_room(line_each && lines > room ? lines : room, p->coordinate, p->report, a);
    if (status)
        return status;

    /* Whatever is unusual is read again from the top, which finds the first fault. */
    size_t e = line_each ? read_in_parts(p, &parts, a) : SIZE_MAX;
    if (e != promised && e != a->count) {
        e = 0;
        status = read_span(p, end, room, a, &e);
    }
    if (!status && e != promised && e != a->count)
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->cursor.line - 1,
                       "the file %s %zu entries, but its header declares %zu",
                       e < promised ? "is truncated: it ends after" : "has", e, promised);
    if (!status && packed && e == promised)
        unpack(a);
    a->place_count = p->coordinate ? e : 0;
    return status;
}

house_status house_io_parse_market(const io_text *text, const io_request *request,
                                   io_report *report, io_listing *a) {
    parser p = {.report = report};
    a->base = 1;
    house_status status = read_banner(text, &p, a);
    if (!status)
        status = read_sizes(&p, a);
    if (status)
        return status;
    /* Several entries on a line of an array may be a row or a column. Often it makes no odds. */
    p.any_order = !p.coordinate && a->parts == 1 && a->symmetry == GENERAL &&
                  (request->goal == WANT_SYMMETRIC || a->rows == 1 || a->columns == 1);
    return read_entries(&p, text, a);
}
