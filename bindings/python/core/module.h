/* houseig._core, the bridge between the Python package and the library. It trusts the package to
 * pass contiguous arrays of the right types and sizes; _core.pyi gives the signatures. */
#ifndef HOUSE_PYTHON_MODULE_H
#define HOUSE_PYTHON_MODULE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <houseig/houseig.h>

static inline size_t scalar_size(house_scalar scalar) {
    return scalar == HOUSE_FLOAT ? 4 : scalar == HOUSE_COMPLEX_DOUBLE ? 16 : 8;
}

/* An "O&" converter from an array, or None, to the address of its data. The caller's arguments
 * keep the array alive. */
int to_address(PyObject *array, void *address);

/* A status as its name and its message. */
PyObject *from_status(house_status status);

/* A copy, as a bytearray. */
PyObject *bytes_of(const void *data, size_t size);

typedef struct {
    PyObject *function; /* None, or from a house_progress's fields to whether to stop */
    house_progress told;
    double told_at, signals_at;
} watcher;

/* Takes a watcher. Ends a solve when its function says so, or a signal's handler has raised. */
house_progress_fn watch;

PyObject *core_svds(PyObject *module, PyObject *arguments, PyObject *keywords);
PyObject *core_eigs(PyObject *module, PyObject *arguments, PyObject *keywords);
PyObject *core_small_eig(PyObject *module, PyObject *arguments);
PyObject *core_pca(PyObject *module, PyObject *arguments);
PyObject *core_normals(PyObject *module, PyObject *arguments);
PyObject *core_cloud_neighbors(PyObject *module, PyObject *arguments);
PyObject *core_cloud_normals(PyObject *module, PyObject *arguments);
PyObject *core_align(PyObject *module, PyObject *arguments);
PyObject *core_ortho(PyObject *module, PyObject *arguments);
PyObject *core_rotation(PyObject *module, PyObject *arguments);

#endif
