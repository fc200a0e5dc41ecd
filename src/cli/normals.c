/* houseig normals: the surface normal at each point, from its nearest neighbours. */
#include "saving.h"
#include "tables.h"

#include <houseig/pca.h>

#include <omp.h>

static const char usage[] =
    "usage: houseig normals POINTS [options]\n"
    "\n"
    "For each point of a text table, .npy, PLY or LAS file, in order, prints a CSV row\n"
    "x,y,z,nx,ny,nz. A point with a missing value or under 3 neighbours gets a normal of nan.\n"
    "\n"
    "  -k N               how many neighbours, the point included (default 16)\n"
    "  --radius R         only those within R\n"
    "  --viewpoint X,Y,Z  turn the normals toward it; else their largest component is positive\n"
    "  --variation        add the surface variation: 0 on a plane, and at most 1/3\n"
    "  --header           print the names of the columns first\n"
    "  -o, --output OUT   write there; a name in .ply gives binary PLY, with the variation\n"
    "  --save-as FORMAT   csv or ply, whatever the name\n"
    "  --threads N        default: OMP_NUM_THREADS, or all cores\n" TABLE_HELP
    "  houseig normals scan.xyz -k 30 --variation --header > normals.csv\n"
    "  houseig normals tile.las --viewpoint 0,0,1e9 --output tile.ply\n";

enum { RADIUS = OWN_OPTIONS, VIEWPOINT, VARIATION, HEADER, SAVE_AS, THREADS };
enum { DEFAULT_NEIGHBOURS = 16, FEWEST_NEIGHBOURS = 3, WIDTH = 7 };

typedef struct {
    table_job job;
    size_t k;
    double radius, viewpoint[3];
    bool viewed, variation, header;
    int threads;
    destination to;
} request;

static int parse_viewpoint(const char *text, double viewpoint[3]) {
    const char *at = text;
    for (size_t i = 0; i < 3; i++) {
        char *end;
        viewpoint[i] = strtod(at, &end);
        if (end == at || *end != (i < 2 ? ',' : '\0') || !isfinite(viewpoint[i]))
            return REFUSE("--viewpoint takes three numbers, as in 0,0,1.5, not \"%s\"", text);
        at = end + 1;
    }
    return EXIT_SUCCESS;
}

static int set_option(int code, void *context) {
    request *q = context;
    int status = EXIT_SUCCESS, choice;
    switch (code) {
    case 'k':
        status = parse_count("-k", optarg, INT32_MAX, &q->k);
        return status || q->k >= FEWEST_NEIGHBOURS ? status
                                                   : REFUSE("-k must be 3 or more for a plane");
    case RADIUS:
        status = parse_real("--radius", optarg, &q->radius);
        return status || q->radius > 0 ? status : REFUSE("--radius takes a number above 0");
    case VIEWPOINT:
        q->viewed = true;
        return parse_viewpoint(optarg, q->viewpoint);
    case THREADS:
        return parse_threads(optarg, &q->threads);
    case SAVE_AS:
        status = parse_choice("--save-as", optarg, "csv|ply", &choice);
        q->to.format = choice ? SAVE_PLY : SAVE_CSV;
        q->to.chosen = true;
        return status;
    default:
        q->to.path = code == 'o' ? optarg : q->to.path;
        q->variation |= code == VARIATION;
        q->header |= code == HEADER;
        return status;
    }
}

static int prepare_output(request *q) {
    destination *to = &q->to;
    if (house_io_same_file(to->path, q->job.path))
        return REFUSE("--output would overwrite the input %s; give it a new name", q->job.path);
    if (!house_io_can_write(to->path))
        return refuse_output(to->path);
    const io_saving named = format_by_name(to->path, SAVE_CSV);
    if (!to->chosen)
        to->format = named == SAVE_PLY ? SAVE_PLY : SAVE_CSV;
    if (!to->chosen && named != to->format)
        complain("warning: %s will be a CSV file, whatever its name suggests", to->path);
    return EXIT_SUCCESS;
}

