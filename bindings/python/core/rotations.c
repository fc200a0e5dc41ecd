/* The rotation functions, looked up by name and mapped over arrays. */
#include "module.h"

/* What an input must be for the result to mean anything. The library takes that on trust. */
typedef enum { ANY, ROTATION, QUATERNION, DIRECTION } input_kind;

/* One of the pointers is set. */
typedef struct {
    const char *name;
    input_kind inputs[2];
    void (*unary)(const double *, double *);
    void (*binary)(const double *, const double *, double *);
    house_status (*checked_unary)(const double *, double *);
    house_status (*checked_binary)(const double *, const double *, double *);
    void (*ternary)(const double *, const double *, double, double *);
    double (*measure)(const double *, const double *);
} function;

static void from_axis_angle(const double *axis, const double *angle, double *r) {
    house_rot3_from_axis_angle(axis, *angle, r);
}

static void to_axis_angle(const double *r, double *out) {
    house_rot3_to_axis_angle(r, out, &out[3]);
}

static void from_axis_sincos(const double *axis, const double *sine, double cosine, double *r) {
    house_rot3_from_axis_sincos(axis, *sine, cosine, r);
}

static void to_axis_sincos(const double *r, double *out) {
    house_rot3_to_axis_sincos(r, out, &out[3], &out[4]);
}

static double is_valid(const double *m, const double *tolerance) {
    return house_rot3_is_valid(m, *tolerance);
}

static const function functions[] = {
    {"from_axis_angle", .binary = from_axis_angle},
    {"to_axis_angle", {ROTATION}, .unary = to_axis_angle},
    {"from_axis_sincos", .ternary = from_axis_sincos},
    {"to_axis_sincos", {ROTATION}, .unary = to_axis_sincos},
    {"exp", .unary = house_rot3_exp},
    {"log", {ROTATION}, .unary = house_rot3_log},
    {"from_sine", .checked_unary = house_rot3_from_sine},
    {"to_sine", {ROTATION}, .checked_unary = house_rot3_to_sine},
    {"from_quat", {QUATERNION}, .unary = house_rot3_from_quat},
    {"to_quat", {ROTATION}, .unary = house_rot3_to_quat},
    {"from_quat_vector", .checked_unary = house_rot3_from_quat_vector},
    {"to_quat_vector", {ROTATION}, .unary = house_rot3_to_quat_vector},
    {"from_cayley", .unary = house_rot3_from_cayley},
    {"to_cayley", {ROTATION}, .checked_unary = house_rot3_to_cayley},
    {"apply_cayley", .binary = house_rot3_apply_cayley},
    {"between", {DIRECTION, DIRECTION}, .binary = house_rot3_between},
    {"between_quat", {DIRECTION, DIRECTION}, .binary = house_rot3_between_quat},
    {"between_cayley", {DIRECTION, DIRECTION}, .checked_binary = house_rot3_between_cayley},
    {"compose", .binary = house_rot3_compose},
    {"invert", .unary = house_rot3_invert},
    {"slerp", {ROTATION, ROTATION}, .ternary = house_rot3_slerp},
    {"angle_between", {ROTATION, ROTATION}, .measure = house_rot3_angle_between},
    {"apply", .binary = house_rot3_apply},
    {"apply_tensor", .binary = house_rot3_apply_tensor},
    {"is_valid", .measure = is_valid},
    {"nearest", .checked_unary = house_rot3_nearest},
    {"quat_exp", .unary = house_quat_exp},
    {"quat_log", {QUATERNION}, .unary = house_quat_log},
    {"quat_compose", {QUATERNION, QUATERNION}, .binary = house_quat_compose},
    {"quat_invert", {QUATERNION}, .unary = house_quat_invert},
    {"quat_slerp", {QUATERNION, QUATERNION}, .ternary = house_quat_slerp},
    {"quat_angle_between", {QUATERNION, QUATERNION}, .measure = house_quat_angle_between},
    {"quat_apply", {QUATERNION}, .binary = house_quat_apply},
    {.name = NULL},
};

/* Items lie `stride` numbers apart; 0 repeats one item. */
typedef struct {
    double *data;
    size_t stride;
} stream;

static int to_stream(PyObject *pair, void *address) {
    stream *items = address;
    return PyArg_ParseTuple(pair, "O&n", to_address, &items->data, &items->stride);
}

static house_status call(const function *f, const double *a, const double *b, const double *c,
                         double *out) {
    if (f->checked_unary)
        return f->checked_unary(a, out);
    if (f->checked_binary)
        return f->checked_binary(a, b, out);
    if (f->unary)
        f->unary(a, out);
    else if (f->binary)
        f->binary(a, b, out);
    else if (f->ternary)
        f->ternary(a, b, *c, out);
    else
        *out = f->measure(a, b);
    return HOUSE_OK;
}

/* Returns what is wrong with an input, or NULL; a NaN passes, and gives NaN. A matrix too far from
 * a rotation for the conversions to be exact is replaced with the nearest one, kept in `repaired`.
 */
static const char *admit(input_kind kind, const double **input, double repaired[9]) {
    const double *x = *input, harmless_drift = 1e-4;
    if (kind == QUATERNION && x[0] == 0 && x[1] == 0 && x[2] == 0 && x[3] == 0)
        return "a zero quaternion is no rotation; the identity has w = 1";
    if (kind == DIRECTION && x[0] == 0 && x[1] == 0 && x[2] == 0)
        return "a zero vector has no direction";
    if (kind != ROTATION || house_rot3_is_valid(x, harmless_drift))
        return NULL;
    *input = repaired;
    if (house_rot3_nearest(x, repaired) == HOUSE_NOT_ROTATION)
        return "the matrix reflects or is singular, so it is no rotation; if it holds axes, "
               "negate one of them";
    return NULL;
}

PyObject *core_rotation(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const char *name;
    size_t count;
    double unused[4] = {0};
    stream out, a, b = {unused, 0}, c = b;
    if (!PyArg_ParseTuple(arguments, "snO&O&|O&O&", &name, &count, to_stream, &out, to_stream, &a,
                          to_stream, &b, to_stream, &c))
        return NULL;
    const function *f = functions;
    while (f->name && strcmp(f->name, name) != 0)
        f++;
    if (!f->name)
        return PyErr_Format(PyExc_KeyError, "no rotation function %s", name);

    const char *fault = NULL;
    size_t i = 0;
    PyThreadState *thread = PyEval_SaveThread();
    for (; i < count && !fault; i++) {
        const double *inputs[2] = {a.data + i * a.stride, b.data + i * b.stride};
        double repaired[2][9];
        for (int j = 0; j < 2 && !fault; j++)
            fault = admit(f->inputs[j], &inputs[j], repaired[j]);
        if (fault)
            continue;
        const house_status status =
            call(f, inputs[0], inputs[1], c.data + i * c.stride, out.data + i * out.stride);
        fault = status == HOUSE_OK ? NULL : house_status_message(status);
    }
    PyEval_RestoreThread(thread);
    if (fault && count > 1)
        return PyErr_Format(PyExc_ValueError, "%s, item %zu: %s", name, i - 1, fault);
    if (fault)
        return PyErr_Format(PyExc_ValueError, "%s: %s", name, fault);
    Py_RETURN_NONE;
}
