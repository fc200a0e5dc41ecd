/* The memory of a run: a list of blocks, each with its link in front. */
#include "base/run.h"
#include "base/system.h"

#include <string.h>

typedef struct house_allocation {
    struct house_allocation *next;
    size_t bytes;
} allocation;

static allocation *link_of(void *memory) { return (allocation *)((char *)memory - CACHE_LINE); }

void house_adopt(house_run *run, void *memory) {
    if (!memory)
        return;
    link_of(memory)->next = run->allocations;
    run->allocations = link_of(memory);
}

/* A system that overcommits would grant more than it has, and kill the process on its use. */
static bool fits_in_memory(const house_run *run, double wanted) {
    enum { SMALL = 1 << 24 };
    if (wanted < SMALL)
        return true;
    for (const allocation *block = run->allocations; block; block = block->next)
        wanted += (double)block->bytes;
    return wanted < (double)(SIZE_MAX / 4) && wanted < house_memory_limit();
}

static void *allocate_here(house_run *run, size_t rows, size_t columns, size_t element) {
    const double wanted = (double)rows * (double)columns * (double)element;
    allocation *block = fits_in_memory(run, wanted)
                            ? house_aligned_memory(CACHE_LINE + rows * columns * element)
                            : NULL;
    if (!block) {
        house_fail_here(run, HOUSE_OUT_OF_MEMORY, "out of memory: no room for %.0f more bytes",
                        wanted);
        return NULL;
    }
    block->bytes = rows * columns * element;
    void *memory = (char *)block + CACHE_LINE;
    house_adopt(run, memory);
    return memory;
}

void *house_allocate(house_run *run, size_t rows, size_t columns, size_t element) {
    void *memory = run->status ? NULL : allocate_here(run, rows, columns, element);
    return house_agree(run) ? memory : NULL;
}

void *house_allocate_zeros(house_run *run, size_t rows, size_t columns, size_t element) {
    void *memory = house_allocate(run, rows, columns, element);
    return memory ? memset(memory, 0, rows * columns * element) : NULL;
}

void house_keep(house_run *run, void *memory) {
    if (!memory)
        return;
    allocation **link = &run->allocations;
    while (*link != link_of(memory))
        link = &(*link)->next;
    *link = link_of(memory)->next;
}

void house_free_kept(void *memory) {
    if (memory)
        house_aligned_free(link_of(memory));
}

void house_release(house_run *run, void *memory) {
    house_keep(run, memory);
    house_free_kept(memory);
}

void *house_scratch(house_run *run, size_t bytes) {
    if (run->status)
        return NULL;
    if (!run->scratch || bytes > run->scratch_bytes) {
        house_release(run, run->scratch);
        run->scratch_bytes = larger(bytes + bytes / 2, 1 << 18);
        run->scratch = allocate_here(run, run->scratch_bytes, 1, 1);
    }
    return run->scratch;
}

house_status house_run_end(house_run *run) {
    while (run->allocations) {
        allocation *block = run->allocations;
        run->allocations = block->next;
        house_aligned_free(block);
    }
    return run->status;
}
