/* Enters a Jacobian into the library's matrix. sdcdae._jacobian has checked its shape, and passes a
 * square array of doubles in C's order, or a tuple of rows, columns and values. */
#include "binding.h"

/* The library finds an entry outside a pattern by itself, but a band has no room for one. */
static bool enter(const sdc_problem *problem, const sdc_matrix *out, size_t row, size_t column,
                  double value) {
    size_t n = problem->ny + problem->nz;
    if (value == 0)
        return true;
    if (row >= n || column >= n ||
        (problem->banded &&
         (row > column + problem->lower_bandwidth || column > row + problem->upper_bandwidth))) {
        PyErr_Format(
            PyExc_ValueError,
            "the Jacobian has the entry (%zu, %zu), which its sparsity pattern lacks; give "
            "a jac_sparsity with every entry that can be nonzero",
            row, column);
        return false;
    }
    *sdc_entry(out, row, column) += value;
    return true;
}

static bool read_dense(PyObject *array, const sdc_problem *problem, const sdc_matrix *out) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS) != 0)
        return false;
    const double *values = view.buf;
    size_t n = problem->ny + problem->nz;
    bool is_read = true;
    for (size_t row = 0; is_read && row < n; row++)
        for (size_t column = 0; is_read && column < n; column++)
            is_read = enter(problem, out, row, column, values[row * n + column]);
    PyBuffer_Release(&view);
    return is_read;
}

static bool read_sparse(PyObject *triple, const sdc_problem *problem, const sdc_matrix *out) {
    Py_buffer rows, columns, values;
    if (!PyArg_ParseTuple(triple, "y*y*y*", &rows, &columns, &values))
        return false;
    bool is_read = true;
    for (size_t k = 0; is_read && k < (size_t)values.len / sizeof(double); k++)
        is_read = enter(problem, out, ((const size_t *)rows.buf)[k],
                        ((const size_t *)columns.buf)[k], ((const double *)values.buf)[k]);
    PyBuffer_Release(&rows);
    PyBuffer_Release(&columns);
    PyBuffer_Release(&values);
    return is_read;
}

bool read_jacobian(PyObject *returned, const sdc_problem *problem, const sdc_matrix *out) {
    return returned && (PyTuple_Check(returned) ? read_sparse : read_dense)(returned, problem, out);
}
