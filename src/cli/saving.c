#include "saving.h"
#include "cli.h"

#include <stdlib.h>

static const char *const format_names[] = {"mtx", "npy", "csv", "ply"};

int parse_vector_format(const char *value, destination *to) {
    int index;
    const int status = parse_choice("--save-as", value, "mtx|npy|csv", &index);
    to->format = (io_saving)index;
    to->chosen = true;
    return status;
}

/* The name's last ending before any ".gz", without its dot. */
static io_span ending_of(const char *path) {
    const char *end = path + strlen(path) - (house_io_has_ending(path, ".gz") ? strlen(".gz") : 0);
    const char *start = end;
    while (start > path && start[-1] != '.')
        start--;
    return (io_span){start > path ? start : end, end};
}

io_saving format_by_name(const char *path, io_saving otherwise) {
    for (io_saving format = SAVE_MARKET; format <= SAVE_PLY; format++)
        if (is_word(ending_of(path), format_names[format]))
            return format;
    return otherwise;
}

int check_vector_destination(const destination *to) {
    if (!to->path)
        return to->chosen ? REFUSE("--save-as needs --vectors OUT") : EXIT_SUCCESS;
    if (!house_io_can_write(to->path))
        return refuse_output(to->path);
    if (!to->chosen && is_word(ending_of(to->path), "npy|npz|csv|tsv|mat|h5|hdf5|json|xlsx|ply"))
        complain("warning: %s will be a Matrix Market file, whatever its name suggests; --save-as "
                 "npy or --save-as csv writes those formats",
                 to->path);
    return EXIT_SUCCESS;
}

int save_block(const destination *to, const io_block *block) {
    return to->path && house_io_write(to->path, to->format, block) ? refuse_output(to->path)
                                                                   : EXIT_SUCCESS;
}

FILE *report_stream(const destination *to) {
    return to->path && house_io_is_stdout(to->path) ? stderr : stdout;
}
