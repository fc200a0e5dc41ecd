/* The formats that we know by their contents, and their readers. What a reader allocates is the
 * caller's to free, whatever the status. */
#ifndef HOUSE_IO_FORMATS_H
#define HOUSE_IO_FORMATS_H

#include "listing.h"
#include "records.h"

typedef bool io_test(const io_text *text);
typedef house_status io_matrix_reader(const io_text *text, const io_request *request,
                                      io_report *report, io_listing *a);
typedef house_status io_record_reader(const io_text *text, const io_request *request,
                                      io_report *report, io_records *records);

typedef struct {
    const char *name;  /* as in "this is ..." */
    const char *magic; /* at `offset`; or NULL */
    io_test *test;     /* which must pass as well; or NULL */
    const char *advice;
    io_matrix_reader *matrix;
    io_record_reader *records;
    size_t offset;
    bool table; /* its records are read through table.h */
} io_format;

/* From the raw bytes, or their start. NULL if they are text. */
const io_format *house_io_binary_format(const io_text *raw);

/* From tidy text. Whatever is nothing else is a table. */
const io_format *house_io_text_format(const io_text *text);

/* Refuses, by name and with a way to convert it, a format that has no reader for the goal. */
house_status house_io_admit(const io_format *format, io_goal goal, io_report *report);

io_test house_io_is_market, house_io_is_boeing, house_io_is_petsc, house_io_is_npz,
    house_io_is_binary_ply, house_io_is_laz;

/* Formats whose lines would pass for rows of a table, and be misread. */
io_test house_io_is_metis, house_io_is_off, house_io_is_obj, house_io_is_stl, house_io_is_pcd,
    house_io_is_dimacs, house_io_is_pajek, house_io_is_gml;

io_matrix_reader house_io_parse_market, house_io_parse_boeing, house_io_parse_petsc,
    house_io_parse_npy, house_io_parse_npz, house_io_parse_plain;

/* The half of house_io_parse_plain that reads a dense matrix. */
io_matrix_reader house_io_parse_grid;

io_record_reader house_io_npy_records, house_io_npz_records, house_io_ply_records,
    house_io_las_records;

#endif
