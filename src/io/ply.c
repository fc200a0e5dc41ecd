/* PLY, as text or in either byte order. The header lists elements and their properties; the rows
 * of each element follow in that order. We want those of "vertex". */
#include "formats.h"

#include <stdlib.h>

typedef struct {
    io_span name;
    io_type type;
    io_type length; /* the type of a list's length; size 0 if this is no list */
} property;

typedef struct {
    io_span name;
    size_t count;
    const property *properties;
    size_t width;
} ply_element;

typedef struct {
    io_cursor header, body;
    const char *end;
    bool text, big_endian;
    io_report *report;
} parser;

/* Headers are short, and may be followed by anything. */
static const char *find_in_header(const io_text *text, const char *word) {
    const char *found = strstr(text->bytes, word), *end = strstr(text->bytes, "end_header");
    return found && (!end || found <= end) ? found : NULL;
}

bool house_io_is_binary_ply(const io_text *text) {
    return is_one_of(text->bytes[3], "\r\n") && find_in_header(text, "format binary_");
}

static io_span next_word(io_cursor *cursor) {
    const char *start = skip_blanks(cursor->at);
    cursor->at = start + strcspn(start, " \t\v\r\n");
    return (io_span){start, cursor->at};
}

/* Returns the first word of the header's next line that is no comment. */
static io_span next_keyword(io_cursor *header) {
    for (;;) {
        header->at += strcspn(header->at, "\r\n");
        if (!*header->at)
            return (io_span){header->at, header->at};
        header->at += starts_with(header->at, "\r\n") ? 2 : 1;
        header->line++;
        const io_span word = next_word(header);
        if (!is_word(word, "|comment|obj_info"))
            return word;
    }
}

static house_status bad_header(const parser *p, io_span word, const char *expected) {
    return IO_FAIL(p->report, HOUSE_BAD_FILE, p->header.line,
                   "the PLY header has \"%.*s\" where it needs %s", quoted_length(word), word.start,
                   expected);
}

static house_status read_type(const parser *p, io_span word, io_type *type) {
    static const struct {
        const char *names;
        char kind, size;
    } types[] = {{"char|int8", 'i', 1},     {"uchar|uint8", 'u', 1}, {"short|int16", 'i', 2},
                 {"ushort|uint16", 'u', 2}, {"int|int32", 'i', 4},   {"uint|uint32", 'u', 4},
                 {"int64", 'i', 8},         {"uint64", 'u', 8},      {"float|float32", 'f', 4},
                 {"double|float64", 'f', 8}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (is_word(word, types[i].names)) {
            *type = (io_type){types[i].kind, (size_t)types[i].size, p->big_endian};
            return HOUSE_OK;
        }
    return bad_header(p, word, "a type, such as float");
}

static house_status read_property(parser *p, property *out) {
    io_span word = next_word(&p->header);
    *out = (property){0};
    if (is_word(word, "list")) {
        if (read_type(p, next_word(&p->header), &out->length))
            return HOUSE_BAD_FILE;
        word = next_word(&p->header);
    }
    out->name = next_word(&p->header);
    return read_type(p, word, &out->type);
}

/* Finds the format and the body, and counts the header's lines. */
static house_status open_header(parser *p) {
    io_span word = next_keyword(&p->header);
    if (!is_word(word, "format"))
        return bad_header(p, word, "\"format\"");
    word = next_word(&p->header);
    p->text = is_word(word, "ascii");
    p->big_endian = is_word(word, "binary_big_endian");
    if (!p->text && !p->big_endian && !is_word(word, "binary_little_endian"))
        return bad_header(p, word, "ascii, binary_little_endian or binary_big_endian");
    p->body = p->header;
    do
        word = next_keyword(&p->body);
    while (length_of(word) && !is_word(word, "end_header"));
    /* The body may start with a byte 10, so the header's line ends show whether that is its own. */
    const bool both = starts_with(p->header.at + strcspn(p->header.at, "\r\n"), "\r\n");
    p->body.at = skip_blanks(p->body.at);
    if (!is_one_of(*p->body.at, "\r\n"))
        return IO_FAIL(p->report, HOUSE_BAD_FILE, 0, "the PLY header is truncated");
    p->body.at += both && starts_with(p->body.at, "\r\n") ? 2 : 1;
    p->body.line++;
    return HOUSE_OK;
}

/* Reads an element's lines of the header, and the keyword after them. */
static house_status read_element(parser *p, property *properties, ply_element *e,
                                 io_span *keyword) {
    if (!is_word(*keyword, "element"))
        return bad_header(p, *keyword, "an element called vertex");
    *e = (ply_element){.name = next_word(&p->header), .properties = properties};
    const io_span word = next_word(&p->header);
    double count;
    if (house_io_number(word.start, &count) != word.end || count < 0 || count != floor(count))
        return bad_header(p, word, "a count");
    double least_bytes = 0;
    while (is_word(*keyword = next_keyword(&p->header), "property")) {
        property *next = &properties[e->width++];
        if (read_property(p, next))
            return HOUSE_BAD_FILE;
        least_bytes += p->text ? 2 : next->length.size ? next->length.size : next->type.size;
    }
    if (!is_word(*keyword, "element|end_header"))
        return bad_header(p, *keyword, "\"property\", \"element\" or \"end_header\"");
    if (!(count * least_bytes <= (double)(p->end - p->body.at)))
        return IO_FAIL(p->report, HOUSE_BAD_FILE, 0,
                       "the PLY file is truncated: it is too short for %.0f rows of \"%.*s\"",
                       count, quoted_length(e->name), e->name.start);
    e->count = e->width ? (size_t)count : 0;
    return HOUSE_OK;
}

static house_status read_value(parser *p, io_type type, double *value) {
    if (!p->text && type.size <= (size_t)(p->end - p->body.at)) {
        *value = number_at(p->body.at, type);
        p->body.at += type.size;
        return HOUSE_OK;
    }
    if (!p->text || !*p->body.at)
        return IO_FAIL(p->report, HOUSE_BAD_FILE, 0, "the PLY file is truncated");
    const char *start = skip_blanks(p->body.at), *end = house_io_number(start, value);
    if (end && (is_blank(*end) || *end == '\n')) {
        p->body.at = end;
        return HOUSE_OK;
    }
    const io_cell cell = {.text = next_word(&p->body)};
    *value = NAN;
    if (house_io_cell_kind(&cell) == CELL_MISSING)
        return HOUSE_OK;
    if (!length_of(cell.text))
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->body.line,
                       "this row has fewer numbers than the PLY header declares");
    return IO_FAIL(p->report, HOUSE_BAD_FILE, p->body.line, "\"%.*s\" is not a number",
                   quoted_length(cell.text), cell.text.start);
}

