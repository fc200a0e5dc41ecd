/* Chooses columns: by --columns, else by their names, else by position where that is safe. */
#include "columns.h"

#include <stdlib.h>

#define ADVICE "; choose them with --columns"

typedef struct {
    io_table *table;
    const field_set *fields;
    bool ordered; /* by --order */
    io_report *report;
    size_t data[MOST_FIELDS + 1]; /* the first columns of numbers, labels aside */
    size_t data_count;
} chooser;

/* What a line above the table says about the fields. */
typedef struct {
    name_match match;
    size_t line;
    bool aligned; /* its names stand over the columns one for one */
} heading;

static void find_data(chooser *c) {
    const io_table *t = c->table;
    size_t numeric = 0;
    for (size_t j = 0; j < t->width; j++)
        numeric += is_numeric(&t->columns[j]);
    for (size_t j = 0; j < t->width; j++) {
        const bool label =
            j == t->first && t->labelled &&
            (t->columns[j].name.start != t->columns[j].name.end || numeric > c->fields->count);
        if (!is_numeric(&t->columns[j]) || label)
            continue;
        if (c->data_count <= MOST_FIELDS)
            c->data[c->data_count] = j;
        c->data_count++;
    }
}

static heading read_heading(const io_table *t, io_cursor line, char delimiter,
                            const field_set *fields, looseness how) {
    heading h = {match_names(line, delimiter, fields, how), line.line, false};
    const size_t names = h.match.names;
    const bool shifted = names + 1 == t->width && t->labelled && line.line == t->header.line &&
                         !t->columns[0].name.start;
    h.aligned = shifted || (names >= t->reach && names <= t->width);
    for (size_t f = 0; f < fields->count; f++)
        h.match.place[f] += shifted && h.match.place[f];
    return h;
}

/* A title may hold a name or two by chance, or x, y and z strewn among other words. */
static bool is_credible(const heading *h, const field_set *fields, char delimiter, looseness how) {
    const name_match *m = &h->match;
    if (m->found < fields->count)
        return h->aligned && (m->found > 1 || (delimiter != ' ' && how != MATCH_ENDING));
    size_t first = SIZE_MAX, last = 0;
    for (size_t f = 0; f < fields->count; f++) {
        first = m->place[f] < first ? m->place[f] : first;
        last = m->place[f] > last ? m->place[f] : last;
    }
    return h->aligned || fields->count > 3 || last - first + 1 == fields->count;
}

static bool is_better(const heading *a, const heading *b) {
    if (a->match.found != b->match.found)
        return a->match.found > b->match.found;
    return a->aligned != b->aligned ? a->aligned : b->match.twice && !a->match.twice;
}

/* The line that names the most fields. A comment may have a delimiter of its own. */
static heading find_heading(const io_table *t, const field_set *fields, looseness loosest) {
    heading best = {0};
    for (looseness how = MATCH_WHOLE; how <= loosest; how++)
        for (size_t i = 0; i < t->above_count; i++)
            for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
                const heading h = read_heading(t, t->above[i], *delimiter, fields, how);
                if (is_credible(&h, fields, *delimiter, how) && is_better(&h, &best))
                    best = h;
            }
    return best;
}

/* A tensor's axes go by other letters if more of those are found, and too many for chance. */
static heading find_any_heading(const io_table *t, const field_set *fields) {
    heading best = find_heading(t, fields, MATCH_ENDING);
    for (const field_set *other = other_tensor_fields;
         other->count == fields->count && best.match.found < fields->count; other++) {
        const heading h = find_heading(t, other, MATCH_ENDING);
        best = h.match.found > best.match.found && h.match.found >= 3 ? h : best;
    }
    return best;
}

static house_status give_slot(const chooser *c, size_t column, size_t field) {
    if (column >= c->table->width)
        return IO_FAIL(c->report, HOUSE_BAD_FILE, c->table->body.line,
                       "there is no column %zu: rows have %zu", column + 1, c->table->width);
    if (c->table->columns[column].slot)
        return IO_FAIL(c->report, HOUSE_BAD_FILE, 0, "column %zu is chosen twice", column + 1);
    c->table->columns[column].slot = field + 1;
    return HOUSE_OK;
}

static house_status find_named(const chooser *c, const char *name, size_t *column) {
    const field_set one = {1, name, {name}};
    const heading h = find_heading(c->table, &one, MATCH_WHOLE);
    *column = h.match.place[0] - 1;
    if (h.match.found && h.aligned && !h.match.twice)
        return HOUSE_OK;
    return IO_FAIL(c->report, HOUSE_BAD_FILE, h.line ? h.line : c->table->header.line,
                   "%s \"%s\"; --columns also takes numbers, from 1",
                   h.match.found ? "cannot tell which column is named" : "no column is named",
                   name);
}

static house_status choose_as_told(const chooser *c, const char *choice) {
    size_t given = 1;
    for (const char *at = choice; *at; at++)
        given += *at == ',';
    if (given != c->fields->count)
        return IO_FAIL(c->report, HOUSE_BAD_ARGUMENT, 0,
                       "--columns takes %zu names or numbers, for %s, with commas between them",
                       c->fields->count, c->fields->list);
    house_status status = HOUSE_OK;
    for (size_t f = 0; !status && f < given; f++) {
        char name[256] = "", *end;
        choice = skip_blanks(choice);
        const size_t length = strcspn(choice, ",");
        memcpy(name, choice, length < sizeof name ? length : sizeof name - 1);
        choice += length + (choice[length] == ',');
        size_t column = strtoul(name, &end, 10) - 1;
        if (*end || !is_digit(*name))
            status = find_named(c, name, &column);
        else if (column == SIZE_MAX)
            status = IO_FAIL(c->report, HOUSE_BAD_ARGUMENT, 0, "--columns counts from 1");
        status = status ? status : give_slot(c, column, f);
    }
    return status;
}

