#include <houseig/base.h>

typedef struct {
    const char *name, *message;
} status_text;

static const status_text texts[] = {
    [HOUSE_OK] = {"ok", "success"},
    [HOUSE_BAD_ARGUMENT] = {"bad_argument", "an argument is not valid"},
    [HOUSE_OUT_OF_MEMORY] = {"out_of_memory", "out of memory"},
    [HOUSE_TOO_LARGE] = {"too_large", "a size is past the library's limit"},
    [HOUSE_NOT_FINITE] = {"not_finite", "a value is NaN or infinite"},
    [HOUSE_NOT_SYMMETRIC] = {"not_symmetric", "the matrix is not symmetric"},
    [HOUSE_BAD_CSR] = {"bad_csr", "the CSR arrays are malformed"},
    [HOUSE_NOT_DEFINITE] = {"not_definite", "the mass matrix is not positive definite"},
    [HOUSE_CALLBACK_FAILED] = {"callback_failed", "a callback failed"},
    [HOUSE_CANCELLED] = {"cancelled", "the solve was cancelled"},
    [HOUSE_BUDGET_SPENT] = {"budget_spent", "the budget of products was spent"},
    [HOUSE_TOLERANCE_UNREACHABLE] = {"tolerance_unreachable",
                                     "the tolerance is below what rounding allows"},
    [HOUSE_NEEDS_SOLVER] = {"needs_solver", "the problem needs a factorizer or an inverse"},
    [HOUSE_SINGULAR] = {"singular", "the matrix is singular"},
    [HOUSE_FACTORIZATION_FAILED] = {"factorization_failed", "the factorization failed"},
    [HOUSE_LAPACK_FAILED] = {"lapack_failed", "a LAPACK routine failed"},
    [HOUSE_COMMUNICATION_FAILED] = {"communication_failed",
                                    "communication between processes failed"},
    [HOUSE_DEGENERATE] = {"degenerate", "the answer does not exist or is not unique"},
    [HOUSE_NOT_ROTATION] = {"not_rotation", "the matrix is not a rotation"},
    [HOUSE_IO_FAILED] = {"io_failed", "a file could not be read or written"},
    [HOUSE_BAD_FILE] = {"bad_file", "a file's contents are not valid"},
};

static status_text text_of(house_status status) {
    if ((size_t)status >= sizeof texts / sizeof *texts)
        return (status_text){"unknown", "unknown status"};
    return texts[status];
}

const char *house_status_name(house_status status) { return text_of(status).name; }

const char *house_status_message(house_status status) { return text_of(status).message; }
