#include "files.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char folder[32];

static void enter_folder(void) {
    memcpy(folder, "scratch-XXXXXX", sizeof "scratch-XXXXXX");
    ck_assert_ptr_nonnull(mkdtemp(folder));
    ck_assert_int_eq(chdir(folder), 0);
}

static int visit_files(bool removing) {
    DIR *listing = opendir(".");
    int count = -2;
    for (struct dirent *file; listing && (file = readdir(listing)); count++)
        if (removing)
            unlink(file->d_name);
    if (listing)
        closedir(listing);
    return count;
}

int files_in_folder(void) { return visit_files(false); }

static void leave_folder(void) {
    visit_files(true);
    ck_assert_int_eq(chdir(".."), 0);
    ck_assert_int_eq(rmdir(folder), 0);
}

TCase *scratch_case(Suite *suite) {
    TCase *tests = tcase_create("files");
    tcase_add_checked_fixture(tests, enter_folder, leave_folder);
    suite_add_tcase(suite, tests);
    return tests;
}

const char *save_bytes(const void *bytes, size_t size) {
    FILE *file = fopen("input", "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return "input";
}

const char *save(const char *text) { return save_bytes(text, strlen(text)); }

const char *contents(const char *path) {
    static char text[1024];
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}
