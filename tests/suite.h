/* Each test program defines its suite; suite.c runs it. */
#ifndef HOUSE_TESTS_SUITE_H
#define HOUSE_TESTS_SUITE_H

#include <check.h>

Suite *test_suite(void);

#endif
