#include "heap.h"

heap_record heap;

void watch_heap(size_t fail_at) { heap = (heap_record){.watching = true, .fail_at = fail_at}; }

static bool granted(size_t size) {
    if (!heap.watching)
        return true;
    heap.largest = size > heap.largest ? size : heap.largest;
    return ++heap.calls != heap.fail_at;
}

static void *counted(void *memory) {
    heap.live += heap.watching && memory;
    return memory;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker dictates these names. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *memory);

void *__wrap_malloc(size_t size) { return granted(size) ? counted(__real_malloc(size)) : NULL; }

void *__wrap_calloc(size_t count, size_t size) {
    return granted(count * size) ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *memory, size_t size) {
    if (!memory)
        return __wrap_malloc(size);
    return granted(size) ? __real_realloc(memory, size) : NULL;
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return granted(size) ? counted(__real_aligned_alloc(alignment, size)) : NULL;
}

void __wrap_free(void *memory) {
    heap.live -= heap.watching && memory;
    __real_free(memory);
}
/* NOLINTEND(bugprone-reserved-identifier) */
