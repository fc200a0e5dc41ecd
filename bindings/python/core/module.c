#include "module.h"

int to_address(PyObject *array, void *address) {
    Py_buffer view = {0};
    if (array != Py_None && PyObject_GetBuffer(array, &view, PyBUF_ANY_CONTIGUOUS) != 0)
        return 0;
    *(void **)address = view.buf;
    PyBuffer_Release(&view);
    return 1;
}

PyObject *from_status(house_status status) {
    return Py_BuildValue("ss", house_status_name(status), house_status_message(status));
}

PyObject *bytes_of(const void *data, size_t size) {
    return PyByteArray_FromStringAndSize(data, (Py_ssize_t)size);
}

static PyObject *core_kernel(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    return PyUnicode_FromString(house_kernel());
}

static PyMethodDef methods[] = {
    {"svds", (PyCFunction)(void (*)(void))core_svds, METH_VARARGS | METH_KEYWORDS, NULL},
    {"eigs", (PyCFunction)(void (*)(void))core_eigs, METH_VARARGS | METH_KEYWORDS, NULL},
    {"small_eig", core_small_eig, METH_VARARGS, NULL},
    {"pca", core_pca, METH_VARARGS, NULL},
    {"normals", core_normals, METH_VARARGS, NULL},
    {"cloud_neighbors", core_cloud_neighbors, METH_VARARGS, NULL},
    {"cloud_normals", core_cloud_normals, METH_VARARGS, NULL},
    {"align", core_align, METH_VARARGS, NULL},
    {"ortho", core_ortho, METH_VARARGS, NULL},
    {"rotation", core_rotation, METH_VARARGS, NULL},
    {"kernel", core_kernel, METH_NOARGS, "The vector kernels in use, such as 'avx2'."},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_core", .m_methods = methods};

PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "version", house_version()) != 0)
        Py_CLEAR(module);
    return module;
}
