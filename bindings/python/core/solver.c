/* house_eigs without the GIL. A callback that raises leaves its exception in the thread's state and
 * ends the solve, after which the exception goes on its way. */
#include "module.h"

#include <omp.h>

/* A busy Python thread keeps the GIL for 5 ms at a time, so ask for it seldom. */
static const double SIGNAL_SECONDS = 0.05;

typedef struct {
    PyObject *function; /* from the bytes of x to an array that holds y */
    size_t scalar_size;
} callback;

static PyObject *copy_out(const void *data, size_t size) {
    return PyByteArray_FromStringAndSize(data, (Py_ssize_t)size);
}

/* x is copied because the function, or a traceback, may hold on to it. */
static int apply(void *context, size_t n, size_t count, const void *x, void *y) {
    const callback *call = context;
    const size_t size = n * count * call->scalar_size;
    const PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *product =
        PyErr_Occurred() ? NULL : PyObject_CallFunction(call->function, "N", copy_out(x, size));
    void *data;
    const bool done = product && to_address(product, &data);
    if (done)
        memcpy(y, data, size);
    Py_XDECREF(product);
    PyGILState_Release(gil);
    return !done;
}

static int check_signals(void *context, const house_progress *Py_UNUSED(progress)) {
    double *due = context;
    if (omp_get_wtime() < *due)
        return 0;
    const PyGILState_STATE gil = PyGILState_Ensure();
    const bool raised = PyErr_Occurred() || PyErr_CheckSignals() != 0;
    PyGILState_Release(gil);
    *due = omp_get_wtime() + SIGNAL_SECONDS;
    return raised;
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

static PyObject *from_result(const house_result *r) {
    const size_t reals = r->count * sizeof(double);
    /* clang-format off */
    return Py_BuildValue("{ss ss sN sN sN sN sN sN si sd sd sn sn sn ss}",
        "status", house_status_name(r->status),
        "message", r->message,
        "values", copy_out(r->values, reals),
        "vectors", copy_out(r->vectors, r->count * r->n * scalar_size(r->scalar)),
        "residuals", copy_out(r->residuals, reals),
        "errors", copy_out(r->errors, reals),
        "converged", copy_out(r->converged, r->count * sizeof(bool)),
        "complete", PyBool_FromLong(r->complete),
        "method", (int)r->method,
        "miss_probability", r->miss_probability,
        "norm", r->norm,
        "known_rank", (Py_ssize_t)r->known_rank,
        "products", (Py_ssize_t)r->products,
        "solves", (Py_ssize_t)r->solves,
        "kernel", r->kernel);
    /* clang-format on */
}

PyObject *core_eigs(PyObject *Py_UNUSED(module), PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"a",         "k",           "which",        "mass",        "inverse",
                            "known",     "known_count", "start",        "start_count", "shift",
                            "tolerance", "flags",       "max_products", "basis_size",  "seed",
                            "threads",   NULL};
    operator_argument a, mass, inverse;
    size_t k;
    house_which which;
    house_options o = house_default_options();
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O&niO&O&O&nO&nddKnnKi", names,
                                     to_operator, &a, &k, &which, to_operator, &mass, to_operator,
                                     &inverse, to_address, &o.known, &o.known_count, to_address,
                                     &o.start, &o.start_count, &o.shift, &o.tolerance, &o.flags,
                                     &o.max_products, &o.basis_size, &o.seed, &o.threads))
        return NULL;
    double signals_due = omp_get_wtime() + SIGNAL_SECONDS;
    o.mass = mass.pointer;
    o.inverse = inverse.pointer;
    o.progress = check_signals;
    o.progress_context = &signals_due;

    house_result *result;
    PyThreadState *thread = PyEval_SaveThread();
    house_eigs(a.pointer, k, which, &o, &result);
    PyEval_RestoreThread(thread);

    PyObject *fields = PyErr_Occurred() ? NULL : result ? from_result(result) : PyErr_NoMemory();
    house_result_free(result);
    return fields;
}
