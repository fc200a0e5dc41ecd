#include "svds.h"

#include <getopt.h>
#include <stdlib.h>

static const char usage[] =
    "usage: houseig svds MATRIX [options]\n"
    "\n"
    "MATRIX has any shape, and any format that houseig eigs reads. For principal components, its\n"
    "rows are the observations. - is standard input.\n"
    "\n"
    "Which triplets\n"
    "  -k N               how many (default 6)\n"
    "  --which W          largest (default) or smallest\n"
    "  --deflate V        those orthogonal to the components saved in V; may be repeated\n"
    "The matrix\n"
    "  --center           subtract from each column its mean\n"
    "  --scale            divide each column by its standard deviation\n"
    "  --table LAYOUT     dense or list, where a table could be either\n"
    "  --decimal MARK     point or comma, where a table leaves it in doubt\n"
    "The solver\n"
    "  --tol T            residuals at most T |A| (default 1e-12; 1e-5 with --single)\n"
    "  --single           work in single precision\n"
    "  --no-check         do not look for missed values\n"
    "  --max-products N   stop after N products with the matrix or its transpose\n"
    "  --seed S           of the random start (default 0)\n"
    "  --threads N        default: OMP_NUM_THREADS, or all cores\n"
    "Output\n"
    "  --scores OUT       save the left vectors times their values: a row for each row\n"
    "  --components OUT   save the right vectors: a row for each column\n"
    "  --save-as FORMAT   mtx, npy or csv (default: by the name's ending, or else mtx)\n"
    "  --json             print one JSON object, with any means and scales, instead of a table\n"
    "\n"
    "Examples\n"
    "  houseig svds counts.mtx.gz -k 20 --center --scores scores.csv --components first.npy\n"
    "  houseig svds counts.mtx.gz -k 10 --center --deflate first.npy --json\n"
    "\n"
    "Exit status: 0 success, 1 not converged, 2 bad usage, input or output.\n";

/* clang-format off */
enum {
    WHICH = 256, DEFLATE, CENTER, SCALE, TABLE, DECIMAL, TOL, SINGLE, NO_CHECK, MAX_PRODUCTS, SEED,
    THREADS, SAVE_SCORES, SAVE_COMPONENTS, SAVE_AS, JSON
};
/* clang-format on */

static const struct option long_options[] = {
    {"which", required_argument, NULL, WHICH},
    {"deflate", required_argument, NULL, DEFLATE},
    {"center", no_argument, NULL, CENTER},
    {"scale", no_argument, NULL, SCALE},
    {"table", required_argument, NULL, TABLE},
    {"decimal", required_argument, NULL, DECIMAL},
    {"tol", required_argument, NULL, TOL},
    {"single", no_argument, NULL, SINGLE},
    {"no-check", no_argument, NULL, NO_CHECK},
    {"max-products", required_argument, NULL, MAX_PRODUCTS},
    {"seed", required_argument, NULL, SEED},
    {"threads", required_argument, NULL, THREADS},
    {"scores", required_argument, NULL, SAVE_SCORES},
    {"components", required_argument, NULL, SAVE_COMPONENTS},
    {"save-as", required_argument, NULL, SAVE_AS},
    {"json", no_argument, NULL, JSON},
    {"help", no_argument, NULL, 'h'},
    {NULL, 0, NULL, 0},
};

static int parse_end(const char *value, house_which *which) {
    int index = 0;
    const int status = parse_choice("--which", value, "largest|smallest", &index);
    *which = index == 0 ? HOUSE_LARGEST : HOUSE_SMALLEST;
    return status;
}

static int parse_tolerance(const char *value, double *tolerance) {
    if (parse_real("--tol", value, tolerance))
        return EXIT_REFUSED;
    return *tolerance > 0 && *tolerance < 1 ? EXIT_SUCCESS
                                            : REFUSE("--tol must lie between 0 and 1");
}

static int parse_whole(const char *value, uint64_t *seed) {
    char *end;
    *seed = strtoull(value, &end, 10);
    return end > value && !*end ? EXIT_SUCCESS : REFUSE("--seed takes a whole number");
}

static int take_option(int code, char **argv, svds_request *q, destination *common) {
    house_svd_options *o = &q->options;
    switch (code) {
    case 'k':
        return parse_count("-k", optarg, INT32_MAX, &q->k);
    case WHICH:
        return parse_end(optarg, &q->which);
    case TABLE:
        return parse_table(optarg, &q->read_flags);
    case DECIMAL:
        return parse_decimal(optarg, &q->read_flags);
    case TOL:
        return parse_tolerance(optarg, &o->tolerance);
    case MAX_PRODUCTS:
        return parse_count("--max-products", optarg, 1e18, &o->max_products);
    case SEED:
        return parse_whole(optarg, &o->seed);
    case THREADS:
        return parse_threads(optarg, &o->threads);
    case SAVE_AS:
        return parse_vector_format(optarg, common);
    case DEFLATE:
        q->paths[q->path_count++] = optarg;
        break;
    case SAVE_SCORES:
    case SAVE_COMPONENTS:
        q->saved[code == SAVE_SCORES ? SCORES : COMPONENTS].path = optarg;
        break;
    case CENTER:
    case SCALE:
    case NO_CHECK:
        o->flags |= code == CENTER ? HOUSE_CENTER : code == SCALE ? HOUSE_SCALE : HOUSE_SKIP_CHECK;
        break;
    case SINGLE:
        q->single = true;
        break;
    case JSON:
        q->json = true;
        break;
    case 'h':
        q->help = true;
        break;
    default:
        return refuse_option(code, argv);
    }
    return EXIT_SUCCESS;
}

static int choose_formats(destination common, destination saved[SAVED_TABLES]) {
    if (common.chosen && !saved[SCORES].path && !saved[COMPONENTS].path)
        return REFUSE("--save-as needs --scores OUT or --components OUT");
    for (destination *to = saved; to < saved + SAVED_TABLES; to++) {
        const io_saving named = to->path ? format_by_name(to->path, SAVE_MARKET) : SAVE_MARKET;
        to->format = common.chosen ? common.format : named == SAVE_PLY ? SAVE_MARKET : named;
        to->chosen = to->path && (common.chosen || to->format != SAVE_MARKET);
    }
    return EXIT_SUCCESS;
}

int parse_svds(int argc, char **argv, svds_request *request) {
    destination common = {0};
    request->path_count = 1;
    for (int code; (code = getopt_long(argc, argv, ":k:h", long_options, NULL)) != -1;) {
        if (take_option(code, argv, request, &common))
            return EXIT_REFUSED;
        if (request->help)
            return fputs(usage, stdout), EXIT_SUCCESS;
    }
    return take_file(argc, argv, request->paths) ? EXIT_REFUSED
                                                 : choose_formats(common, request->saved);
}
