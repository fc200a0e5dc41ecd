#include "eigs.h"

#include <houseig/io.h>

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>

static const char usage[] =
    "usage: houseig eigs MATRIX [options]\n"
    "\n"
    "MATRIX is Matrix Market, Harwell- or Rutherford-Boeing, PETSc binary, .npy, SciPy's .npz,\n"
    "Abaqus's five columns, triplets, an edge list or a dense table; plain or gzipped.\n"
    "- is standard input.\n"
    "\n"
    "Which pairs\n"
    "  -k N                  how many (default 6)\n"
    "  --which W             smallest (default), largest, magnitude (the largest in it),\n"
    "                        least (in magnitude) or both (ends)\n"
    "  --near SIGMA          those nearest to SIGMA\n"
    "  --above S, --below S  those nearest to S on that side of it\n"
    "  --interval A B        all from A to B\n"
    "  --deflate V           those orthogonal to the columns of V; may be repeated\n"
    "The problem\n"
    "  --mass B              solve A x = lambda B x\n"
    "  --buckling            A is definite and B need not be; the smallest are the least positive\n"
    "  --laplacian           take MATRIX as a graph's weights, and solve D - A\n"
    "  --symmetrize          take (A + A^H) / 2 of a matrix that is not symmetric\n"
    "  --table LAYOUT        dense or list, where a tiny table could be either\n"
    "  --decimal MARK        point or comma, where a table leaves it in doubt\n"
    "Accuracy\n"
    "  --tol T               residuals at most T |A| (default 1e-12; 1e-5 with --single)\n"
    "  --relative            residuals at most T |lambda| instead\n"
    "  --single              work in single precision\n"
    "  --no-check            do not look for missed eigenvalues\n"
    "  --miss-probability P  the chance that the check overlooks one (default 1e-6)\n"
    "The solver\n"
    "  --method M            auto (default), lanczos, power, dense or davidson\n"
    "  --preconditioner T    a matrix like the inverse of A - sigma B, for sigma below the values\n"
    "  --start V             guesses at the vectors; may be repeated\n"
    "  --max-products N      stop after N products with the matrix\n"
    "  --basis-size N        hold at most N Lanczos vectors\n"
    "  --no-factor           do not use the sparse factorization\n"
    "  --seed S              of the random start (default 0)\n"
    "  --threads N           default: OMP_NUM_THREADS, or all cores\n"
    "Output\n"
    "  --vectors OUT         save the vectors as the columns of a Matrix Market array\n"
    "  --save-as FORMAT      or as npy, or as csv with a graph's vertex names\n"
    "  --json                print one JSON object instead of a table\n"
    "\n"
    "Examples\n"
    "  houseig eigs K.mtx --mass M.mtx -k 10 --vectors modes.npy --save-as npy\n"
    "  houseig eigs edges.csv --laplacian -k 2 --vectors fiedler.csv --save-as csv\n"
    "  houseig eigs H.npz --interval -0.5 0.25 --json\n"
    "\n"
    "Ctrl-C saves the converged vectors to OUT, and --deflate OUT goes on from them.\n"
    "Exit status: 0 success, 1 not converged, 2 bad usage, input or output.\n";

/* clang-format off */
enum {
    WHICH = 256, NEAR, INTERVAL, DEFLATE, MASS, LAPLACIAN, SYMMETRIZE, DECIMAL, TOL, RELATIVE,
    SINGLE, NO_CHECK, MISS_PROBABILITY, METHOD, START, MAX_PRODUCTS, BASIS_SIZE, NO_FACTOR, SEED,
    THREADS, VECTORS, JSON, TABLE, SAVE_AS, ABOVE, BELOW, BUCKLING, PRECONDITIONER
};
/* clang-format on */

static const struct option long_options[] = {
    {"which", required_argument, NULL, WHICH},
    {"near", required_argument, NULL, NEAR},
    {"above", required_argument, NULL, ABOVE},
    {"below", required_argument, NULL, BELOW},
    {"interval", required_argument, NULL, INTERVAL},
    {"deflate", required_argument, NULL, DEFLATE},
    {"mass", required_argument, NULL, MASS},
    {"buckling", no_argument, NULL, BUCKLING},
    {"laplacian", no_argument, NULL, LAPLACIAN},
    {"symmetrize", no_argument, NULL, SYMMETRIZE},
    {"decimal", required_argument, NULL, DECIMAL},
    {"tol", required_argument, NULL, TOL},
    {"relative", no_argument, NULL, RELATIVE},
    {"single", no_argument, NULL, SINGLE},
    {"no-check", no_argument, NULL, NO_CHECK},
    {"miss-probability", required_argument, NULL, MISS_PROBABILITY},
    {"method", required_argument, NULL, METHOD},
    {"preconditioner", required_argument, NULL, PRECONDITIONER},
    {"start", required_argument, NULL, START},
    {"max-products", required_argument, NULL, MAX_PRODUCTS},
    {"basis-size", required_argument, NULL, BASIS_SIZE},
    {"no-factor", no_argument, NULL, NO_FACTOR},
    {"seed", required_argument, NULL, SEED},
    {"threads", required_argument, NULL, THREADS},
    {"vectors", required_argument, NULL, VECTORS},
    {"save-as", required_argument, NULL, SAVE_AS},
    {"table", required_argument, NULL, TABLE},
    {"json", no_argument, NULL, JSON},
    {"help", no_argument, NULL, 'h'},
    {NULL, 0, NULL, 0},
};