static house_status choose_by_name(const chooser *c, const heading *h) {
    const size_t count = c->fields->count;
    if (h->match.twice)
        return IO_FAIL(c->report, HOUSE_BAD_FILE, h->line,
                       "ambiguous: more than one set of columns could be %s" ADVICE,
                       c->fields->list);
    if (h->match.mirrored)
        house_io_warn(c->report, h->line,
                      "tensors are taken as symmetric: yx, zx and zy are unused");
    /* Names that do not line up with the columns, as in "Point ID X Y Z", still give an order. */
    const size_t skipped = c->data_count == count + 1 && c->table->counting && !c->table->labelled;
    if (!h->aligned && c->data_count - skipped != count)
        return IO_FAIL(c->report, HOUSE_BAD_FILE, h->line,
                       "this line has %zu names, but rows have %zu columns%s, so it is unclear "
                       "which are %s" ADVICE,
                       h->match.names, c->table->width,
                       c->table->delimiter == ',' ? " (do numbers hold unquoted commas?)" : "",
                       c->fields->list);
    house_status status = HOUSE_OK;
    bool reordered = false;
    for (size_t f = 0; !status && f < count; f++) {
        size_t rank = 0;
        for (size_t g = 0; g < count; g++)
            rank += h->match.place[g] < h->match.place[f];
        reordered |= rank != f;
        status = give_slot(c, h->aligned ? h->match.place[f] - 1 : c->data[skipped + rank], f);
    }
    if (reordered && !h->aligned)
        house_io_warn(c->report, h->line, "took the order of %s from this line", c->fields->list);
    return status;
}

static house_status choose_by_position(const chooser *c, const heading *h) {
    const io_table *t = c->table;
    const size_t count = c->fields->count;
    const char *list = c->fields->list;
    const bool named = t->names >= t->reach - t->labelled && t->names <= t->width;
    if (c->data_count < count)
        return IO_FAIL(c->report, HOUSE_BAD_FILE, t->body.line,
                       "%s need %zu columns of numbers, and there are %zu", list, count,
                       c->data_count);
    for (size_t f = 0; f < count && !c->ordered; f++)
        if (h->match.place[f] && h->match.place[f] - 1 != c->data[f])
            return IO_FAIL(c->report, HOUSE_BAD_FILE, h->line,
                           "only %zu of the columns %s are found by name" ADVICE, h->match.found,
                           list);
    /* Six of nine numbers are more likely a full tensor, or a position and a tensor. */
    const char *doubt = named                             ? "their names do not tell"
                        : t->counting && !t->labelled     ? "the first may be an index"
                        : count > 3 && c->data_count >= 9 ? "they have no names"
                                                          : NULL;
    if (c->data_count > count && doubt)
        return IO_FAIL(c->report, HOUSE_BAD_FILE, named ? t->header.line : t->body.line,
                       "ambiguous: which of the %zu columns of numbers are %s? (%s)" ADVICE,
                       c->data_count, list, doubt);
    if (c->data_count > count)
        house_io_warn(c->report, 0, "took the first %zu columns of numbers as %s; see --columns",
                      count, list);
    if (count == MOST_FIELDS && !c->ordered && h->match.found < count)
        house_io_warn(c->report, 0,
                      "no names give the order of the components, so it is taken as %s; for "
                      "another, use --order, as in --order xx,yy,zz,xy,yz,xz",
                      list);
    house_status status = HOUSE_OK;
    for (size_t f = 0; !status && f < count; f++)
        status = give_slot(c, c->data[f], f);
    return status;
}

/* "x y z", with more columns or with prose after it, says what position says. Between commas, or
 * one name short, it is rather a sign of decimal commas or of row names. */
static bool restates_position(const chooser *c, const heading *h) {
    const io_table *t = c->table;
    for (size_t f = 0; f < c->fields->count; f++)
        if (h->match.place[f] != f + 1 || c->data[f] != f)
            return false;
    return !h->aligned &&
           (h->match.names > t->width || (t->delimiter != ',' && h->match.names + 1 < t->width));
}

/* --order says what the chosen columns hold: as --columns lists them, or else from left to right.
 */
static void apply_order(const selection *wanted, const heading *h, const chooser *c) {
    bool changed = false;
    for (size_t j = 0, rank = 0; j < c->table->width; j++) {
        size_t *slot = &c->table->columns[j].slot;
        if (!*slot)
            continue;
        const size_t field = wanted->order[wanted->columns ? *slot - 1 : rank++];
        changed |= field != *slot;
        *slot = field;
    }
    if (changed && !wanted->columns && h->match.found == c->fields->count)
        house_io_warn(c->report, h->line, "followed --order, though these names give another");
}

house_status choose_columns(const selection *wanted, io_report *report, io_table *table) {
    chooser c = {table, wanted->fields, wanted->order[0] != 0, .report = report};
    find_data(&c);
    const heading h = find_any_heading(table, c.fields);
    const bool by_name = h.match.found == c.fields->count && !restates_position(&c, &h);
    const house_status status = wanted->columns ? choose_as_told(&c, wanted->columns)
                                : by_name       ? choose_by_name(&c, &h)
                                                : choose_by_position(&c, &h);
    if (!status && c.ordered)
        apply_order(wanted, &h, &c);
    return status;
}
