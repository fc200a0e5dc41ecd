/* Fails each allocation of the readers and the writer in turn. */
#include "files.h"
#include "support/heap.h"

#include "cli/columns.h"
#include "io/read.h"

#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

/* zlib's own allocations are out of the watch's reach, so one of ours stands in for them. */
/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
gzFile __real_gzdopen(int descriptor, const char *mode);
gzFile __wrap_gzdopen(int descriptor, const char *mode) {
    void *volatile trial = malloc(1);
    const bool granted = trial != NULL;
    free(trial);
    return granted ? __real_gzdopen(descriptor, mode) : NULL;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static house_status read_as(const char *path, io_request request) {
    house_file *file;
    house_status status = house_io_read(path, request, &file);
    if (!status)
        status = house_file_convert(file, HOUSE_COMPLEX_FLOAT);
    house_file_free(file);
    return status;
}

static house_status read_matrix(const char *path) {
    return read_as(path, (io_request){.goal = WANT_SYMMETRIC});
}

static house_status read_graph(const char *path) {
    return read_as(path, (io_request){WANT_SYMMETRIC, .flags = HOUSE_READ_LAPLACIAN});
}

static house_status read_any(const char *path) {
    return read_as(path, (io_request){.goal = WANT_ANY_MATRIX});
}

static house_status read_vectors(const char *path) {
    return read_as(path, (io_request){.goal = WANT_VECTORS});
}

static house_status read_pairs(const char *path) {
    return read_as(path, (io_request){WANT_VECTORS, .n = 2});
}

static house_status read_rows(const char *path, const field_set *fields) {
    io_report report = {0};
    io_table table;
    bool by_line;
    const house_status status =
        read_fields(path, &(selection){.fields = fields}, &report, &table, &by_line);
    house_io_free_table(&table);
    return status;
}

static house_status read_points(const char *path) { return read_rows(path, &point_fields); }

static house_status read_tensors(const char *path) { return read_rows(path, &tensor_fields); }

static house_status write_vectors(const char *path) {
    return house_write_vectors(path, HOUSE_DOUBLE, 1, 1, &(double){1});
}

static int lowest_free_descriptor(void) {
    const int descriptor = open(".", O_RDONLY);
    close(descriptor);
    return descriptor;
}

/* Returns the status of the call in which nothing failed. */
static house_status fail_each_allocation(house_status (*call)(const char *), const char *path) {
    const int descriptor = lowest_free_descriptor(), files = files_in_folder();
    for (size_t turn = 1;; turn++) {
        watch_heap(turn);
        const house_status status = call(path);
        heap.watching = false;
        ck_assert_msg(heap.live == 0, "%s leaks at allocation %zu", path, turn);
        ck_assert_int_eq(lowest_free_descriptor(), descriptor);
        ck_assert_int_eq(files_in_folder(), files);
        ck_assert_msg((status == HOUSE_OUT_OF_MEMORY) == (heap.calls >= turn),
                      "%s gives status %d at allocation %zu", path, status, turn);
        if (heap.calls < turn) {
            ck_assert_uint_ge(turn, 2);
            return status;
        }
    }
}

/* The fuzzers' seeds have every format, and each is a sound file of some kind. */
START_TEST(reading_every_format) {
    house_status (*const readers[])(const char *) = {read_matrix,  read_graph,  read_any,
                                                     read_vectors, read_points, read_tensors};
    glob_t seeds;
    ck_assert_int_eq(glob(SEEDS "/*/*", 0, NULL, &seeds), 0);
    for (size_t i = 0; i < seeds.gl_pathc; i++) {
        bool read = false;
        for (int k = 0; k < COUNT(readers); k++)
            read |= fail_each_allocation(readers[k], seeds.gl_pathv[i]) == HOUSE_OK;
        ck_assert_msg(read, "%s is never read", seeds.gl_pathv[i]);
    }
    globfree(&seeds);
}
END_TEST

START_TEST(reading_nearly_symmetric_entries) {
    save(COORDINATE "real general\n2 2 2\n1 2 0.3\n2 1 0.30000000000000004\n");
    ck_assert_int_eq(fail_each_allocation(read_graph, "input"), HOUSE_OK);
}
END_TEST

START_TEST(reading_long_wide_text) {
    static char text[1 << 17];
    for (size_t i = 0; i < sizeof text / 2; i++)
        text[2 * i] = "1 2\n"[i % 4];
    ck_assert_int_eq(fail_each_allocation(read_pairs, save_bytes(text, sizeof text)), HOUSE_OK);
    gzFile zipped = gzopen("input", "wb");
    gzwrite(zipped, text, sizeof text);
    gzclose(zipped);
    ck_assert_int_eq(fail_each_allocation(read_pairs, "input"), HOUSE_OK);
}
END_TEST

/* Each declares a thousand million of something, in a few bytes. */
#define BYTES(text)                                                                                \
    { text, sizeof(text) - 1 }
static const struct {
    const char *bytes;
    size_t size;
} boasts[] = {
    BYTES(COORDINATE "real general\n2 2 1000000000\n1 1 1\n"),
    BYTES("title\n3 1 1 1\nRSA 9 9 1000000000 0\n(16I5) (16I5) (4E20.12)\n1 2\n"),
    BYTES("title\n3 1 1 1\nRSA 1000000000 1000000000 1 0\n(16I5) (16I5) (4E20.12)\n1 2\n"),
    BYTES("\0\x12\x7b\x50\0\0\0\1\0\0\0\1\x40\0\0\0\0\0\0\1"),
    BYTES("\0\x12\x7b\x50\x40\0\0\0\x40\0\0\0\xff\xff\xff\xff"),
    BYTES("\x93NUMPY\1\0\x2a\0{'descr': '<f8', 'shape': (1000000000,3)}\n"),
    BYTES("ply\nformat ascii 1.0\nelement vertex 1000000000\nproperty float x\nend_header\n1\n"),
    BYTES("\x1f\x8b\x08\0\0\0\0\0\0\3\3\0\0\0\0\0\0\0\0\x40"),
};

START_TEST(false_sizes_cost_no_memory) {
    save_bytes(boasts[_i].bytes, boasts[_i].size);
    watch_heap(0);
    const house_status matrix = read_matrix("input"), points = read_points("input");
    heap.watching = false;
    ck_assert_int_eq(matrix, HOUSE_BAD_FILE);
    ck_assert_int_eq(points, HOUSE_BAD_FILE);
    ck_assert_uint_lt(heap.largest, 1 << 17);
}
END_TEST

START_TEST(writing) {
    ck_assert_int_eq(fail_each_allocation(write_vectors, save("old")), HOUSE_OK);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("allocation");
    TCase *tests = scratch_case(suite);
    tcase_set_timeout(tests, 60);
    tcase_add_test(tests, reading_every_format);
    tcase_add_test(tests, reading_nearly_symmetric_entries);
    tcase_add_test(tests, reading_long_wide_text);
    tcase_add_loop_test(tests, false_sizes_cost_no_memory, 0, COUNT(boasts));
    tcase_add_test(tests, writing);
    return suite;
}
