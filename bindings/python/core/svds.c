/* house_svds without the GIL, which its callbacks take back as they need it. */
#include "module.h"

typedef struct {
    PyObject *function; /* from `adjoint` and the bytes of x to an array that holds y */
    const house_rectangle *a;
} product_call;

static int product(void *context, bool adjoint, size_t count, const void *x, void *y) {
    const product_call *call = context;
    const size_t unit = count * scalar_size(call->a->scalar);
    const size_t in = unit * (adjoint ? call->a->rows : call->a->columns);
    const size_t out = unit * (adjoint ? call->a->columns : call->a->rows);
    const PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *array = PyErr_Occurred()
                          ? NULL
                          : PyObject_CallFunction(call->function, "iN", adjoint, bytes_of(x, in));
    void *data = NULL;
    if (array && to_address(array, &data))
        memcpy(y, data, out);
    Py_XDECREF(array);
    PyGILState_Release(gil);
    return !data;
}

static PyObject *from_triplets(const house_svd_result *r) {
    const size_t reals = r->count * sizeof(double), size = scalar_size(r->scalar);
    /* clang-format off */
    return Py_BuildValue("{ss ss sN sN sN sN sN sN sN sN sN sN sd sd sn sn ss}",
        "status", house_status_name(r->status),
        "message", r->message,
        "s", bytes_of(r->values, reals),
        "u", bytes_of(r->left, r->count * r->rows * size),
        "vh", bytes_of(r->right, r->count * r->columns * size),
        "left_residuals", bytes_of(r->left_residuals, reals),
        "right_residuals", bytes_of(r->right_residuals, reals),
        "converged", bytes_of(r->converged, r->count * sizeof(bool)),
        "shares", bytes_of(r->shares, reals),
        "means", bytes_of(r->means, r->means ? r->columns * size : 0),
        "scales", bytes_of(r->scales, r->scales ? r->columns * sizeof(double) : 0),
        "complete", PyBool_FromLong(r->complete),
        "miss_probability", r->miss_probability,
        "norm", r->norm,
        "known_rank", (Py_ssize_t)r->known_rank,
        "products", (Py_ssize_t)r->products,
        "kernel", r->kernel);
    /* clang-format on */
}

PyObject *core_svds(PyObject *Py_UNUSED(module), PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"a",           "k",     "which",       "flags",     "known",
                            "known_count", "start", "start_count", "tolerance", "max_products",
                            "basis_size",  "seed",  "threads",     "progress",  NULL};
    house_rectangle a;
    product_call call = {.a = &a};
    a = house_rectangle_callback(HOUSE_DOUBLE, 0, 0, product, &call, 0);
    size_t k;
    house_which which;
    house_svd_options o = house_default_svd_options();
    watcher progress = {0};
    if (!PyArg_ParseTupleAndKeywords(
            arguments, keywords, "(iiKnnO&O&O&O)niKO&nO&ndnnKiO", names, &a.storage, &a.scalar,
            &a.flags, &a.rows, &a.columns, to_address, &a.values, to_address, &a.offsets,
            to_address, &a.indices, &call.function, &k, &which, &o.flags, to_address, &o.known,
            &o.known_count, to_address, &o.start, &o.start_count, &o.tolerance, &o.max_products,
            &o.basis_size, &o.seed, &o.threads, &progress.function))
        return NULL;
    o.progress = watch;
    o.progress_context = &progress;

    house_svd_result *triplets;
    Py_BEGIN_ALLOW_THREADS;
    house_svds(&a, k, which, &o, &triplets);
    Py_END_ALLOW_THREADS;

    if (!triplets)
        return PyErr_NoMemory();
    PyObject *fields = PyErr_Occurred() ? NULL : from_triplets(triplets);
    house_svd_result_free(triplets);
    return fields;
}
