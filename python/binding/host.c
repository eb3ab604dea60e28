/* Python inside the sdcdae program. sdcdae._model reads the files, and this makes C models of them.
 */
#include "binding.h"

#include "host.h"

#include <stdlib.h>

/* The stable interface keeps this function, though newer headers leave it out. Its successor
 * depends on Python's version. */
void name_interpreter(const wchar_t *path) __asm__("Py_SetProgramName");

static void (*tell_of_exception)(const char *traceback);

/* Takes over the object. The text lasts until the next is kept. */
static const char *keep_text(PyObject *text) {
    static PyObject *kept;
    Py_XDECREF(kept);
    const char *bytes = (kept = text) ? PyUnicode_AsUTF8AndSize(text, NULL) : NULL;
    PyErr_Clear();
    return bytes ? bytes : "Python has failed, and cannot say why";
}

/* Clears the exception. It may be that the package itself cannot be imported. */
static const char *explain_exception(void) {
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    PyErr_NormalizeException(&type, &value, &traceback);
    PyObject *text =
        call_package("_model", "explain", "(OO)", value, traceback ? traceback : Py_None);
    if (!text) {
        PyErr_Clear();
        text = PyObject_Str(value);
    }
    Py_XDECREF(type);
    Py_XDECREF(value);
    Py_XDECREF(traceback);
    return keep_text(text);
}

static void on_exception(void) {
    tell_of_exception(explain_exception());
}

/* Signals stay with the program. Python is never shut down, since its modules may not be loaded a
 * second time. */
static const char *start(const python_setup *setup) {
    tell_of_exception = setup->on_exception;
    name_interpreter(Py_DecodeLocale(setup->interpreter, NULL));
    Py_InitializeEx(0);
    PyObject *parent = PyUnicode_DecodeFSDefault(setup->package_parent);
    PyObject *ready = parent && PyList_Insert(PySys_GetObject("path"), 0, parent) == 0
                          ? call_package("_model", "prepare", "()")
                          : NULL;
    Py_XDECREF(parent);
    Py_XDECREF(ready);
    return ready ? NULL : explain_exception();
}

static const char *versions(void) {
    return keep_text(call_package("_model", "versions", "()"));
}

typedef struct {
    sdc_model_type type;
    PyObject *declaration; /* It keeps the type's texts alive. */
    PyObject *create;
} python_type;

static const char *load(const char *path, const sdc_model_type **type) {
    python_type *made = calloc(1, sizeof *made);
    PyObject *parameters;
    if (!made)
        return "out of memory";
    made->declaration = call_package("_model", "load", "(yi)", path, SDC_MAX_PARAMETERS);
    bool is_read = made->declaration && PyArg_ParseTuple(made->declaration, "ssO!O",
                                                         &made->type.name, &made->type.description,
                                                         &PyList_Type, &parameters, &made->create);
    for (Py_ssize_t i = 0; is_read && i < PyList_Size(parameters); i++) {
        sdc_parameter *p = &made->type.parameters[i];
        is_read =
            PyArg_ParseTuple(PyList_GetItem(parameters, i), "ss", &p->name, &p->default_value);
    }
    if (is_read) {
        *type = &made->type;
        return NULL;
    }
    const char *cause = explain_exception();
    Py_XDECREF(made->declaration);
    free(made);
    return cause;
}

typedef struct {
    python_problem problem; /* It comes first, so that `user` points to both. */
    PyObject *settings;
    PyObject *solution; /* borrowed from the settings */
    const char **names;
} python_model;

static bool solution(double t, double *u, void *user) {
    python_model *m = user;
    PyObject *returned = PyObject_CallFunction(m->solution, "d", t);
    bool is_known = returned != Py_None;
    bool is_read =
        !is_known ||
        read_values(returned, u, m->problem.problem.ny + m->problem.problem.nz, "solution");
    Py_XDECREF(returned);
    return outcome_of_callback(&m->problem, is_read) == SDC_SUCCESS && is_known;
}

static void destroy(void *user) {
    python_model *m = user;
    release_problem(&m->problem);
    Py_XDECREF(m->settings);
    free(m->names);
    free(m);
}

static bool read_names(python_model *m, PyObject *names) {
    if (!(m->names = calloc((size_t)PyList_Size(names) + 1, sizeof *m->names)))
        return PyErr_NoMemory();
    for (Py_ssize_t i = 0; i < PyList_Size(names); i++)
        if (!(m->names[i] = PyUnicode_AsUTF8AndSize(PyList_GetItem(names, i), NULL)))
            return false;
    return true;
}

static bool read_model(python_model *m, PyObject *created, sdc_model *model) {
    static char *keys[] = {"t_span", "start", "names", "solution", "dt",
                           "e_tol",  "k_max", "rtol",  "atol",     NULL};
    PyObject *description, *settings, *names;
    Py_ssize_t ignored;
    if (!PyArg_ParseTuple(created, "OO", &description, &settings))
        return false;
    m->settings = Py_NewRef(settings);
    if (!read_problem(&m->problem, description) ||
        !read_dictionary(settings, "(dd)y#O!|Oddidd", keys, &model->t_start, &model->t_end,
                         &model->y0, &ignored, &PyList_Type, &names, &m->solution, &model->dt,
                         &model->e_tol, &model->k_max, &model->rtol, &model->atol) ||
        !read_names(m, names))
        return false;
    m->problem.on_exception = on_exception;
    model->problem = m->problem.problem;
    model->z0 = model->y0 + model->problem.ny;
    model->names = m->names;
    model->solution = m->solution ? solution : NULL;
    model->destroy = destroy;
    return true;
}

static const char *create(const sdc_model_type *type, sdc_model *model, const char *const *values) {
    _Static_assert(SDC_MAX_PARAMETERS == 8, "each value is passed below");
    python_model *m = calloc(1, sizeof *m);
    if (!m)
        return "out of memory";
    PyObject *created =
        PyObject_CallFunction(((const python_type *)type)->create, "zzzzzzzz", values[0], values[1],
                              values[2], values[3], values[4], values[5], values[6], values[7]);
    const char *cause = created && read_model(m, created, model) ? NULL : explain_exception();
    Py_XDECREF(created);
    if (cause)
        destroy(m);
    return cause;
}

SDC_API extern const python_host sdc_python_host;
const python_host sdc_python_host = {start, versions, load, create};
