/* Threads take a large front's columns in turns, a band at a time. */
#include "factor/assemble.h"

#include "base/pack.h"

enum { BAND = 16 };

typedef struct {
    const ldl_front *front;
    int parts;
    size_t rows;
    scalar *packed;
} transfer;

static bool is_mine(const transfer *t, house_turn turn, size_t column) {
    return t->parts == 1 || column / BAND % (size_t)t->parts == (size_t)turn.part;
}

static inline void share(const ldl_crew *crew, size_t entries, house_loop_body *body, transfer t) {
    const double cycles = (double)entries * PARTS, if_pages_are_new = 8;
    t.parts = crew_parts(crew, cycles);
    crew_share(crew, t.parts, if_pages_are_new * cycles, body, &t);
}

static void clear(const void *context, house_turn turn) {
    enum { SMALL = 64 }; /* rows, up to which one call for the square is quickest */
    const transfer *t = context;
    const size_t rows = t->front->rows, ld = t->front->ld;
    if (rows <= SMALL) {
        memset(t->front->a, 0, rows * ld * sizeof(scalar));
        return;
    }
    for (size_t j = 0; j < rows; j++) {
        const size_t first = j > SLACK ? j - SLACK : 0;
        if (is_mine(t, turn, j))
            memset(t->front->a + j * ld + first, 0, (rows + PADDING - first) * sizeof(scalar));
    }
}

void front_begin(const ldl_front *front, const ldl_crew *crew, const ldl_tree *tree,
                 const ldl_node *node, const scalar *values, const double *scales,
                 const int32_t *place) {
    share(crew, front->rows * front->rows / 2, clear, (transfer){.front = front});
    memset(front->gathered, 0, front->ld * sizeof(scalar));
    for (int32_t j = node->first; j < node->first + node->pivots; j++) {
        scalar *column = front->a + (size_t)place[j] * front->ld;
        for (int32_t at = tree->column_starts[j]; at < tree->column_starts[j + 1]; at++) {
            const ldl_entry entry = tree->entries[at];
            prefetch_value(tree, at, values, sizeof(scalar));
            const scalar value = values[entry.source] * scales[entry.row] * scales[j];
            column[place[entry.row]] = entry.mirrored ? conjugate(value) : value;
        }
    }
}

static void add(const void *context, house_turn turn) {
    enum { RUN = 4 };
    const transfer *t = context;
    const size_t rows = t->rows;
    const int32_t *places = labels_of_remainder(t->packed, rows);
    const scalar *from = t->packed;
    for (size_t j = 0; j < rows; from += rows - ++j) {
        if (!is_mine(t, turn, (size_t)places[j]))
            continue;
        scalar *column = t->front->a + (size_t)places[j] * t->front->ld;
        /* Most rows of a large child are neighbours in its parent too, and go a vector at a time.
         */
        size_t i = j;
        for (; (rows - i) % RUN != 0; i++)
            column[places[i]] += from[i];
        for (; i < rows; i += RUN)
            if (places[i + RUN - 1] == places[i] + RUN - 1) {
                scalar *to = column + places[i];
                for (size_t k = 0; k < RUN; k += PACK_SCALARS)
                    store(to + k, load(to + k) + load(from + i + k));
            } else {
                for (size_t k = i; k < i + RUN; k++)
                    column[places[k]] += from[k];
            }
    }
}

void front_add(const ldl_front *front, const ldl_crew *crew, const int32_t *place, size_t rows,
               scalar *remainder) {
    int32_t *labels = labels_of_remainder(remainder, rows);
    const scalar *gathered = gathered_of_remainder(remainder, rows);
    for (size_t i = 0; i < rows; i++) {
        labels[i] = place[labels[i]];
        front->gathered[labels[i]] += gathered[i];
    }
    share(crew, rows * rows, add, (transfer){front, 1, rows, remainder});
}

static void pack_remainder(const void *context, house_turn turn) {
    const transfer *t = context;
    const ldl_front *front = t->front;
    scalar *to = t->packed;
    for (size_t j = front->pivots; j < front->rows; to += front->rows - j++)
        if (is_mine(t, turn, j))
            memcpy(to, front->a + j * front->ld + j, (front->rows - j) * sizeof(scalar));
}

void front_pass_on(const ldl_front *front, const ldl_crew *crew, scalar *remainder) {
    const size_t rows = front->rows - front->pivots;
    share(crew, rows * rows / 2, pack_remainder, (transfer){front, 1, rows, remainder});
    memcpy(gathered_of_remainder(remainder, rows), front->gathered + front->pivots,
           rows * sizeof(scalar));
    memcpy(labels_of_remainder(remainder, rows), front->labels + front->pivots,
           rows * sizeof(int32_t));
}

static inline void pack_strip(const scalar *l, size_t ld, size_t rows, size_t width, scalar *to) {
    for (size_t i = 1; i < width; i++)
        for (size_t j = 0; j < i; j++)
            *to++ = l[i + j * ld];
    for (size_t i = width; i < rows; i++)
        for (size_t j = 0; j < width; j++)
            *to++ = l[i + j * ld];
}

static void pack_strips(const void *context, house_turn turn) {
    const transfer *t = context;
    const ldl_front *front = t->front;
    for (size_t k = 0; k < front->pivots; k += STRIP) {
        if (!is_mine(t, turn, k))
            continue;
        const scalar *l = front->a + k * front->ld + k;
        scalar *to = t->packed + k * front->rows - k * (k + 1) / 2;
        if (k + STRIP <= front->pivots)
            pack_strip(l, front->ld, front->rows - k, STRIP, to);
        else
            pack_strip(l, front->ld, front->rows - k, front->pivots - k, to);
    }
}

void front_store(const ldl_front *front, const ldl_crew *crew, const ldl_panel *panel) {
    const ldl_layout layout = layout_of(front->rows, front->pivots, panel->has_pairs, PARTS);
    double *data = panel->data, *diagonal = data + layout.diagonal;
    scalar *coupling = (scalar *)(data + layout.coupling);
    if (panel->has_pairs)
        memset(coupling, 0, front->pivots * sizeof(scalar));
    for (size_t k = 0; k < front->pivots; k++) {
        const real *d = front->diagonal + k;
        if (front->coupling[k] == 0) {
            diagonal[k] = d[0] != 0 ? 1 / d[0] : 0;
            continue;
        }
        const double determinant = d[0] * d[1] - squared_modulus(front->coupling[k]);
        coupling[k] = -front->coupling[k] / determinant;
        diagonal[k] = d[1] / determinant;
        diagonal[++k] = d[0] / determinant;
    }
    share(crew, 2 * front->pivots * front->rows, pack_strips,
          (transfer){.front = front, .packed = (scalar *)(data + layout.strips)});
}
