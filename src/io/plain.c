/* A table without a banner is a dense matrix or a list of entries. Its names or its shape nearly
 * always tell which. A tiny one may be either, so we read it both ways, and say which we took. */
#include "formats.h"
#include "list.h"

typedef struct {
    io_listing a;
    io_report report;
    house_status status;
} reading;

/* Traits of a list of at most LIST_SAMPLE entries. */
typedef struct {
    bool gapless, full_diagonal; /* every row occurs; and has its diagonal entry */
    bool linked;                 /* some row occurs twice */
    bool loops, zeros, mirrored;
} list_traits;

static list_traits traits_of(const io_listing *a) {
    size_t uses[2 * LIST_SAMPLE] = {0}, diagonals = 0;
    list_traits t = {.gapless = a->rows == a->columns && a->rows <= 2 * (size_t)LIST_SAMPLE};
    for (size_t e = 0; e < a->count; e++) {
        const io_place p = a->places[e];
        t.zeros |= value_at(a, e) == 0;
        diagonals += p.row == p.column;
        for (size_t k = 0; k < e; k++)
            t.mirrored |= a->places[k].row == p.column && a->places[k].column == p.row;
        if (t.gapless) {
            t.linked |= uses[p.row]++ > 0;
            t.linked |= uses[p.column]++ > 0;
        }
    }
    for (size_t i = 0; t.gapless && i < a->rows; i++)
        t.gapless = uses[i] > 0;
    t.loops = diagonals > 0;
    t.full_diagonal = t.gapless && diagonals == a->rows;
    return t;
}

static bool is_symmetric(const io_listing *dense) {
    for (size_t i = 0; i < dense->rows; i++)
        for (size_t j = 0; j < i; j++)
            if (value_at(dense, i * dense->rows + j) != conj(value_at(dense, j * dense->rows + i)))
                return false;
    return true;
}

static bool has_diagonal(const io_listing *dense) {
    for (size_t i = 0; i < dense->rows; i++)
        if (value_at(dense, i * dense->rows + i) != 0)
            return true;
    return false;
}

static bool mixes_names_and_numbers(const io_labels *labels) {
    size_t names = 0;
    for (size_t i = 0; i < labels->count; i++)
        names += labels->items[i].name.start != NULL;
    return names > 0 && names < labels->count;
}

typedef enum { DENSE, LIKELY_DENSE, LIKELY_LIST, LIST } verdict;

/* A faulty dense matrix must not slip through as a list, so that has to look like one. */
static verdict weigh_graph(bool square, const reading *dense, const reading *list) {
    const list_traits t = traits_of(&list->a);
    if (t.zeros || ((square || dense->status) && mixes_names_and_numbers(&list->a.labels)))
        return DENSE;
    if (!square)
        return LIST;
    /* An adjacency matrix seldom has a diagonal, and a list of edges is seldom symmetric. */
    if (t.loops || !has_diagonal(&dense->a))
        return DENSE;
    return dense->a.rows > 2 && is_symmetric(&dense->a) ? LIKELY_DENSE : LIKELY_LIST;
}

static verdict weigh_matrix(const list_layout *l, bool square, const reading *dense,
                            const reading *list) {
    const list_traits t = traits_of(&list->a);
    const bool sized = list->a.count < l->rows, connected = t.gapless && t.linked;
    if (t.zeros || list->a.count < 2)
        return DENSE;
    if (!square)
        return sized || t.full_diagonal || connected ? LIST : DENSE;
    const bool symmetric = is_symmetric(&dense->a), trimmed = dense->a.count != l->rows * l->width;
    if (l->weighted ? t.full_diagonal || sized : connected && !t.loops && !t.mirrored)
        return (l->weighted ? !symmetric : trimmed) ? LIKELY_LIST : LIKELY_DENSE;
    return !symmetric && connected ? LIKELY_DENSE : DENSE;
}

