/* Finds fields by name in a line that may be a header. */
#include "columns.h"

#include <ctype.h>

const field_set point_fields = {
    3, "x y z", {"x|easting|east", "y|northing|north", "z|elevation|elev|height|altitude|alt"}};

const field_set tensor_fields = {6,
                                 "xx xy xz yy yz zz",
                                 {"xx|11|sx|ex|sigmax", "xy|yx|12|21", "xz|zx|13|31",
                                  "yy|22|sy|ey|sigmay", "yz|zy|23|32", "zz|33|sz|ez|sigmaz"}};

#define AXES(x, y, z)                                                                              \
    {                                                                                              \
        6, "xx xy xz yy yz zz", { x x, x y "|" y x, x z "|" z x, y y, y z "|" z y, z z }           \
    }

/* Velocities; spherical and cylindrical axes; north, east and down or up; indices from 0. */
const field_set other_tensor_fields[] = {
    AXES("u", "v", "w"), AXES("r", "t", "p"), AXES("r", "t", "f"), AXES("r", "t", "z"),
    AXES("n", "e", "d"), AXES("e", "n", "u"), AXES("0", "1", "2"), {0}};

static bool same(const char *at, const char *end, io_span spelling) {
    return end - at == spelling.end - spelling.start && same_letters(at, spelling.start, end - at);
}

static io_span without_unit(io_span name) {
    for (const char *at = name.start + 1; at < name.end; at++)
        if (*at == '(' || *at == '[')
            name.end = at;
    while (name.end > name.start && is_blank(name.end[-1]))
        name.end--;
    return name;
}

/* Words are parted by punctuation, or by a capital as in "posX". */
static bool continues_word(unsigned char before, unsigned char c) {
    return isalnum(before) && isalnum(c) && !(islower(before) && isupper(c));
}

static bool has_word(io_span name, io_span spelling) {
    for (const char *at = name.start, *end; at < name.end; at = end) {
        for (end = at + 1; end < name.end && continues_word(end[-1], *end);)
            end++;
        if (same(at, end, spelling))
            return true;
    }
    return false;
}

/* Passes over punctuation, so that "sigma_x" ends with "sigmax". "index" is no x. */
static bool ends_with(io_span name, io_span spelling) {
    if (spelling.end - spelling.start == 1 && name.end - name.start > 4)
        return false;
    while (spelling.end > spelling.start && name.end > name.start) {
        const unsigned char c = *--name.end;
        if (isalnum(c) && tolower(c) != *--spelling.end)
            return false;
    }
    return spelling.end == spelling.start;
}

/* The place of the first spelling that matches, from 1; or 0. */
static size_t rank_of(io_span name, const char *spellings, looseness how) {
    const io_span bare = without_unit(name);
    for (size_t rank = 1; *spellings; rank++) {
        const io_span spelling = {spellings, spellings + strcspn(spellings, "|")};
        if (same(name.start, name.end, spelling) || same(bare.start, bare.end, spelling) ||
            (how >= MATCH_WORD && has_word(bare, spelling)) ||
            (how >= MATCH_ENDING && ends_with(bare, spelling)))
            return rank;
        spellings = spelling.end + (*spelling.end == '|');
    }
    return 0;
}

name_match match_names(io_cursor line, char delimiter, const field_set *fields, looseness how) {
    enum { LONGEST_NAME = 1 << 12 };
    name_match m = {0};
    size_t best[MOST_FIELDS] = {0};
    bool tied[MOST_FIELDS] = {0};
    const char *marks = skip_blanks(line.at);
    if (is_one_of(*marks, "#%/") && (marks[1] != delimiter || delimiter == ' '))
        line.at = marks + strspn(marks, "#%/");
    io_row row = {line, delimiter, false};
    io_cell cell;
    for (size_t place = 1; place <= MOST_COLUMNS && house_io_next_cell(&row, &cell); place++) {
        /* Between blanks, a unit or a lead-in such as "columns:" is no column of its own. */
        if (delimiter == ' ' && cell.text.start < cell.text.end &&
            (*cell.text.start == '(' || cell.text.end[-1] == ':' ||
             (cell.text.start > marks && cell.text.start[-1] == '[' && place > 1))) {
            place--;
            continue;
        }
        if (length_of(cell.text) > LONGEST_NAME)
            break;
        m.names = cell.text.start < cell.text.end ? place : m.names;
        for (size_t f = 0; f < fields->count; f++) {
            const size_t rank = rank_of(cell.text, fields->spellings[f], how);
            m.mirrored |= fields->count == MOST_FIELDS && rank && best[f] && rank != best[f];
            if (rank == 0 || (best[f] && rank > best[f]))
                continue;
            m.found += best[f] == 0;
            tied[f] = rank == best[f];
            best[f] = rank;
            m.place[f] = place;
        }
    }
    for (size_t f = 0; f < fields->count; f++)
        m.twice |= tied[f];
    return m;
}

bool parse_order(const char *names, size_t order[MOST_FIELDS]) {
    enum { LONGEST = 200 };
    char line[LONGEST + TEXT_PADDING] = "";
    const size_t length = strlen(names);
    if (length >= LONGEST || strchr(names, '\n'))
        return false;
    memcpy(line, names, length + 1);
    line[length] = '\n';
    for (const field_set *fields = &tensor_fields; fields->count;
         fields = fields == &tensor_fields ? other_tensor_fields : fields + 1) {
        const name_match m = match_names((io_cursor){line, 1}, ',', fields, MATCH_WHOLE);
        if (m.found < MOST_FIELDS || m.names > MOST_FIELDS)
            continue;
        for (size_t f = 0; f < MOST_FIELDS; f++)
            order[m.place[f] - 1] = f + 1;
        return true;
    }
    return false;
}