static int parse_fraction(const char *option, const char *text, double *value) {
    const int status = parse_real(option, text, value);
    if (!status && (*value <= 0 || *value >= 1))
        return REFUSE("%s takes a number above 0 and below 1, not \"%s\"", option, text);
    return status;
}

static int parse_seed(const char *text, uint64_t *seed) {
    char *end;
    errno = 0;
    *seed = strtoull(text, &end, 10); /* a negative seed wraps around */
    if (end == text || *end || errno)
        return REFUSE("--seed takes a whole number of up to 64 bits, not \"%s\"", text);
    return EXIT_SUCCESS;
}

static int parse_which(const char *text, house_which *which) {
    static const house_which meanings[] = {HOUSE_SMALLEST, HOUSE_LARGEST, HOUSE_MAGNITUDE,
                                           HOUSE_LEAST_MAGNITUDE, HOUSE_BOTH_ENDS};
    int choice;
    if (parse_choice("--which", text, "smallest|largest|magnitude|least|both", &choice))
        return EXIT_REFUSED;
    *which = meanings[choice];
    return EXIT_SUCCESS;
}

static int parse_interval(int argc, char **argv, house_options *options) {
    if (optind >= argc)
        return REFUSE("--interval needs two numbers");
    if (parse_real("--interval", optarg, &options->lower) ||
        parse_real("--interval", argv[optind++], &options->upper))
        return EXIT_REFUSED;
    if (options->lower > options->upper)
        return REFUSE("--interval takes the lower end first");
    return EXIT_SUCCESS;
}

/* Returns false for an option that takes a value. */
static bool set_switch(int code, eigs_request *r) {
    r->read_flags |= code == LAPLACIAN ? HOUSE_READ_LAPLACIAN : 0;
    r->read_flags |= code == SYMMETRIZE ? HOUSE_READ_SYMMETRIZE : 0;
    r->options.flags |= code == RELATIVE ? HOUSE_RELATIVE : 0;
    r->options.flags |= code == NO_CHECK ? HOUSE_SKIP_CHECK : 0;
    r->options.flags |= code == NO_FACTOR ? HOUSE_NO_FACTOR : 0;
    r->options.flags |= code == BUCKLING ? HOUSE_BUCKLING : 0;
    r->single |= code == SINGLE;
    r->json |= code == JSON;
    r->help |= code == 'h';
    return !optarg && code != '?' && code != ':';
}

static int set_value(int code, int argc, char **argv, eigs_request *r) {
    house_options *o = &r->options;
    int choice = 0, status = EXIT_SUCCESS;
    switch (code) {
    case 'k':
        return parse_count("-k", optarg, INT32_MAX, &r->k);
    case WHICH:
        return parse_which(optarg, &r->which);
    case NEAR:
        r->which = HOUSE_NEAREST;
        return parse_real("--near", optarg, &o->shift);
    case ABOVE:
        r->which = HOUSE_ABOVE;
        return parse_real("--above", optarg, &o->shift);
    case BELOW:
        r->which = HOUSE_BELOW;
        return parse_real("--below", optarg, &o->shift);
    case INTERVAL:
        r->which = HOUSE_INTERVAL;
        return parse_interval(argc, argv, o);
    case METHOD:
        status = parse_choice("--method", optarg, "auto|lanczos|power|dense|davidson", &choice);
        o->method = (house_method)choice;
        return status;
    case THREADS:
        return parse_threads(optarg, &o->threads);
    case TOL:
        return parse_fraction("--tol", optarg, &o->tolerance);
    case MISS_PROBABILITY:
        return parse_fraction("--miss-probability", optarg, &o->miss_probability);
    case MAX_PRODUCTS:
        return parse_count("--max-products", optarg, 1e15, &o->max_products);
    case BASIS_SIZE:
        return parse_count("--basis-size", optarg, INT32_MAX, &o->basis_size);
    case SEED:
        return parse_seed(optarg, &o->seed);
    case DECIMAL:
        return parse_decimal(optarg, &r->read_flags);
    case TABLE:
        return parse_table(optarg, &r->read_flags);
    case SAVE_AS:
        return parse_vector_format(optarg, &r->vectors);
    case DEFLATE:
        r->deflate.paths[r->deflate.count++] = optarg;
        return status;
    case START:
        r->start.paths[r->start.count++] = optarg;
        return status;
    case MASS:
        r->mass = optarg;
        return status;
    case PRECONDITIONER:
        r->preconditioner = optarg;
        return status;
    case VECTORS:
        r->vectors.path = optarg;
        return status;
    default:
        return refuse_option(code, argv);
    }
}

int parse_eigs(int argc, char **argv, eigs_request *request) {
    int selection = 0;
    for (int code; (code = getopt_long(argc, argv, ":k:h", long_options, NULL)) != -1;) {
        if (!set_switch(code, request) && set_value(code, argc, argv, request))
            return EXIT_REFUSED;
        if (code != WHICH && code != NEAR && code != ABOVE && code != BELOW && code != INTERVAL)
            continue;
        if (selection && selection != code)
            return REFUSE("give only one of --which, --near, --above, --below and --interval");
        selection = code;
    }
    if (request->help) {
        fputs(usage, stdout);
        return EXIT_SUCCESS;
    }
    if (request->options.flags & HOUSE_BUCKLING && !request->mass)
        return REFUSE("--buckling needs the geometric stiffness as --mass");
    if (request->which == HOUSE_INTERVAL && request->k)
        complain("warning: --interval finds every eigenvalue in its range, so -k is ignored");
    request->k = request->which == HOUSE_INTERVAL ? 1 : request->k;
    return take_file(argc, argv, &request->matrix);
}
