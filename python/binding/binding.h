/* What the files of the binding share. It uses Python's stable interface and no NumPy headers, so
 * one build serves every Python from 3.11 on, with any NumPy. A function that fails leaves a Python
 * exception set. */
#ifndef BINDING_H
#define BINDING_H

#include <Python.h>
#include <sdcdae/model.h>

/* arrays.c */

/* A NumPy array that is passed to callbacks again and again, unless one of them keeps it. */
typedef struct {
    PyObject *array;
    Py_buffer memory;
    Py_ssize_t own_references;
} argument;

/* Returns a borrowed array with a copy of the values, or NULL. */
PyObject *fill_argument(argument *a, const double *values, size_t count);
void release_argument(argument *a);
/* Copies what the function called `name` has returned, which must be `count` real numbers. */
bool read_values(PyObject *returned, double *values, size_t count, const char *name);
/* Calls a function of the package's module sdcdae.MODULE, with arguments as for Py_BuildValue. */
PyObject *call_package(const char *module, const char *function, const char *format, ...);

/* problem.c */

typedef struct {
    sdc_problem problem; /* Its `user` points to this structure. */
    PyObject *description;
    PyObject *f, *g, *jacobian, *solve_node, *roots, *at_event,
        *residual; /* borrowed from the description */
    argument y, z, r;
    /* Optional. It is called with the exception set, and need not return. */
    void (*on_exception)(void);
} python_problem;

/* `description` is the dictionary that sdcdae._problem.describe makes. */
bool read_problem(python_problem *p, PyObject *description);
void release_problem(python_problem *p);
/* What a callback returns to the library. */
int outcome_of_callback(const python_problem *p, bool has_succeeded);
/* Reads a dictionary as PyArg_ParseTupleAndKeywords does keywords. */
bool read_dictionary(PyObject *dictionary, const char *format, char **keys, ...);

/* jacobian.c */
bool read_jacobian(PyObject *returned, const sdc_problem *problem, const sdc_matrix *out);

#endif
