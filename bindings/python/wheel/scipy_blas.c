/* The wheel's BLAS and LAPACK are SciPy's, so that a process holds no second copy and no further
 * thread pool. SciPy publishes each routine's address for Cython. Here each one that the library
 * needs is defined as a jump to that address. */
#include <Python.h>

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

#ifdef __x86_64__
#define JUMP(target) "jmp *" target "(%rip)"
#else
#define JUMP(target) "adrp x16, " target "; ldr x16, [x16, :lo12:" target "]; br x16"
#endif

/* The build lists the routines; see cmake/Wheel.cmake. */
#ifdef WITH_SCIPY_BLAS
#define ROUTINE(name)                                                                              \
    void *address_of_##name;                                                                       \
    __asm__(".pushsection .text; .p2align 4; .globl " #name "_; .hidden " #name "_;"               \
            ".type " #name "_, %function;" #name "_: " JUMP("address_of_" #name) "; .popsection");
#include "routines.h"
#undef ROUTINE
#endif

static const struct {
    const char *name;
    void **address;
} routines[] = {
#ifdef WITH_SCIPY_BLAS
#define ROUTINE(name) {#name, &address_of_##name},
#include "routines.h"
#endif
    {NULL, NULL}};

/* CBLAS calls this for a letter that it does not know, which we never pass. Its own would exit, and
 * cannot be linked into a shared object. */
void cblas_xerbla(int position, const char *routine, const char *format, ...) {
    (void)position, (void)routine, (void)format;
}

/* For src/base/blas_pool.c. They stay NULL if SciPy was built on another BLAS. */
static int (*get_parallel)(void), (*get_threads)(void);
static void (*set_threads)(int);

int openblas_get_parallel(void) { return get_parallel ? get_parallel() : 0; }
int openblas_get_num_threads(void) { return get_threads(); }
void openblas_set_num_threads(int threads) { set_threads(threads); }

/* SciPy's own wheels put a prefix on OpenBLAS's names. */
static void *find_control(void *library, const char *prefixed) {
    void *address = dlsym(library, prefixed);
    return address ? address : dlsym(library, prefixed + strlen("scipy_"));
}

static void find_controls(const void *any_routine) {
    Dl_info module;
    void *library =
        dladdr(any_routine, &module) ? dlopen(module.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (!library)
        return;
    get_threads = (int (*)(void))find_control(library, "scipy_openblas_get_num_threads");
    set_threads = (void (*)(int))find_control(library, "scipy_openblas_set_num_threads");
    if (get_threads && set_threads)
        get_parallel = (int (*)(void))find_control(library, "scipy_openblas_get_parallel");
    dlclose(library);
}

/* A capsule's name is the routine's C signature. */
static bool bind_from(const char *module_name) {
    PyObject *module = PyImport_ImportModule(module_name);
    PyObject *capsules = module ? PyObject_GetAttrString(module, "__pyx_capi__") : NULL;
    Py_XDECREF(module);
    if (!capsules)
        return false;
    PyObject *gemm = PyDict_GetItemString(capsules, "dgemm");
    if (gemm && !strstr(PyCapsule_GetName(gemm), "(char *, char *, int *"))
        PyErr_SetString(PyExc_ImportError, "this SciPy's BLAS does not have 32-bit integers; "
                                           "install houseig from source");
    for (size_t i = 0; routines[i].name; i++) {
        PyObject *capsule = PyDict_GetItemString(capsules, routines[i].name);
        if (capsule)
            *routines[i].address = PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule));
    }
    Py_DECREF(capsules);
    return !PyErr_Occurred();
}

/* The build gives the module's own entry point this name, and the one below takes its place. */
PyObject *house_create_module(void);
#undef PyInit__core

PyMODINIT_FUNC PyInit__core(void) {
    if (!bind_from("scipy.linalg.cython_blas") || !bind_from("scipy.linalg.cython_lapack"))
        return NULL;
    for (size_t i = 0; routines[i].name; i++)
        if (!*routines[i].address)
            return PyErr_Format(PyExc_ImportError, "this SciPy lacks %s; install a newer one",
                                routines[i].name);
    find_controls(*routines[0].address);
    return house_create_module();
}