/* Fills rows of point, normal and variation. */
static int estimate(const request *q, double *rows) {
    const size_t count = q->job.table.rows;
    const double *points = q->job.table.values;
    double *normals = house_io_zeros(count, 4 * sizeof *normals);
    if (!normals)
        return REFUSE("out of memory");
    double *variations = normals + 3 * count;
    const size_t k = q->k < count || count < FEWEST_NEIGHBOURS ? q->k : count;
    const house_status status = house_cloud_normals(
        count, points, 0, k, q->radius, q->viewed ? q->viewpoint : NULL, normals, NULL, variations);
    const bool solved = !status || status == HOUSE_NOT_FINITE || status == HOUSE_DEGENERATE;
    for (size_t i = 0; solved && i < count; i++, rows += WIDTH) {
        for (size_t j = 0; j < 3; j++) {
            rows[j] = points[3 * i + j];
            rows[3 + j] = normals[3 * i + j] + 0.0; /* the sum turns -0 into 0 */
        }
        rows[6] = variations[i];
    }
    free(normals);
    return solved ? EXIT_SUCCESS
                  : REFUSE("%s: %s", q->job.report.name, house_status_message(status));
}

static int check_failures(const request *q, const double *rows) {
    const io_table *table = &q->job.table;
    size_t failed = 0;
    for (size_t i = 0; i < table->rows; i++)
        failed += isnan(rows[WIDTH * i + 3]) != 0;
    const char *cause = q->radius ? "fewer than 3 points lie within --radius"
                        : table->rows - table->incomplete < FEWEST_NEIGHBOURS
                            ? "there are fewer than 3 points"
                            : "coordinates exceed 1e150";
    if (failed == table->rows)
        return REFUSE("%s: no point has a normal, because %s", q->job.report.name, cause);
    if (failed > table->incomplete)
        complain("warning: %s: the normal is nan at %zu points, where %s", q->job.report.name,
                 failed - table->incomplete, cause);
    return EXIT_SUCCESS;
}

static int write_normals(const request *q) {
    static const char *const names[WIDTH] = {"x", "y", "z", "nx", "ny", "nz", "variation"};
    enum { BYTES_A_POINT = 170 }; /* the points, the search, the results and the rows */
    const size_t count = q->job.table.rows;
    io_report report = {.name = q->job.report.name};
    if (house_io_afford(&report, "the search", (double)count * BYTES_A_POINT))
        return REFUSE("%s", report.message);
    double *rows = house_io_zeros(count, WIDTH * sizeof *rows);
    if (!rows)
        return REFUSE("out of memory");
    const size_t columns = q->variation || q->to.format == SAVE_PLY ? WIDTH : WIDTH - 1;
    const io_block block = {HOUSE_DOUBLE, count, columns, rows, WIDTH, names, !q->header, NULL};
    const bool failed = estimate(q, rows) || check_failures(q, rows) || save_block(&q->to, &block);
    free(rows);
    return failed ? EXIT_REFUSED : EXIT_SUCCESS;
}

int run_normals(int argc, char **argv) {
    static const struct option options[] = {{"radius", required_argument, NULL, RADIUS},
                                            {"viewpoint", required_argument, NULL, VIEWPOINT},
                                            {"variation", no_argument, NULL, VARIATION},
                                            {"header", no_argument, NULL, HEADER},
                                            {"output", required_argument, NULL, 'o'},
                                            {"save-as", required_argument, NULL, SAVE_AS},
                                            {"threads", required_argument, NULL, THREADS},
                                            TABLE_OPTIONS};
    request q = {.job.wanted.fields = &point_fields, .k = DEFAULT_NEIGHBOURS, .to.path = "-"};
    const table_syntax syntax = {usage, ":k:o:h", options, set_option};
    const int status = parse_table_command(argc, argv, &syntax, &q, &q.job);
    if (status || !q.job.path)
        return status;
    if (q.threads)
        omp_set_num_threads(q.threads);
    const bool failed =
        prepare_output(&q) || load_table("wrote nan for", &q.job) || write_normals(&q);
    house_io_free_table(&q.job.table);
    return failed ? EXIT_REFUSED : EXIT_SUCCESS;
}
