/* The module sdcdae._binding: the library's solver, step by step. _binding.pyi describes it. */
#include "binding.h"

#include <stdlib.h>

static const char capsule_name[] = "sdcdae solver";

typedef struct {
    python_problem problem;
    sdc_solver *solver;
    int nodes;
    sdc_error error;
} bound_solver;

static void destroy(PyObject *capsule) {
    bound_solver *s = PyCapsule_GetPointer(capsule, capsule_name);
    sdc_solver_destroy(s->solver);
    release_problem(&s->problem);
    free(s);
}

/* A callback's exception comes before whatever the library has made of it. */
static bool has_failed(const bound_solver *s, sdc_status status) {
    if (PyErr_Occurred())
        return true;
    if (status == SDC_OK || status == SDC_STOPPED)
        return false;
    Py_XDECREF(call_package("_errors", "raise_failure", "(sOO)", s->error.message,
                            status == SDC_INVALID ? Py_True : Py_False,
                            status == SDC_NO_MEMORY ? Py_True : Py_False));
    return true;
}

static bool read_options(PyObject *given, const sdc_problem *problem, sdc_options *o) {
    static char *keys[] = {"rtols",    "atols", "is_fast",        "method",    "first_step",
                           "max_step", "nodes", "preconditioner", "max_steps", NULL};
    Py_ssize_t ignored;
    int is_fast, method, nodes = 0, preconditioner = -1;
    *o = sdc_default_options();
    if (!read_dictionary(given, "y#y#pi|ddiil", keys, &o->rtols, &ignored, &o->atols, &ignored,
                         &is_fast, &method, &o->dt, &o->dt_max, &nodes, &preconditioner,
                         &o->max_steps))
        return false;
    o->method = (sdc_method)method;
    if (is_fast)
        sdc_options_make_fast(o, problem);
    if (preconditioner >= 0)
        o->preconditioner = (sdc_preconditioner)preconditioner;
    o->varies_nodes &= nodes == 0 && o->preconditioner == SDC_FULL;
    o->nodes = nodes != 0 ? nodes : o->nodes;
    return true;
}

static PyObject *create(PyObject *module, PyObject *arguments) {
    PyObject *description, *given_options;
    if (!PyArg_ParseTuple(arguments, "O!O!", &PyDict_Type, &description, &PyDict_Type,
                          &given_options))
        return NULL;
    bound_solver *s = calloc(1, sizeof *s);
    if (!s)
        return PyErr_NoMemory();
    PyObject *capsule = PyCapsule_New(s, capsule_name, destroy);
    if (!capsule) {
        free(s);
        return NULL;
    }
    sdc_options options = {0};
    if (!read_problem(&s->problem, description) ||
        !read_options(given_options, &s->problem.problem, &options) ||
        has_failed(s, sdc_solver_create(&s->problem.problem, &options, &s->solver, &s->error)))
        Py_CLEAR(capsule);
    else
        s->nodes = options.nodes;
    return capsule;
}

/* A solver, and the caller's array for y and z. */
typedef struct {
    bound_solver *s;
    double *y, *z;
} call;

/* The arguments are the solver, the array, and up to two numbers. The caller keeps the array alive,
 * and no callback knows of it. */
static bool begin_call(PyObject *arguments, call *c, double numbers[2]) {
    PyObject *capsule;
    Py_buffer u;
    if (!PyArg_ParseTuple(arguments, "Ow*|dd", &capsule, &u, numbers, numbers + 1))
        return false;
    double *values = u.buf;
    size_t count = (size_t)u.len / sizeof *values;
    PyBuffer_Release(&u);
    if (!(c->s = PyCapsule_GetPointer(capsule, capsule_name)))
        return false;
    const sdc_problem *problem = &c->s->problem.problem;
    *c = (call){c->s, values, values + problem->ny};
    if (count != problem->ny + problem->nz)
        PyErr_SetString(PyExc_ValueError, "the array for y and z has the wrong size");
    return !PyErr_Occurred();
}

static PyObject *start(PyObject *module, PyObject *arguments) {
    call c;
    double span[2] = {0};
    if (!begin_call(arguments, &c, span) ||
        has_failed(c.s, sdc_solver_start(c.s->solver, span[0], span[1], c.y, c.z, &c.s->error)))
        return NULL;
    sdc_solver_state(c.s->solver, c.y, c.z);
    Py_RETURN_NONE;
}

static PyObject *step(PyObject *module, PyObject *arguments) {
    call c;
    if (!begin_call(arguments, &c, (double[2]){0}))
        return NULL;
    sdc_status status = sdc_solver_step(c.s->solver, &c.s->error);
    if (has_failed(c.s, status))
        return NULL;
    sdc_solver_state(c.s->solver, c.y, c.z);
    return Py_BuildValue("dO", sdc_solver_time(c.s->solver),
                         status == SDC_STOPPED ? Py_True : Py_False);
}

static PyObject *interpolate(PyObject *module, PyObject *arguments) {
    call c;
    double t[2] = {0};
    if (!begin_call(arguments, &c, t) ||
        has_failed(c.s, sdc_solver_interpolate(c.s->solver, *t, c.y, c.z, &c.s->error)))
        return NULL;
    Py_RETURN_NONE;
}

static PyObject *node(PyObject *module, PyObject *arguments) {
    call c;
    double number[2] = {0}, t;
    if (!begin_call(arguments, &c, number) ||
        has_failed(c.s, sdc_solver_node(c.s->solver, (int)*number, &t, c.y, c.z, &c.s->error)))
        return NULL;
    Py_RETURN_NONE;
}

static PyObject *places_of_nodes(PyObject *module, PyObject *capsule) {
    bound_solver *s = PyCapsule_GetPointer(capsule, capsule_name);
    double c[SDC_MAX_NODES];
    if (!s || has_failed(s, sdc_collocation(s->nodes, c, NULL, NULL, &s->error)))
        return NULL;
    return PyBytes_FromStringAndSize((const char *)c, s->nodes * (Py_ssize_t)sizeof *c);
}

static PyObject *summary(PyObject *module, PyObject *capsule) {
    const bound_solver *s = PyCapsule_GetPointer(capsule, capsule_name);
    if (!s)
        return NULL;
    sdc_counters work = sdc_solver_counters(s->solver);
    return Py_BuildValue("lllz", work.f_evaluations, work.jacobians, work.factorizations,
                         sdc_solver_warning(s->solver));
}

static PyObject *version(PyObject *module, PyObject *nothing) {
    return PyUnicode_FromString(sdc_version());
}

static PyMethodDef functions[] = {{"create", create, METH_VARARGS, NULL},
                                  {"start", start, METH_VARARGS, NULL},
                                  {"step", step, METH_VARARGS, NULL},
                                  {"interpolate", interpolate, METH_VARARGS, NULL},
                                  {"node", node, METH_VARARGS, NULL},
                                  {"places_of_nodes", places_of_nodes, METH_O, NULL},
                                  {"summary", summary, METH_O, NULL},
                                  {"version", version, METH_NOARGS, NULL},
                                  {NULL, NULL, 0, NULL}};

PyMODINIT_FUNC PyInit__binding(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "sdcdae._binding",
                                     .m_methods = functions};
    return PyModuleDef_Init(&definition);
}
