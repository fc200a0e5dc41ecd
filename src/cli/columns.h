/* Which columns of a table hold the points or the tensors. */
#ifndef HOUSE_CLI_COLUMNS_H
#define HOUSE_CLI_COLUMNS_H

#include "io/table.h"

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

/* Reads the fields of each row. `choice` is the value of --columns, or NULL. Free the table
 * whatever the status. */
house_status read_fields(const io_text *text, const field_set *fields, const char *choice,
                         uint64_t flags, io_report *report, io_table *table);

#endif
