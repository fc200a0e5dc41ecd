/* The batched 3D routines, in either precision and without the GIL. */
#include "module.h"

PyObject *core_small_eig(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int order, single;
    size_t count;
    void *tensors, *values, *frames;
    if (!PyArg_ParseTuple(arguments, "ipnO&O&O&", &order, &single, &count, to_address, &tensors,
                          to_address, &values, to_address, &frames))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const house_status status =
        single
            ? (order == 2 ? house_eig2_batchf : house_eig3_batchf)(count, tensors, values, frames)
            : (order == 2 ? house_eig2_batch : house_eig3_batch)(count, tensors, values, frames);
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

PyObject *core_cloud_neighbors(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int single;
    size_t count, k;
    double radius;
    void *points, *distances, *indices;
    if (!PyArg_ParseTuple(arguments, "pnO&ndO&O&", &single, &count, to_address, &points, &k,
                          &radius, to_address, &distances, to_address, &indices))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const house_status status =
        single ? house_cloud_neighborsf(count, points, 0, k, radius, indices, distances)
               : house_cloud_neighbors(count, points, 0, k, radius, indices, distances);
    PyEval_RestoreThread(thread);
    return from_status(status);
}

PyObject *core_cloud_normals(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int single;
    size_t count, k;
    double radius;
    void *points, *viewpoint, *normals, *variances, *variations;
    if (!PyArg_ParseTuple(arguments, "pnO&ndO&O&O&O&", &single, &count, to_address, &points, &k,
                          &radius, to_address, &viewpoint, to_address, &normals, to_address,
                          &variances, to_address, &variations))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const house_status status = single
                                    ? house_cloud_normalsf(count, points, 0, k, radius, viewpoint,
                                                           normals, variances, variations)
                                    : house_cloud_normals(count, points, 0, k, radius, viewpoint,
                                                          normals, variances, variations);
    PyEval_RestoreThread(thread);
    return from_status(status);
}

PyObject *core_align(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int single, center;
    size_t count;
    void *a, *b, *weights, *r, *translation, *rmsd;
    if (!PyArg_ParseTuple(arguments, "pnO&O&O&pO&O&O&", &single, &count, to_address, &a, to_address,
                          &b, to_address, &weights, &center, to_address, &r, to_address,
                          &translation, to_address, &rmsd))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const house_status status =
        single ? house_rot3_alignf(count, a, b, weights, center, r, translation, rmsd)
               : house_rot3_align(count, a, b, weights, center, r, translation, rmsd);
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
