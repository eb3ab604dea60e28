/* A problem whose callbacks are Python functions. Those of an ODE are not passed z. */
#include "binding.h"

int outcome_of_callback(const python_problem *p, bool has_succeeded) {
    if (!has_succeeded && p->on_exception)
        p->on_exception();
    return has_succeeded ? SDC_SUCCESS : SDC_FATAL;
}

static bool fill_state(python_problem *p, const double *y, const double *z) {
    return !PyErr_Occurred() && fill_argument(&p->y, y, p->problem.ny) &&
           (p->problem.nz == 0 || fill_argument(&p->z, z, p->problem.nz));
}

/* Without z its array is NULL, which ends the list of arguments. */
static PyObject *call_at(python_problem *p, PyObject *function, double t, const double *y,
                         const double *z) {
    PyObject *time = fill_state(p, y, z) ? PyFloat_FromDouble(t) : NULL;
    PyObject *returned =
        time ? PyObject_CallFunctionObjArgs(function, time, p->y.array, p->z.array, NULL) : NULL;
    Py_XDECREF(time);
    return returned;
}

static int take_values(python_problem *p, PyObject *returned, double *out, size_t count,
                       const char *name) {
    bool is_read = read_values(returned, out, count, name);
    Py_XDECREF(returned);
    return outcome_of_callback(p, is_read);
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    python_problem *p = user;
    return take_values(p, call_at(p, p->f, t, y, z), out, p->problem.ny, "f");
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    python_problem *p = user;
    return take_values(p, call_at(p, p->g, t, y, z), out, p->problem.nz, "g");
}

static int roots(double t, const double *y, const double *z, double *out, void *user) {
    python_problem *p = user;
    return take_values(p, call_at(p, p->roots, t, y, z), out, p->problem.root_count, "the events");
}

static int take_jacobian(python_problem *p, PyObject *returned, const sdc_matrix *out) {
    bool is_read = read_jacobian(returned, &p->problem, out);
    Py_XDECREF(returned);
    return outcome_of_callback(p, is_read);
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    python_problem *p = user;
    return take_jacobian(p, call_at(p, p->jacobian, t, y, z), out);
}

static bool fill_state_and_slope(python_problem *p, const double *y, const double *slope) {
    return fill_state(p, y, NULL) && fill_argument(&p->r, slope, p->problem.ny);
}

static int residual(double t, const double *y, const double *slope, double *out, void *user) {
    python_problem *p = user;
    PyObject *returned = fill_state_and_slope(p, y, slope)
                             ? PyObject_CallFunction(p->residual, "dOO", t, p->y.array, p->r.array)
                             : NULL;
    return take_values(p, returned, out, p->problem.ny, "the residual");
}

static int residual_jacobian(double t, const double *y, const double *slope, double alpha,
                             const sdc_matrix *out, void *user) {
    python_problem *p = user;
    return take_jacobian(
        p,
        fill_state_and_slope(p, y, slope)
            ? PyObject_CallFunction(p->jacobian, "dOOd", t, p->y.array, p->r.array, alpha)
            : NULL,
        out);
}

/* The Python function tells whether the run is to stop. */
static int at_event(const sdc_event *event, void *user) {
    python_problem *p = user;
    PyObject *returned =
        fill_state(p, event->y, event->z)
            ? PyObject_CallFunction(p->at_event, "ndOO", (Py_ssize_t)event->root, event->t,
                                    p->y.array, p->z.array ? p->z.array : Py_None)
            : NULL;
    int stops = returned ? PyObject_IsTrue(returned) : -1;
    Py_XDECREF(returned);
    return stops < 0 ? outcome_of_callback(p, false) : stops ? SDC_STOP : SDC_GO_ON;
}

static PyObject *call_node_solver(python_problem *p, const sdc_node *node) {
    if (!fill_state(p, node->y, node->z) || !fill_argument(&p->r, node->r, p->problem.ny))
        return NULL;
    return PyObject_CallFunction(p->solve_node, p->z.array ? "ddOOO" : "ddOO", node->t, node->a,
                                 p->r.array, p->y.array, p->z.array);
}

