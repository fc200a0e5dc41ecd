/* Which columns of a table hold the points or the tensors. */
#ifndef HOUSE_CLI_COLUMNS_H
#define HOUSE_CLI_COLUMNS_H

#include "io/records.h"

enum { MOST_FIELDS = 6 };

/* The numbers wanted from each row. */
typedef struct {
    size_t count;
    const char *list;                   /* "x y z", for messages */
    const char *spellings[MOST_FIELDS]; /* each as "a|b|c", best first */
} field_set;

extern const field_set point_fields, tensor_fields;

/* How loosely a name may match: "X (m)", then "pos_x", then "posx". */
typedef enum { MATCH_WHOLE, MATCH_WORD, MATCH_ENDING } looseness;

/* Where the fields are among the names in one line. */
typedef struct {
    size_t names, found;
    size_t place[MOST_FIELDS]; /* from 1; 0 if not found */
    bool twice;                /* a field matches two names equally well */
    bool mirrored;             /* a tensor has both xy and yx, say */
} name_match;

name_match match_names(io_cursor line, char delimiter, const field_set *fields, looseness how);

/* Other letters for a tensor's axes, such as u, v and w. The set after the last has count 0. */
extern const field_set other_tensor_fields[];

typedef struct {
    const field_set *fields;
    const char *columns;       /* the value of --columns, or NULL */
    size_t order[MOST_FIELDS]; /* from --order: the field in each column, from 1; or zeros */
    uint64_t flags;
} selection;

/* Fills the order from names such as "xx,yy,zz,xy,yz,xz". */
bool parse_order(const char *names, size_t order[MOST_FIELDS]);

/* Gives the fields' columns their slots. */
house_status choose_columns(const selection *wanted, io_report *report, io_table *table);

/* Reads the fields of each row of a file in any format. *by_line tells whether the table's first
 * incomplete row is given by its line. Free the table whatever the status. */
house_status read_fields(const char *path, const selection *wanted, io_report *report,
                         io_table *table, bool *by_line);

#endif
