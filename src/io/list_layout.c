/* The layout of a list of entries, from its first rows. */
#include "list.h"

#include <math.h>

typedef struct {
    list_row rows[LIST_SAMPLE];
    size_t count;
} sample;

/* What headers call the ends of an edge, the indices of an entry, and the value. */
#define SOURCES                                                                                    \
    "source|src|from|fromnodeid|node1|nodea|vertex1|id1|sourceid|startnode|fromnode|tail"
#define TARGETS                                                                                    \
    "target|dst|dest|destination|to|tonodeid|node2|nodeb|vertex2|id2|targetid|endnode|tonode|head"
#define ROWS "row|rows|rowindex|rowidx"
#define COLUMNS "col|cols|column|columns|colindex|colidx"
#define WEIGHTS "weight|weights|value|values|val|data|entry"

bool house_io_next_list_row(io_row *row, list_row *out) {
    for (out->width = 0; !out->width && next_row(row);) {
        out->start = row->cursor;
        size_t j = 0;
        for (; j < LIST_WIDTH && house_io_next_cell(row, &out->cells[j]); j++)
            out->width = length_of(out->cells[j].text) ? j + 1 : out->width;
        if (!row->ended) {
            out->width = LIST_WIDTH + 1;
            skip_rest(row);
        }
    }
    return out->width > 0;
}

bool house_io_whole_number(const io_cell *cell, int64_t *whole) {
    enum { SAFE_DIGITS = 18 };
    const char *at = cell->text.start;
    for (*whole = 0; at < cell->text.end && is_digit(*at) && at - cell->text.start < SAFE_DIGITS;)
        *whole = 10 * *whole + (*at++ - '0');
    if (at == cell->text.end)
        return at > cell->text.start;
    double value[2];
    if (house_io_cell_value(cell, '.', value) != 1 || !(fabs(value[0]) < 0x1p53))
        return false;
    *whole = (int64_t)value[0];
    return (double)*whole == value[0];
}

static bool is_whole(const list_row *row, size_t column) {
    int64_t whole;
    return column < row->width && column < LIST_WIDTH &&
           house_io_whole_number(&row->cells[column], &whole);
}

static io_kind kind_at(const list_row *row, size_t column) {
    return column < row->width && column < LIST_WIDTH ? house_io_cell_kind(&row->cells[column])
                                                      : CELL_EMPTY;
}

/* Whether the line has the delimiter within it, and not as padding or as the decimal comma of
 * "a b 0,5". */
static bool is_cut_by(const char *line, char delimiter) {
    const char *at = line + strcspn(line, (const char[]){delimiter, '\n', '\0'});
    if (*at != delimiter || at == line || at[-1] == ',' || *skip_blanks(at + 1) == '\n')
        return false;
    const char *digits = at;
    while (digits > line && is_one_of(digits[-1], "-0123456789"))
        digits--;
    return delimiter != ',' || digits == at || digits == line || !is_blank(digits[-1]) ||
           at[1 + strspn(at + 1, "0123456789eE+-")] != '\n';
}

/* The guess goes by numbers. Where ids are names, take the first delimiter that most rows have. */
static char choose_delimiter(io_cursor top, const char *end) {
    const char guess = house_io_guess_delimiter(top, end);
    size_t rows = 0, numbered = 0, cut[sizeof DELIMITERS] = {0};
    for (; house_io_find_row(&top) && top.at < end; next_line(&top), rows++) {
        io_row row = {top, guess, false};
        io_cell cell;
        numbered +=
            guess && house_io_next_cell(&row, &cell) && house_io_cell_kind(&cell) != CELL_TEXT;
        for (size_t d = 0; DELIMITERS[d]; d++)
            cut[d] += is_cut_by(top.at, DELIMITERS[d]);
    }
    for (size_t d = 0; 2 * numbered <= rows && DELIMITERS[d]; d++)
        if (2 * cut[d] > rows)
            return DELIMITERS[d];
    return guess ? guess : ' ';
}

/* Passes over case and punctuation, so that "Node_1" is "node1". */
static bool is_name(io_span name, const char *words) {
    char letters[16];
    size_t length = 0;
    for (const char *at = name.start; at < name.end && length < sizeof letters; at++)
        if (!is_one_of(*at, " _-.:"))
            letters[length++] = *at;
    return is_word((io_span){letters, letters + length}, words);
}

