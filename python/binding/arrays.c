/* Moves vectors between C and Python. A small f takes a microsecond, so the usual kinds of argument
 * and result take no detour through Python code. */
#include "binding.h"

#include <string.h>

PyObject *call_package(const char *module, const char *function, const char *format, ...) {
    va_list values;
    va_start(values, format);
    PyObject *arguments = Py_VaBuildValue(format, values);
    va_end(values);
    PyObject *name = arguments ? PyUnicode_FromFormat("sdcdae.%s", module) : NULL;
    PyObject *imported = name ? PyImport_Import(name) : NULL;
    PyObject *callable = imported ? PyObject_GetAttrString(imported, function) : NULL;
    PyObject *returned = callable ? PyObject_CallObject(callable, arguments) : NULL;
    Py_XDECREF(callable);
    Py_XDECREF(imported);
    Py_XDECREF(name);
    Py_XDECREF(arguments);
    return returned;
}

void release_argument(argument *a) {
    if (a->array)
        PyBuffer_Release(&a->memory);
    Py_CLEAR(a->array);
}

static bool renew_argument(argument *a, size_t count) {
    release_argument(a);
    a->array = call_package("_arrays", "new_vector", "(n)", (Py_ssize_t)count);
    if (a->array && PyObject_GetBuffer(a->array, &a->memory, PyBUF_WRITABLE) != 0)
        Py_CLEAR(a->array);
    a->own_references = a->array ? Py_REFCNT(a->array) : 0;
    return a->array;
}

/* A callback that has kept the array, or a view of it, must not see it change. */
PyObject *fill_argument(argument *a, const double *values, size_t count) {
    if ((!a->array || Py_REFCNT(a->array) != a->own_references) && !renew_argument(a, count))
        return NULL;
    memcpy(a->memory.buf, values, count * sizeof *values);
    return a->array;
}

static bool read_list_of_floats(PyObject *list, double *values, size_t count) {
    if (!PyList_Check(list) || PyList_Size(list) != (Py_ssize_t)count)
        return false;
    for (size_t i = 0; i < count; i++) {
        PyObject *item = PyList_GetItem(list, (Py_ssize_t)i);
        if (!PyFloat_Check(item))
            return false;
        values[i] = PyFloat_AsDouble(item);
    }
    return true;
}

static bool read_array_of_doubles(PyObject *array, double *values, size_t count) {
    Py_buffer view;
    if (!PyObject_CheckBuffer(array) || PyObject_GetBuffer(array, &view, PyBUF_RECORDS_RO) != 0) {
        PyErr_Clear();
        return false;
    }
    bool fits =
        view.ndim == 1 && view.shape[0] == (Py_ssize_t)count && strcmp(view.format, "d") == 0;
    for (Py_ssize_t i = 0; fits && i < view.shape[0]; i++)
        memcpy(values + i, (const char *)view.buf + i * view.strides[0], sizeof *values);
    PyBuffer_Release(&view);
    return fits;
}

bool read_values(PyObject *returned, double *values, size_t count, const char *name) {
    if (!returned)
        return false;
    if (read_list_of_floats(returned, values, count) ||
        read_array_of_doubles(returned, values, count))
        return true;
    PyObject *converted =
        call_package("_arrays", "returned_vector", "(Ons)", returned, (Py_ssize_t)count, name);
    bool is_read = converted && read_array_of_doubles(converted, values, count);
    Py_XDECREF(converted);
    return is_read;
}
