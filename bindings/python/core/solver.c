/* house_eigs without the GIL. A callback that raises leaves its exception in the thread's state and
 * ends the solve, after which the exception goes on its way. */
#include "module.h"

typedef struct {
    PyObject *function; /* from the bytes of x to an array that holds y */
    size_t scalar_size;
} callback;

/* x is copied because the function, or a traceback, may hold on to it. */
static int apply(void *context, size_t n, size_t count, const void *x, void *y) {
    const callback *call = context;
    const size_t size = n * count * call->scalar_size;
    const PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *product =
        PyErr_Occurred() ? NULL : PyObject_CallFunction(call->function, "N", bytes_of(x, size));
    void *data;
    const bool done = product && to_address(product, &data);
    if (done)
        memcpy(y, data, size);
    Py_XDECREF(product);
    PyGILState_Release(gil);
    return !done;
}

typedef struct {
    house_operator description;
    callback call;
    const house_operator *pointer; /* NULL for None */
} operator_argument;

/* An "O&" converter from None or the tuple _operators.Packed. */
static int to_operator(PyObject *packed, void *address) {
    operator_argument *argument = address;
    house_operator *a = &argument->description;
    argument->pointer = NULL;
    if (packed == Py_None)
        return 1;
    *a = house_callback(HOUSE_DOUBLE, 0, apply, &argument->call, 0);
    argument->pointer = a;
    const int parsed = PyArg_ParseTuple(packed, "iiKnO&O&O&O", &a->storage, &a->scalar, &a->flags,
                                        &a->n, to_address, &a->values, to_address, &a->offsets,
                                        to_address, &a->columns, &argument->call.function);
    argument->call.scalar_size = scalar_size(a->scalar);
    return parsed;
}

static void free_result(PyObject *capsule) {
    house_result_free(PyCapsule_GetPointer(capsule, NULL));
}

/* Takes the result over. The vectors can fill most of the memory, so they are not copied: they come
 * as their address, with a capsule that owns them. */
static PyObject *from_result(house_result *r) {
    const size_t reals = r->count * sizeof(double);
    PyObject *owner = PyCapsule_New(r, NULL, free_result);
    if (!owner) {
        house_result_free(r);
        return NULL;
    }
    /* clang-format off */
    PyObject *fields = Py_BuildValue("{ss ss sN s(NO) sN sN sN sN si sd sd sn sn sn ss sn}",
        "status", house_status_name(r->status),
        "message", r->message,
        "values", bytes_of(r->values, reals),
        "vectors", PyLong_FromVoidPtr(r->vectors), owner,
        "residuals", bytes_of(r->residuals, reals),
        "errors", bytes_of(r->errors, reals),
        "converged", bytes_of(r->converged, r->count * sizeof(bool)),
        "complete", PyBool_FromLong(r->complete),
        "method", (int)r->method,
        "miss_probability", r->miss_probability,
        "norm", r->norm,
        "known_rank", (Py_ssize_t)r->known_rank,
        "products", (Py_ssize_t)r->products,
        "solves", (Py_ssize_t)r->solves,
        "kernel", r->kernel,
        "factorizations", (Py_ssize_t)r->factorizations);
    /* clang-format on */
    Py_DECREF(owner);
    return fields;
}

PyObject *core_eigs(PyObject *Py_UNUSED(module), PyObject *arguments, PyObject *keywords) {
    /* clang-format off */
    static char *names[] = {
        "a", "k", "which", "mass", "inverse", "preconditioner", "diagonal",
        "known", "known_count", "start", "start_count",
        "shift", "distance", "interval", "tolerance", "value_tolerance",
        "flags", "max_products", "basis_size", "seed", "threads", "progress", NULL};
    operator_argument a, mass, inverse, preconditioner;
    size_t k;
    house_which which;
    house_options o = house_default_options();
    watcher progress = {0};
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords,
            "O&niO&O&O&O&" "O&nO&n" "di(dd)dd" "KnnKiO", names,
            to_operator, &a, &k, &which, to_operator, &mass, to_operator, &inverse,
            to_operator, &preconditioner, to_address, &o.diagonal,
            to_address, &o.known, &o.known_count, to_address, &o.start, &o.start_count,
            &o.shift, &o.distance, &o.lower, &o.upper, &o.tolerance, &o.value_tolerance,
            &o.flags, &o.max_products, &o.basis_size, &o.seed, &o.threads, &progress.function))
        return NULL;
    /* clang-format on */
    o.mass = mass.pointer;
    o.inverse = inverse.pointer;
    o.preconditioner = preconditioner.pointer;
    o.progress = watch;
    o.progress_context = &progress;

    house_result *result;
    PyThreadState *thread = PyEval_SaveThread();
    house_eigs(a.pointer, k, which, &o, &result);
    PyEval_RestoreThread(thread);

    if (!PyErr_Occurred())
        return result ? from_result(result) : PyErr_NoMemory();
    house_result_free(result);
    return NULL;
}
