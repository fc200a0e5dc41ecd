/* A call of house_eigs on a pencil whose spectrum is known, and the judge of its result. */
#ifndef HOUSE_TESTS_SCALES_QUESTION_H
#define HOUSE_TESTS_SCALES_QUESTION_H

#include "recipes.h"
#include "support/problem.h"

typedef struct {
    recipe kind;
    pencil pencil;
    problem call;

    size_t count;
    mode *modes; /* those that are not known, most wanted first */
} question;

/* From this number on, problems have a few dozen rows at most. They take a hundredth of the time,
 * and reach what large ones seldom do: a whole spectrum, or the last value left. */
enum { FIRST_TINY = 1000000 };

/* It depends on its number alone. */
question random_question(size_t number);

/* Without known or starting vectors. `shift` serves HOUSE_NEAREST. */
question ask(recipe kind, pencil p, form shape, size_t k, house_which which, double shift);

/* Larger for a more wanted value. */
fine appeal(const question *q, fine value);

/* How far from a true value the promise lets a computed one lie. */
double allowance(const question *q, const mode *m);

/* Holds HOUSE_OK to its promise, and returns NULL or the first part of it that is broken. */
const char *verdict(const question *q, const house_result *result);

#endif
