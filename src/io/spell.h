/* Numbers as text, with a decimal point in every locale. The functions return the length. */
#ifndef HOUSE_IO_SPELL_H
#define HOUSE_IO_SPELL_H

#include <stdbool.h>
#include <stddef.h>

enum { NUMBER_ROOM = 40 };

/* As "%.*g". */
size_t house_io_spell_number(double value, int digits, char text[NUMBER_ROOM]);

/* As "%.17g", which reads back exactly. If `brief`, most numbers for which 15 digits do that get
 * no more, so that 0.1 stays 0.1. */
size_t house_io_spell_exactly(double value, bool brief, char text[NUMBER_ROOM]);

#endif
