/* Fails each allocation of the readers and the writer in turn. */
#include "files.h"

#include <fcntl.h>
#include <locale.h>
#include <unistd.h>
#include <zlib.h>

/* Check is linked statically and allocates too, so only calls into the library are watched. */
static struct {
    bool on;
    long countdown, live;
} watch;

static bool fails(void) { return watch.on && watch.countdown-- == 0; }

static void *counted(void *block) {
    watch.live += watch.on && block;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
gzFile __real_gzdopen(int descriptor, const char *mode);
locale_t __real_newlocale(int mask, const char *name, locale_t base);

void *__wrap_malloc(size_t size) { return fails() ? NULL : counted(__real_malloc(size)); }

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    if (!block)
        return __wrap_malloc(size);
    return fails() ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block) {
    watch.live -= watch.on && block;
    __real_free(block);
}

gzFile __wrap_gzdopen(int descriptor, const char *mode) {
    return fails() ? NULL : __real_gzdopen(descriptor, mode);
}

locale_t __wrap_newlocale(int mask, const char *name, locale_t base) {
    return fails() ? (locale_t)0 : __real_newlocale(mask, name, base);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static house_status read_file(bool vectors) {
    house_file *file;
    house_status status = vectors ? house_read_vectors("input", 2, 0, &file)
                                  : house_read_matrix("input", HOUSE_READ_LAPLACIAN, &file);
    if (!status)
        status = house_file_convert(file, HOUSE_COMPLEX_FLOAT);
    house_file_free(file);
    return status;
}

static house_status read_matrix(void) { return read_file(false); }

static house_status read_vectors(void) { return read_file(true); }

static house_status write_vectors(void) {
    return house_write_vectors("input", HOUSE_DOUBLE, 1, 1, &(double){1});
}

static int lowest_free_descriptor(void) {
    const int descriptor = open(".", O_RDONLY);
    close(descriptor);
    return descriptor;
}

static void fail_each_allocation(house_status (*call)(void)) {
    const int descriptor = lowest_free_descriptor();
    for (long turn = 0;; turn++) {
        watch.countdown = turn;
        watch.on = true;
        const house_status status = call();
        watch.on = false;
        ck_assert_int_eq(watch.live, 0);
        ck_assert_int_eq(lowest_free_descriptor(), descriptor);
        ck_assert_int_eq(files_in_folder(), 1);
        ck_assert_int_eq(status, watch.countdown < 0 ? HOUSE_OUT_OF_MEMORY : HOUSE_OK);
        if (status == HOUSE_OK) {
            ck_assert_int_ge(turn, 2);
            return;
        }
    }
}

static const char *const matrices[] = {
    COORDINATE "real symmetric\n2 2 2\n2 1 3\n1 1 1\n",
    COORDINATE "real general\n2 2 2\n1 2 0.3\n2 1 0.30000000000000004\n",
    ARRAY "real symmetric\n2 2\n1\n2\n3\n",
    "a;b\n1,5;2\n2;3\n",
};

START_TEST(reading_matrices) {
    save(matrices[_i]);
    fail_each_allocation(read_matrix);
    fail_each_allocation(read_vectors);
}
END_TEST

START_TEST(reading_long_wide_text) {
    static char text[1 << 17];
    for (size_t i = 0; i < sizeof text / 2; i++)
        text[2 * i] = "1 2\n"[i % 4];
    save_bytes(text, sizeof text);
    fail_each_allocation(read_vectors);
}
END_TEST

START_TEST(writing) {
    save("old");
    fail_each_allocation(write_vectors);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("allocation");
    TCase *tests = scratch_case(suite);
    tcase_add_loop_test(tests, reading_matrices, 0, COUNT(matrices));
    tcase_add_test(tests, reading_long_wide_text);
    tcase_add_test(tests, writing);
    return suite;
}
