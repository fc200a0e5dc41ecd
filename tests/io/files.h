/* Scratch files for the tests of the readers and the writer. */
#ifndef HOUSE_TESTS_IO_FILES_H
#define HOUSE_TESTS_IO_FILES_H

#include "suite.h"

#include <houseig/io.h>

#define COORDINATE "%%MatrixMarket matrix coordinate "
#define ARRAY "%%MatrixMarket matrix array "
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Adds a case to the suite whose tests each run in an empty folder. */
TCase *scratch_case(Suite *suite);

/* These write the file "input" and return its name. */
const char *save_bytes(const void *bytes, size_t size);
const char *save(const char *text);

/* Valid until the next call. */
const char *contents(const char *path);

int files_in_folder(void);

#endif