static house_status skip_list(parser *p, const property *list) {
    double length, item;
    house_status status = read_value(p, list->length, &length);
    if (!status && !(length >= 0 && length == floor(length)))
        return IO_FAIL(p->report, HOUSE_BAD_FILE, p->text ? p->body.line : 0,
                       "a list in the PLY file has length %g", length);
    for (size_t i = 0; !status && (double)i < length; i++)
        status = read_value(p, list->type, &item);
    return status;
}

/* Reads the rows into `values`, or passes over them if that is NULL. */
static house_status walk(parser *p, const ply_element *e, double *values) {
    house_status status = HOUSE_OK;
    for (size_t i = 0; !status && i < e->count; i++) {
        while (p->text && *skip_blanks(p->body.at) == '\n')
            next_line(&p->body);
        for (size_t j = 0; !status && j < e->width; j++) {
            double unused, *value = values ? &values[i * e->width + j] : &unused;
            status = e->properties[j].length.size ? skip_list(p, &e->properties[j])
                                                  : read_value(p, e->properties[j].type, value);
        }
        if (!status && p->text && *skip_blanks(p->body.at) != '\n')
            return IO_FAIL(p->report, HOUSE_BAD_FILE, p->body.line,
                           "this row has more numbers than the PLY header declares");
    }
    return status;
}

/* Binary rows without lists have one size, and are used where they lie. */
static house_status read_vertices(parser *p, const ply_element *e, io_records *records) {
    size_t stride = 0;
    bool in_place = !p->text;
    for (size_t j = 0; j < e->width; j++) {
        stride += e->properties[j].type.size;
        in_place &= !e->properties[j].length.size;
    }
    house_status status = HOUSE_OK;
    double *values = NULL;
    if (!in_place) {
        const size_t count = e->count * e->width;
        if ((status = house_io_afford(p->report, "its table", (double)count * sizeof *values)))
            return status;
        records->storage = values = house_io_zeros(count + e->width, sizeof *values);
        status = values ? walk(p, e, values) : io_no_memory(p->report);
    }
    for (size_t j = 0; !status && j < e->width; j++) {
        const property *field = &e->properties[j];
        const io_array array = in_place ? (io_array){p->body.at, e->count, stride, field->type, 0}
                               : field->length.size
                                   ? (io_array){0}
                                   : doubles_as_array(values + j, e->count, e->width);
        status = house_io_add_field(field->name, array, p->report, records);
        p->body.at += in_place && e->count ? field->type.size : 0;
    }
    if (in_place && e->count)
        p->body.at += (e->count - 1) * stride;
    records->rows = e->count;
    return status;
}

house_status house_io_ply_records(const io_text *text, const io_request *request, io_report *report,
                                  io_records *records) {
    (void)request;
    parser p = {.header = {text->bytes, 1}, .end = text->bytes + text->size, .report = report};
    house_status status = open_header(&p);
    if (status)
        return status;
    property *properties = house_io_zeros(p.body.line, sizeof *properties);
    if (!properties)
        return io_no_memory(report);
    ply_element e;
    io_span keyword = next_keyword(&p.header);
    while (!status && !(status = read_element(&p, properties, &e, &keyword)) &&
           !is_word(e.name, "vertex"))
        status = walk(&p, &e, NULL);
    if (!status)
        status = read_vertices(&p, &e, records);
    free(properties);
    if (!status && is_word(keyword, "end_header") &&
        p.body.at + strspn(p.body.at, " \t\v\r\n") < p.end)
        house_io_warn(report, 0, "skipped what follows the %zu points that the header declares",
                      records->rows);
    return status;
}
