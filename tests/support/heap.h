/* Watches the allocator. Linking heap_watch routes the static library's calls through heap.c. */
#ifndef HOUSE_TESTS_HEAP_H
#define HOUSE_TESTS_HEAP_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool watching; /* clear it to pause */
    size_t calls, fail_at;
    size_t largest; /* request, in bytes */
    long live;      /* blocks allocated less blocks freed */
} heap_record;

extern heap_record heap;

/* Starts a new record, in which the allocation numbered `fail_at`, from 1, fails. */
void watch_heap(size_t fail_at);

#endif
