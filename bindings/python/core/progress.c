#include "module.h"

#include <omp.h>

static int heed_signals(double *last) {
    /* A busy Python thread keeps the GIL for 5 ms at a time, so ask for it seldom. */
    const double interval = 0.05, now = omp_get_wtime();
    *last = *last ? *last : now;
    if (now < *last + interval)
        return 0;
    const PyGILState_STATE gil = PyGILState_Ensure();
    const int failed = PyErr_Occurred() ? -1 : PyErr_CheckSignals();
    PyGILState_Release(gil);
    *last = omp_get_wtime();
    return failed;
}

/* The function hears of every change of state, and of the products now and then. */
int watch(void *context, const house_progress *now) {
    const double interval = 0.1; /* seconds */
    watcher *w = context;
    if (heed_signals(&w->signals_at) != 0)
        return 1;
    const bool same = now->wanted == w->told.wanted && now->converged == w->told.converged &&
                      now->checking == w->told.checking;
    if (w->function == Py_None || (same && omp_get_wtime() < w->told_at + interval))
        return 0;
    const PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *answer =
        PyErr_Occurred()
            ? NULL
            : PyObject_CallFunction(w->function, "nnnN", (Py_ssize_t)now->wanted,
                                    (Py_ssize_t)now->converged, (Py_ssize_t)now->products,
                                    PyBool_FromLong(now->checking));
    const bool stop = answer != Py_False;
    Py_XDECREF(answer);
    PyGILState_Release(gil);
    w->told = *now;
    w->told_at = omp_get_wtime();
    return stop;
}