static verdict weigh(const list_layout *l, uint64_t flags, const reading *dense,
                     const reading *list) {
    const bool graph = flags & HOUSE_READ_LAPLACIAN;
    const bool square = !dense->status && dense->a.rows == dense->a.columns;
    if (l->declared) /* unless "from" and "to" are just two of a dense matrix's many names */
        return square && dense->a.rows > 3 && (list->status || is_symmetric(&dense->a)) ? DENSE
                                                                                        : LIST;
    /* "3 3" above three rows of three is more likely the shape of a dense matrix. */
    const bool shape = !graph && l->size_count == 2 && l->rows == l->width &&
                       l->sizes[0] == (double)l->rows && l->sizes[1] == (double)l->rows;
    if (!square && !shape && (l->rows > l->width + 1 || (l->size_count > 1 && !list->status)))
        return LIST;
    if (list->status || shape)
        return DENSE;
    const verdict v =
        graph ? weigh_graph(square, dense, list) : weigh_matrix(l, square, dense, list);
    return v == LIKELY_LIST && flags & HOUSE_READ_SYMMETRIZE ? LIKELY_DENSE : v;
}

static house_status read_both_ways(const io_text *text, const list_layout *layout,
                                   const io_request *request, io_report *report, io_listing *a) {
    reading dense = {.report = *report}, list = {.report = *report};
    dense.status = house_io_parse_grid(text, request, &dense.report, &dense.a);
    list.status = house_io_parse_list(layout, request, &list.report, &list.a);
    const verdict v = dense.status == HOUSE_OUT_OF_MEMORY ? DENSE
                      : list.status == HOUSE_OUT_OF_MEMORY
                          ? LIST
                          : weigh(layout, request->flags, &dense, &list);
    const reading *taken = v >= LIKELY_LIST ? &list : &dense;
    house_io_free_listing(v >= LIKELY_LIST ? &dense.a : &list.a);
    *a = taken->a;
    *report = taken->report;
    if (v == LIKELY_DENSE || v == LIKELY_LIST)
        house_io_warn(
            report, 0,
            "this table could be a dense matrix or a list of entries, and was read as %s; "
            "--table dense or --table list settles it",
            v == LIKELY_DENSE ? "dense" : "a list");
    return taken->status;
}

static bool is_tiny(const io_text *text, char delimiter) {
    io_row rows = rows_from((io_cursor){text->bytes, 1}, delimiter);
    list_row row;
    for (size_t count = 0; count <= LIST_SAMPLE; count++)
        if (!house_io_next_list_row(&rows, &row))
            return true;
    return false;
}

house_status house_io_parse_plain(const io_text *text, const io_request *request, io_report *report,
                                  io_listing *a) {
    const uint64_t flags = request->flags;
    list_layout layout;
    const bool may_be_list = !(flags & HOUSE_READ_DENSE) && request->goal != WANT_VECTORS &&
                             house_io_find_list(text, flags & HOUSE_READ_LIST, &layout);
    if (flags & HOUSE_READ_LIST && !may_be_list)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "this is no list of entries, whose rows are two ids and perhaps a value");
    if (flags & HOUSE_READ_LIST)
        return house_io_parse_list(&layout, request, report, a);
    /* Any two words would make an edge, so names need the word that this is a graph. */
    if (!may_be_list ||
        (layout.named && !layout.declared && !(flags & HOUSE_READ_LAPLACIAN) && !request->labels))
        return house_io_parse_grid(text, request, report, a);
    if (request->goal == WANT_SYMMETRIC)
        return is_tiny(text, layout.delimiter) ? read_both_ways(text, &layout, request, report, a)
                                               : house_io_parse_list(&layout, request, report, a);
    /* Where any shape will do, the shape says nothing. */
    if (layout.declared || layout.size_count == 3)
        return house_io_parse_list(&layout, request, report, a);
    if (layout.width == 3 && layout.rows > 4)
        house_io_warn(report, 0, "read as a dense matrix; if it lists entries, use --table list");
    return house_io_parse_grid(text, request, report, a);
}
