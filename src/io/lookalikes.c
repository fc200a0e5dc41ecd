/* Tells the text formats that we do not read, and that a table's reader would take for its own. */
#include "formats.h"

#include <stdlib.h>

/* The first line that is not blank and does not start with one of `marks`. */
static const char *first_line(const io_text *text, const char *marks) {
    const char *at = text->bytes;
    for (;;) {
        at += strspn(at, " \t\v\r\n");
        if (!is_one_of(*at, marks))
            return at;
        at += strcspn(at, "\n");
    }
}

/* Letters before "OFF" announce textures, colours, normals and more dimensions. */
bool house_io_is_off(const io_text *text) {
    const char *at = first_line(text, "#");
    at += strspn(at, "STCN4n");
    return !strncmp(at, "OFF", 3) && is_one_of(*skip_blanks(at + 3), "\n#0123456789");
}

bool house_io_is_obj(const io_text *text) {
    const char *face = strstr(text->bytes, "\nf "), *vertex = strstr(text->bytes, "\nv ");
    /* A graph may have vertices called v and f, but not three numbers after them. */
    double value;
    const char *at = vertex ? vertex + 2 : NULL;
    for (int i = 0; at && i < 3; i++)
        at = house_io_number(skip_blanks(at), &value);
    return at && (face || strstr(text->bytes, "\nvn "));
}

bool house_io_is_stl(const io_text *text) {
    return starts_with(text->bytes, "solid") && strstr(text->bytes, "facet normal");
}

bool house_io_is_pcd(const io_text *text) {
    const char *at = first_line(text, "#");
    return starts_with(text->bytes, "# .PCD") ||
           ((starts_with(at, "VERSION ") || starts_with(at, "FIELDS ")) && strstr(at, "\nPOINTS "));
}

bool house_io_is_dimacs(const io_text *text) {
    const char *at = first_line(text, "c");
    return starts_with(at, "p edge ") || starts_with(at, "p sp ") || starts_with(at, "p col ");
}

bool house_io_is_pajek(const io_text *text) {
    const char *at = first_line(text, "%");
    return starts_with(at, "*vertices") || starts_with(at, "*network");
}

bool house_io_is_gml(const io_text *text) {
    const char *at = first_line(text, "#CV"); /* past Creator and Version */
    return starts_with(at, "graph") && at[5 + strspn(at + 5, " \t\n")] == '[';
}

/* Reads a whole number, unless the line has no more. */
static bool next_whole(const char **at, uint64_t *whole) {
    const char *start = *at = skip_blanks(*at);
    for (*whole = 0; is_digit(**at); ++*at)
        *whole = 10 * *whole + (uint64_t)(**at - '0');
    return *at > start;
}

static uint64_t fingerprint(uint64_t from, uint64_t to) {
    const uint64_t mixed = (from << 32 ^ to) * UINT64_C(0x9e3779b97f4a7c15);
    return (mixed ^ mixed >> 31) * mixed;
}

/* "n m [format [weights]]", and then the neighbours of each vertex on a line of their own. Every
 * edge is listed from both ends, so the fingerprints cancel, which no table does by chance. */
bool house_io_is_metis(const io_text *text) {
    const char *at = first_line(text, "%");
    uint64_t n, edges, format, weights, vertex = 0, ends = 0, balance = 0, number;
    if (!next_whole(&at, &n) || !next_whole(&at, &edges) || edges == 0)
        return false;
    next_whole(&at, &format);
    if (!next_whole(&at, &weights))
        weights = 1;
    /* The format's three digits announce sizes and weights of vertices, and weights of edges. */
    const uint64_t leading = format / 100 + (format / 10 % 10 ? weights : 0);
    while (*at == '\n' && *++at) {
        if (*at == '%') {
            at = strchr(at, '\n');
            continue;
        }
        vertex++;
        for (uint64_t i = 0; next_whole(&at, &number); i++) {
            if (i < leading || (format % 10 && (i - leading) % 2))
                continue;
            if (vertex > n || number < 1 || number > n || number == vertex)
                return false;
            balance += fingerprint(vertex, number) - fingerprint(number, vertex);
            ends++;
        }
    }
    return !*at && ends == 2 * edges && balance == 0;
}