/* From 1, or 0. */
static size_t find_name(const list_row *row, const char *words) {
    for (size_t j = 0; j < row->width && j < LIST_WIDTH; j++)
        if (is_name(row->cells[j].text, words))
            return j + 1;
    return 0;
}

/* "i j" or "u v" may head a dense matrix as well, unless a "value" follows. */
static bool read_header(const list_row *row, list_layout *l) {
    static const char *const pairs[][2] = {
        {SOURCES, TARGETS}, {ROWS, COLUMNS}, {"i", "j"}, {"u", "v"}};
    const size_t weight = find_name(row, WEIGHTS);
    for (size_t p = 0; p < sizeof pairs / sizeof *pairs; p++) {
        const size_t from = find_name(row, pairs[p][0]), to = find_name(row, pairs[p][1]);
        if (!from || !to || (p > 1 && !weight))
            continue;
        l->from = from - 1;
        l->to = to - 1;
        l->weighted = weight > 0;
        l->weight = weight - l->weighted;
        l->edges = p == 0 || p == 3;
        return l->declared = true;
    }
    return false;
}

/* As in "# FromNodeId ToNodeId", just above the first row. */
static void read_comment(io_cursor top, const list_row *first, list_layout *l) {
    const char *comment = NULL;
    for (; top.line < first->start.line; next_line(&top))
        comment = is_one_of(*skip_blanks(top.at), "#%") ? skip_blanks(top.at) : comment;
    for (const char *delimiter = DELIMITERS; comment && !l->declared && *delimiter; delimiter++) {
        io_row row = rows_from((io_cursor){comment + strspn(comment, "#%"), 0}, *delimiter);
        list_row names;
        if (house_io_next_list_row(&row, &names) && names.start.line == 0 &&
            names.width == l->width)
            read_header(&names, l);
    }
}

/* A dictionary counts as one cell. */
static size_t width_of(const list_row *row, const list_layout *l) {
    return l->attributes && row->width > 2 ? 3 : row->width;
}

static size_t usual_width(const sample *s, const list_layout *l) {
    size_t votes[LIST_WIDTH + 2] = {0}, best = 0;
    for (size_t i = 0; i < s->count; i++) {
        const size_t width = width_of(&s->rows[i], l);
        best = ++votes[width] >= votes[best] ? width : best;
    }
    return best;
}

static bool read_sizes(const list_row *row, list_layout *l) {
    if (width_of(row, l) == l->width || row->width > 4)
        return false;
    for (size_t j = 0; j < row->width; j++) {
        int64_t size;
        if (!house_io_whole_number(&row->cells[j], &size))
            return false;
        l->sizes[j] = (double)size;
    }
    l->size_count = row->width;
    l->size_line = row->start.line;
    return true;
}

/* Text that stands where later rows have numbers. */
static bool is_title(const list_row *row, const list_row *last, const list_layout *l) {
    if (width_of(row, l) != l->width || l->width < 2)
        return kind_at(row, 0) != CELL_NUMBER;
    if (kind_at(row, 0) == CELL_NUMBER || kind_at(row, 1) == CELL_NUMBER)
        return false;
    return (is_whole(last, 0) && is_whole(last, 1)) ||
           (!l->attributes && kind_at(row, 2) == CELL_TEXT && kind_at(last, 2) == CELL_NUMBER);
}

/* "node1,node2" is an edge if "node3" follows, and so is "source,target,1". */
static bool is_edge(const list_row *row, const sample *s) {
    if (kind_at(row, 2) != CELL_EMPTY || row + 1 == s->rows + s->count)
        return kind_at(row, 2) == CELL_NUMBER;
    const io_span name = row->cells[0].text, next = row[1].cells[0].text;
    return length_of(name) > 1 && is_one_of(name.end[-1], "1Aa") &&
           length_of(next) >= length_of(name) &&
           !memcmp(name.start, next.start, length_of(name) - 1);
}

