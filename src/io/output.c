/* Writes to a draft beside the target, and renames it once it is safely on disk. */
#include "output.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef _WIN32
#include <io.h>
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum { WRITING = O_WRONLY | O_BINARY | O_NOINHERIT };
static ssize_t read_link(const char *path, char *link) { return (void)path, (void)link, 0; }
static bool flush_to_disk(int descriptor) { return _commit(descriptor) == 0; }
static bool replace(const char *from, const char *to) {
    errno = EACCES;
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING);
}
#else
enum { WRITING = O_WRONLY | O_CLOEXEC };
static ssize_t read_link(const char *path, char *link) { return readlink(path, link, PATH_MAX); }
static bool flush_to_disk(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL; }
static bool replace(const char *from, const char *to) { return rename(from, to) == 0; }
#endif

typedef struct {
    int descriptor;
    char target[PATH_MAX];
    char draft[PATH_MAX + 64]; /* empty when writing in place */
} output;

static bool failure(int cause) {
    errno = cause;
    return false;
}

/* Windows has no numbers for its files, and gives 0. */
static bool is_same(const struct stat *a, const struct stat *b) {
    return a->st_ino && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool house_io_is_stdout(const char *path) {
    struct stat named, out;
    return strcmp(path, "-") == 0 || (strcmp(path, "/dev/null") != 0 && stat(path, &named) == 0 &&
                                      fstat(STDOUT_FILENO, &out) == 0 && is_same(&named, &out));
}

bool house_io_same_file(const char *a, const char *b) {
    struct stat x, y;
    return stat(a, &x) == 0 && stat(b, &y) == 0 && S_ISREG(x.st_mode) &&
           (is_same(&x, &y) || strcmp(a, b) == 0);
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

static bool names_descriptor(const char *path) {
    return strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/", 6) == 0;
}

/* Unlike realpath, this follows a link whose target does not exist yet. */
static bool follow_links(const char *path, char target[PATH_MAX]) {
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX)
        return failure(ENAMETOOLONG);
    for (int hops = 0; hops < 40; hops++) {
        char link[PATH_MAX];
        const ssize_t length = names_descriptor(target) ? 0 : read_link(target, link);
        if (length <= 0)
            return true;
        const size_t kept = link[0] == '/' ? 0 : folder_length(target);
        if (kept + length >= PATH_MAX)
            return failure(ENAMETOOLONG);
        memcpy(target + kept, link, length);
        target[kept + length] = '\0';
    }
    return failure(ELOOP);
}

static bool open_draft(output *out) {
    for (int attempt = 0; attempt < 1000; attempt++) {
        snprintf(out->draft, sizeof out->draft, "%.*s.houseig-%ld-%d.tmp",
                 folder_length(out->target), out->target, (long)getpid(), attempt);
        out->descriptor = open(out->draft, WRITING | O_CREAT | O_EXCL, 0666);
        if (out->descriptor >= 0 || errno != EEXIST)
            break;
    }
    return out->descriptor >= 0;
}

/* A trial leaves pipes unopened: closing one would end its reader's input. */
static bool open_output(const char *path, bool trial, output *out) {
    *out = (output){.descriptor = -1};
    if (house_io_is_stdout(path))
        return (out->descriptor = dup(STDOUT_FILENO)) >= 0;
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode))
        return failure(EISDIR);
    if ((exists ? access(path, W_OK) != 0 : errno != ENOENT || !*path) ||
        !follow_links(path, out->target))
        return false;
    if (exists && (!S_ISREG(old.st_mode) || names_descriptor(out->target)))
        return trial || (out->descriptor = open(path, WRITING | O_APPEND)) >= 0;
    if (!open_draft(out))
        return false;
    if (exists)
        chmod(out->draft, old.st_mode & 0777);
    return true;
}

/* Keeps the draft or removes it. errno stays that of the first failure. */
static bool close_output(output *out, bool keep) {
    const bool drafted = out->draft[0] != '\0';
    keep = keep && (!drafted || flush_to_disk(out->descriptor));
    int cause = errno;
    const bool closed = out->descriptor < 0 || close(out->descriptor) == 0;
    if (keep && closed && (!drafted || replace(out->draft, out->target)))
        return true;
    cause = keep ? errno : cause;
    if (drafted)
        unlink(out->draft);
    return failure(cause);
}

bool house_io_can_write(const char *path) {
    output out;
    if (!open_output(path, true, &out))
        return false;
    close_output(&out, false);
    return true;
}

bool house_io_has_ending(const char *path, const char *ending) {
    const size_t length = strlen(path);
    return length > strlen(ending) && starts_with(path + length - strlen(ending), ending);
}

static bool print_to(const char *path, int descriptor, io_printer *print, const void *context) {
    const int copy = dup(descriptor); /* zlib closes its own */
    if (copy < 0)
        return false;
    gzFile stream = gzdopen(copy, house_io_has_ending(path, ".gz") ? "wb1" : "wbT");
    if (!stream) {
        close(copy);
        return failure(ENOMEM);
    }
    gzbuffer(stream, 1 << 16);
    const bool printed = print(stream, context);
    const int cause = errno;
    const bool closed = gzclose(stream) == Z_OK;
    return printed ? closed : failure(cause);
}

bool house_io_save(const char *path, io_printer *print, const void *context) {
    output out;
    return open_output(path, false, &out) &&
           close_output(&out, print_to(path, out.descriptor, print, context));
}
