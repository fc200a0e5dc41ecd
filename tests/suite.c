#include "suite.h"

#include <houseig/base.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_SKIPPED = 77 };

int main(void) {
    const char *forced = getenv("HOUSEIG_KERNEL");
    if (forced && strcmp(forced, house_kernel()) != 0) {
        printf("this CPU does not run the %s kernels\n", forced);
        return EXIT_SKIPPED;
    }
    SRunner *runner = srunner_create(test_suite());
    /* OpenMP's threads do not survive a fork. CTest isolates and times the programs instead. */
    srunner_set_fork_status(runner, CK_NOFORK);
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