static bool read_node(const python_problem *p, PyObject *returned, sdc_node *node) {
    if (p->problem.nz == 0)
        return read_values(returned, node->y, p->problem.ny, "solve_node");
    if (!PyTuple_Check(returned) || PyTuple_Size(returned) != 2) {
        PyErr_SetString(PyExc_TypeError, "solve_node must return the tuple (y, z), or None");
        return false;
    }
    return read_values(PyTuple_GetItem(returned, 0), node->y, p->problem.ny, "solve_node, as y,") &&
           read_values(PyTuple_GetItem(returned, 1), node->z, p->problem.nz, "solve_node, as z,");
}

/* None leaves the node to Newton's method. As in pySDC, f is then evaluated at the solution. */
static int solve_node(sdc_node *node, void *user) {
    python_problem *p = user;
    PyObject *returned = call_node_solver(p, node);
    bool declines = returned == Py_None,
         is_read = returned && !declines && read_node(p, returned, node);
    Py_XDECREF(returned);
    if (!is_read)
        return declines ? SDC_RECOVERABLE : outcome_of_callback(p, false);
    node->iterations = 1;
    return f(node->t, node->y, node->z, node->slope, p);
}

bool read_dictionary(PyObject *dictionary, const char *format, char **keys, ...) {
    PyObject *nothing = PyTuple_New(0);
    va_list places;
    va_start(places, keys);
    bool is_read =
        nothing && PyArg_VaParseTupleAndKeywords(nothing, dictionary, format, keys, places);
    va_end(places);
    Py_XDECREF(nothing);
    return is_read;
}

/* Arrays come as bytes, which the description keeps alive. */
static bool read_entries(python_problem *p, PyObject *description) {
    static char *keys[] = {
        "ny",    "nz",       "f",          "g",           "jacobian",      "solve_node",
        "roots", "at_event", "directions", "breakpoints", "lower",         "upper",
        "rows",  "columns",  "bandwidths", "nonstiff",    "smooth_inputs", "residual",
        "slope", "mass",     NULL};
    sdc_problem *c = &p->problem;
    Py_ssize_t ny, nz, directions = 0, breakpoints = 0, rows = 0, mass = 0, ignored, below = -1,
                       above = -1;
    int nonstiff = 0, smooth_inputs = 0;
    if (!read_dictionary(description, "nn|OOOOOOy#y#y#y#y#y#(nn)ppOy#(y#y#y#)", keys, &ny, &nz,
                         &p->f, &p->g, &p->jacobian, &p->solve_node, &p->roots, &p->at_event,
                         &c->root_directions, &directions, &c->breakpoints, &breakpoints, &c->lower,
                         &ignored, &c->upper, &ignored, &c->pattern_rows, &rows,
                         &c->pattern_columns, &ignored, &below, &above, &nonstiff, &smooth_inputs,
                         &p->residual, &c->initial_slope, &ignored, &c->mass_rows, &ignored,
                         &c->mass_columns, &ignored, &c->mass, &mass))
        return false;
    c->ny = (size_t)ny;
    c->nz = (size_t)nz;
    c->root_count = (size_t)directions / sizeof *c->root_directions;
    c->breakpoint_count = (size_t)breakpoints / sizeof *c->breakpoints;
    c->pattern_count = (size_t)rows / sizeof *c->pattern_rows;
    c->mass_count = (size_t)mass / sizeof *c->mass;
    c->banded = below >= 0;
    c->lower_bandwidth = c->banded ? (size_t)below : 0;
    c->upper_bandwidth = c->banded ? (size_t)above : 0;
    c->nonstiff = nonstiff;
    c->smooth_inputs = smooth_inputs;
    return true;
}

bool read_problem(python_problem *p, PyObject *description) {
    *p = (python_problem){.problem = {.user = p}, .description = Py_NewRef(description)};
    if (!read_entries(p, description))
        return false;
    p->problem.g = p->g ? g : NULL;
    p->problem.f = p->f ? f : NULL;
    p->problem.residual = p->residual ? residual : NULL;
    p->problem.jacobian = p->jacobian && !p->residual ? jacobian : NULL;
    p->problem.residual_jacobian = p->jacobian && p->residual ? residual_jacobian : NULL;
    p->problem.solve_node = p->solve_node ? solve_node : NULL;
    p->problem.roots = p->roots ? roots : NULL;
    p->problem.at_event = p->at_event ? at_event : NULL;
    return true;
}

void release_problem(python_problem *p) {
    release_argument(&p->y);
    release_argument(&p->z);
    release_argument(&p->r);
    Py_CLEAR(p->description);
}
