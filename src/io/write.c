/* Writes vectors to a draft beside the target, and renames it once it is safely on disk. */
#include "write.h"
#include "scalars.h"

#include <houseig/io.h>

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

typedef struct {
    int descriptor;
    char target[PATH_MAX];
    char draft[PATH_MAX + 64]; /* empty when writing in place */
} output;

static bool failure(int cause) {
    errno = cause;
    return false;
}

bool house_io_is_stdout(const char *path) {
    struct stat named, out;
    return strcmp(path, "-") == 0 || (strcmp(path, "/dev/null") != 0 && stat(path, &named) == 0 &&
                                      fstat(STDOUT_FILENO, &out) == 0 &&
                                      named.st_dev == out.st_dev && named.st_ino == out.st_ino);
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
        const ssize_t length = names_descriptor(target) ? 0 : readlink(target, link, sizeof link);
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
        out->descriptor = open(out->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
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
        return trial || (out->descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC)) >= 0;
    if (!open_draft(out))
        return false;
    if (exists)
        fchmod(out->descriptor, old.st_mode & 0777);
    return true;
}

/* Keeps the draft or removes it. errno stays that of the first failure. */
static bool close_output(output *out, bool keep) {
    const bool drafted = out->draft[0] != '\0';
    keep = keep && (!drafted || fsync(out->descriptor) == 0 || errno == EINVAL);
    int cause = errno;
    const bool closed = out->descriptor < 0 || close(out->descriptor) == 0;
    if (keep && closed && (!drafted || rename(out->draft, out->target) == 0))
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

/* 17 digits, for floats too, so that a reader of doubles gets the very same numbers. */
static bool print_array(gzFile stream, house_scalar scalar, size_t n, size_t count,
                        const void *vectors) {
    const bool real = parts_of(scalar) == 1;
    bool written = gzprintf(stream, "%%%%MatrixMarket matrix array %s general\n%zu %zu\n",
                            real ? "real" : "complex", n, count) > 0;
    for (size_t i = 0; written && i < n * count; i++)
        written = gzprintf(stream, real ? "%.17g\n" : "%.17g %.17g\n",
                           part_at(scalar, vectors, i, 0), part_at(scalar, vectors, i, 1)) > 0;
    return written;
}

static bool write_array(const char *path, int descriptor, house_scalar scalar, size_t n,
                        size_t count, const void *vectors) {
    const size_t length = strlen(path);
    const bool zipped = length > 3 && strcasecmp(path + length - 3, ".gz") == 0;
    const int copy = dup(descriptor); /* zlib closes its own */
    if (copy < 0)
        return false;
    gzFile stream = gzdopen(copy, zipped ? "wb1" : "wbT");
    if (!stream) {
        close(copy);
        return failure(ENOMEM);
    }
    gzbuffer(stream, 1 << 16);
    const bool printed = print_array(stream, scalar, n, count, vectors);
    const int cause = errno;
    const bool closed = gzclose(stream) == Z_OK;
    return printed ? closed : failure(cause);
}

house_status house_write_vectors(const char *path, house_scalar scalar, size_t n, size_t count,
                                 const void *vectors) {
    if (!path || !is_scalar_type(scalar) || (n && count && (!vectors || count > SIZE_MAX / n)))
        return HOUSE_BAD_ARGUMENT;
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return HOUSE_OUT_OF_MEMORY;
    locale_t host = uselocale(plain);
    output out;
    const bool saved =
        open_output(path, false, &out) &&
        close_output(&out, write_array(path, out.descriptor, scalar, n, count, vectors));
    const int cause = errno;
    uselocale(host);
    freelocale(plain);
    errno = cause;
    return saved ? HOUSE_OK : cause == ENOMEM ? HOUSE_OUT_OF_MEMORY : HOUSE_IO_FAILED;
}
