/* The batched 3D routines, in either precision and without the GIL. */
#include "module.h"

PyObject *core_eig3(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int single;
    size_t count;
    void *tensors, *values, *frames;
    if (!PyArg_ParseTuple(arguments, "pnO&O&O&", &single, &count, to_address, &tensors, to_address,
                          &values, to_address, &frames))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const house_status status = single ? house_eig3_batchf(count, tensors, values, frames)
                                       : house_eig3_batch(count, tensors, values, frames);
    PyEval_RestoreThread(thread);
    return from_status(status);
}

PyObject *core_pca(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int single;
    size_t count;
    void *points, *weights, *mean, *variances, *axes;
    if (!PyArg_ParseTuple(arguments, "pnO&O&O&O&O&", &single, &count, to_address, &points,
                          to_address, &weights, to_address, &mean, to_address, &variances,
                          to_address, &axes))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const house_status status = single
                                    ? house_pcaf(count, points, 0, weights, mean, variances, axes)
                                    : house_pca(count, points, 0, weights, mean, variances, axes);
    PyEval_RestoreThread(thread);
    return from_status(status);
}

PyObject *core_normals(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int single;
    size_t count;
    house_neighbors lists = house_neighbor_lists(0, NULL, 0, NULL);
    void *points, *viewpoint, *normals, *variances, *variations;
    if (!PyArg_ParseTuple(arguments, "pnO&(nnnO&O&)O&O&O&O&", &single, &count, to_address, &points,
                          &lists.count, &lists.width, &lists.index_size, to_address, &lists.offsets,
                          to_address, &lists.indices, to_address, &viewpoint, to_address, &normals,
                          to_address, &variances, to_address, &variations))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const house_status status =
        single ? house_normalsf(count, points, 0, &lists, viewpoint, normals, variances, variations)
               : house_normals(count, points, 0, &lists, viewpoint, normals, variances, variations);
    PyEval_RestoreThread(thread);
    return from_status(status);
}

PyObject *core_ortho(PyObject *Py_UNUSED(module), PyObject *arguments) {
    house_scalar scalar;
    size_t count, n, rows;
    char *bases;
    if (!PyArg_ParseTuple(arguments, "innnO&", &scalar, &count, &n, &rows, to_address, &bases))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    for (size_t i = 0; i < count; i++) {
        void *basis = bases + i * rows * n * scalar_size(scalar);
        if (scalar == HOUSE_DOUBLE)
            house_ortho_rows(basis, n, rows);
        else if (scalar == HOUSE_FLOAT)
            house_ortho_rowsf(basis, n, rows);
        else if (scalar == HOUSE_COMPLEX_DOUBLE)
            house_ortho_complex_rows(basis, n, rows);
        else
            house_ortho_complex_rowsf(basis, n, rows);
    }
    PyEval_RestoreThread(thread);
    Py_RETURN_NONE;
}
