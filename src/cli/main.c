/* Picks the subcommand. */
#include "cli.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

static const char usage[] =
    "usage: houseig eigs MATRIX [options]     eigenpairs of a symmetric or Hermitian matrix\n"
    "       houseig svds MATRIX [options]     singular triplets, or principal components\n"
    "       houseig pca POINTS [options]      principal axes of x y z points\n"
    "       houseig normals POINTS [options]  the surface normal at each point of a cloud\n"
    "       houseig eig3 TENSORS [options]    eigenpairs of each row of xx xy xz yy yz zz\n"
    "       houseig --version\n"
    "\n"
    "Examples\n"
    "  houseig eigs K.mtx --mass M.mtx -k 10\n"
    "  houseig eigs edges.csv --laplacian -k 2 --vectors fiedler.csv --save-as csv\n"
    "  houseig svds counts.mtx -k 20 --center --scores scores.csv\n"
    "  houseig normals scan.las --output scan.ply\n"
    "\n"
    "Files may be gzipped, and - is standard input. houseig COMMAND --help lists the options.\n"
    "Exit status: 0 success, 1 not converged, 2 bad usage, input or output.\n";

/* A closed pipe ends the command quietly, as it does any filter. A file size limit instead fails
 * the write, which we report and clean up. */
static void prepare_streams(void) {
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
#else
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_IGN);
#endif
}

static int dispatch(int argc, char **argv) {
    const char *command = argv[0];
    if (strcmp(command, "eigs") == 0)
        return run_eigs(argc, argv);
    if (strcmp(command, "svds") == 0)
        return run_svds(argc, argv);
    if (strcmp(command, "pca") == 0)
        return run_pca(argc, argv);
    if (strcmp(command, "normals") == 0)
        return run_normals(argc, argv);
    if (strcmp(command, "eig3") == 0)
        return run_eig3(argc, argv);
    if (strcmp(command, "--version") == 0)
        printf("houseig %s\n", house_version());
    else if (!strcmp(command, "--help") || !strcmp(command, "-h") || !strcmp(command, "help"))
        fputs(usage, stdout);
    else
        return REFUSE("\"%s\" is not a command; try eigs, svds, pca, normals, eig3 or --help",
                      command);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs(usage, stderr);
        return EXIT_REFUSED;
    }
    prepare_streams();
    const int status = dispatch(argc - 1, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout))
        return refuse_output("to standard output");
    return status;
}