/* Returns the first row of entries. */
static size_t find_body(const sample *s, io_cursor top, list_layout *l) {
    size_t body = 0;
    while (!is_edge(&s->rows[body], s) && !read_header(&s->rows[body], l) && body + 1 < s->count &&
           width_of(&s->rows[body], l) != l->width)
        body++;
    if (l->declared) {
        l->header = s->rows[body].start;
        l->width = s->rows[body++].width;
    } else {
        body = 0;
        read_comment(top, &s->rows[0], l);
        while (body + 1 < s->count && is_title(&s->rows[body], &s->rows[s->count - 1], l))
            l->header = s->rows[body++].start;
    }
    for (size_t i = body; i-- > 0;)
        for (size_t j = 0; j < s->rows[i].width && j < 2; j++)
            if (kind_at(&s->rows[i], j) == CELL_NUMBER && s->rows[i].width >= l->width)
                l->skipped_line = s->rows[i].start.line;
    return body + (body + 1 < s->count && read_sizes(&s->rows[body], l) &&
                   (!l->declared || s->rows[body].width != s->rows[body + 1].width));
}

/* The weight is the one other column of numbers, if no name says which it is. */
static void find_weight(const list_row *row, list_layout *l) {
    const size_t next = (l->from > l->to ? l->from : l->to) + 1;
    if (l->weighted)
        return;
    l->weighted =
        l->declared ? l->width == next + 1 && kind_at(row, next) != CELL_TEXT : l->width > 2;
    l->weight = !l->weighted ? 0 : l->freedoms ? 4 : next;
}

static bool is_freedom(const list_row *row, size_t column) {
    int64_t direction;
    return row->width == 5 && is_whole(row, column) &&
           house_io_whole_number(&row->cells[column + 1], &direction) && direction >= 1 &&
           direction < FREEDOMS;
}

/* A flawed row or two must not hide a list, whose reader will name them. */
static bool study_rows(const sample *s, size_t body, bool told, list_layout *l) {
    size_t fractions = 0, freedoms = 0, weighted = 0;
    for (const list_row *row = s->rows + body; row < s->rows + s->count; row++) {
        const size_t ends[] = {l->from, l->to};
        for (size_t k = 0; k < 2; k++) {
            const io_kind kind = kind_at(row, ends[k]);
            l->named |= kind == CELL_TEXT;
            fractions += kind == CELL_NUMBER && !is_whole(row, ends[k]) &&
                         strspn(row->cells[ends[k]].text.start, "0123456789") <
                             length_of(row->cells[ends[k]].text);
        }
        freedoms += is_freedom(row, 0) && is_freedom(row, 2);
        weighted += kind_at(row, 2) != CELL_TEXT;
    }
    l->rows = s->count - body;
    l->freedoms = !l->declared && 2 * freedoms > l->rows;
    l->to = l->freedoms ? 2 : l->to;
    find_weight(&s->rows[s->count - 1], l);
    if (l->declared || l->freedoms)
        return l->width <= LIST_WIDTH;
    return l->width >= 2 && l->width <= 4 && (told || fractions == 0 || 4 * fractions < l->rows) &&
           (l->attributes || 2 * weighted > l->rows);
}

/* NetworkX writes "a b {'weight': 2.0}". */
static bool has_attributes(io_cursor top) {
    if (!house_io_find_row(&top))
        return false;
    const char *end = strchr(top.at, '\n');
    return end[-1] == '}' && memchr(top.at, '{', end - top.at);
}

bool house_io_find_list(const io_text *text, bool told, list_layout *layout) {
    const io_cursor top = {text->bytes, 1};
    *layout = (list_layout){.to = 1, .attributes = has_attributes(top)};
    const char *end = house_io_sample_end(top, LIST_SAMPLE);
    layout->delimiter = choose_delimiter(top, end);
    if (layout->attributes) { /* the character before the dictionary */
        io_cursor first = top;
        house_io_find_row(&first);
        const char *brace = strchr(first.at, '{');
        layout->delimiter = brace > first.at && is_one_of(brace[-1], DELIMITERS) ? brace[-1] : ' ';
    }
    sample s = {.count = 0};
    io_row row = rows_from(top, layout->delimiter);
    while (s.count < LIST_SAMPLE && house_io_next_list_row(&row, &s.rows[s.count]) &&
           s.rows[s.count].start.at < end)
        s.count++;
    if (s.count == 0)
        return false;
    layout->width = usual_width(&s, layout);
    const size_t body = find_body(&s, top, layout);
    if (body == s.count)
        return false;
    if (s.rows[body].start.line == layout->size_line)
        layout->size_count = 0;
    layout->body = s.rows[body].start;
    if (!study_rows(&s, body, told, layout))
        return false;
    layout->declared |= layout->attributes;
    layout->edges |= layout->attributes;
    return true;
}
