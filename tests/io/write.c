#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define ONE_VALUE ARRAY "real general\n1 1\n0.5\n"

static house_status write_one(const char *path) {
    return house_write_vectors(path, HOUSE_DOUBLE, 1, 1, &(double){0.5});
}

START_TEST(every_type_reads_back_exactly) {
    const house_scalar scalar = (house_scalar)(_i / 2);
    const double doubles[8] = {0.1, -1.0 / 3, DBL_MAX, DBL_TRUE_MIN, -0.0, 1e23, DBL_MIN, 5};
    const float floats[8] = {0.1F, -1.0F / 3, FLT_MAX, FLT_TRUE_MIN, -0.0F, 1e23F, FLT_MIN, 5};
    const bool single = scalar == HOUSE_FLOAT || scalar == HOUSE_COMPLEX_FLOAT;
    const void *values = single ? (const void *)floats : doubles;
    const size_t n = scalar == HOUSE_DOUBLE || scalar == HOUSE_FLOAT ? 4 : 2;
    const char *path = _i % 2 ? "v.mtx.gz" : "v.mtx";
    ck_assert_int_eq(house_write_vectors(path, scalar, n, 2, values), HOUSE_OK);
    ck_assert_int_eq(contents(path)[0], _i % 2 ? 0x1f : '%');
    house_file *file;
    ck_assert_int_eq(house_read_vectors(path, n, 0, &file), HOUSE_OK);
    ck_assert_int_eq(house_file_convert(file, scalar), HOUSE_OK);
    ck_assert_uint_eq(file->count, 2);
    ck_assert_int_eq(memcmp(file->vectors, values, single ? sizeof floats : sizeof doubles), 0);
    ck_assert_int_eq(files_in_folder(), 1);
    house_file_free(file);
}
END_TEST

START_TEST(a_failed_write_leaves_the_old_file) {
    static const double zeros[100000];
    save("old");
    struct rlimit old, small;
    getrlimit(RLIMIT_FSIZE, &old);
    small = (struct rlimit){_i ? 100000 : 100, old.rlim_max};
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const house_status status =
        house_write_vectors("input", HOUSE_DOUBLE, _i ? 100000 : 100, 1, zeros);
    const int cause = errno;
    setrlimit(RLIMIT_FSIZE, &old);
    ck_assert_int_eq(status, HOUSE_IO_FAILED);
    ck_assert_int_eq(cause, EFBIG);
    ck_assert_str_eq(contents("input"), "old");
    ck_assert_int_eq(files_in_folder(), 1);
}
END_TEST

START_TEST(links_and_permissions_survive) {
    struct stat facts;
    ck_assert_int_eq(symlink("target", "link"), 0);
    ck_assert_int_eq(write_one("link"), HOUSE_OK);
    ck_assert_int_eq(chmod("target", 0604), 0);
    ck_assert_int_eq(write_one("./link"), HOUSE_OK);
    ck_assert(lstat("link", &facts) == 0 && S_ISLNK(facts.st_mode));
    ck_assert(stat("target", &facts) == 0 && (facts.st_mode & 0777) == 0604);
    ck_assert_str_eq(contents("target"), ONE_VALUE);
}
END_TEST

START_TEST(a_pipe_is_written_in_place) {
    char text[100] = "";
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    ck_assert_int_eq(write_one("pipe"), HOUSE_OK);
    ck_assert_int_gt(read(reader, text, sizeof text - 1), 0);
    close(reader);
    ck_assert_str_eq(text, ONE_VALUE);
}
END_TEST

START_TEST(failures_set_errno) {
    const struct {
        const char *path;
        int cause;
    } paths[] = {{"absent/v.mtx", ENOENT}, {"", ENOENT}, {".", EISDIR}, {"loop", ELOOP}};
    ck_assert_int_eq(symlink("loop", "loop"), 0);
    for (int i = 0; i < COUNT(paths); i++) {
        const house_status status = write_one(paths[i].path);
        const int cause = errno;
        ck_assert_int_eq(status, HOUSE_IO_FAILED);
        ck_assert_int_eq(cause, paths[i].cause);
    }
    ck_assert_int_eq(write_one(NULL), HOUSE_BAD_ARGUMENT);
    ck_assert_int_eq(house_write_vectors("v", HOUSE_DOUBLE, 1, 1, NULL), HOUSE_BAD_ARGUMENT);
    ck_assert_int_eq(files_in_folder(), 1);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("write");
    TCase *tests = scratch_case(suite);
    tcase_add_loop_test(tests, every_type_reads_back_exactly, 0, 8);
    tcase_add_loop_test(tests, a_failed_write_leaves_the_old_file, 0, 2);
    tcase_add_test(tests, links_and_permissions_survive);
    tcase_add_test(tests, a_pipe_is_written_in_place);
    tcase_add_test(tests, failures_set_errno);
    return suite;
}
