/* The linear solvers of IDA and CVODE: dense, banded, KLU or GMRES, with the callbacks that SDC
 * gets. */
#include "execution/peers/sundials.h"

#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>
#ifdef HAVE_KLU
#include <sunlinsol/sunlinsol_klu.h>
#endif

static int by_value(const void *a, const void *b) {
    size_t left = *(const size_t *)a, right = *(const size_t *)b;
    return (left > right) - (left < right);
}

/* The pattern by columns with its whole diagonal and any mass matrix, as sdc_entry addresses it. */
static sdc_matrix compress_pattern(const sdc_problem *p, size_t n) {
    size_t count = p->pattern_count + n, kept = 0;
    size_t *rows = NEW(size_t, count + sdc_mass_entries(p)), *start = NEW(size_t, n + 1);
    for (size_t k = 0; k < count; k++)
        rows[k] = k < n ? k * n + k : p->pattern_columns[k - n] * n + p->pattern_rows[k - n];
    for (size_t k = 0; k < sdc_mass_entries(p); k++)
        if (p->mass[k] != 0)
            rows[count++] = sdc_mass_column(p, k) * n + sdc_mass_row(p, k);
    qsort(rows, count, sizeof *rows, by_value);
    for (size_t column = 0, k = 0, last = SIZE_MAX; column < n; start[++column] = kept) {
        for (; k < count && rows[k] < (column + 1) * n; k++) {
            if (rows[k] == last)
                continue;
            last = rows[k];
            rows[kept++] = last - column * n;
        }
    }
    return (sdc_matrix){.column_stride = kept, .column_start = start, .rows = rows};
}

/* SUNDIALS orders by COLAMD unless it is told otherwise. AMD makes far less fill on a grid. */
static SUNLinearSolver new_klu(sundials_stepper *self) {
    sunindextype n = (sunindextype)self->equations.n;
    self->pattern = compress_pattern(&self->equations.model->problem, self->equations.n);
    self->matrix = SUNSparseMatrix(n, n, (sunindextype)self->pattern.column_stride + 1, CSC_MAT,
                                   self->context);
#ifdef HAVE_KLU
    enum { ORDER_BY_AMD = 0 };
    SUNLinearSolver solver = SUNLinSol_KLU(self->u, self->matrix, self->context);
    SUNLinSol_KLUSetOrdering(solver, ORDER_BY_AMD);
    return solver;
#else
    return NULL;
#endif
}

SUNLinearSolver new_sundials_linear_solver(sundials_stepper *self, const instance *inst) {
    const sdc_problem *p = &inst->model.problem;
    sunindextype n = (sunindextype)inst->n;
    bool is_preconditioned = p->precondition || self->settings->method == METHOD_IDA;
    switch (sundials_algebra_of(inst, self->settings)) {
    case BY_GMRES:
        return SUNLinSol_SPGMR(self->u, is_preconditioned ? SUN_PREC_LEFT : SUN_PREC_NONE, 0,
                               self->context);
    case BY_KLU:
        return new_klu(self);
    case BY_BAND:
        self->matrix = SUNBandMatrix(n, (sunindextype)p->upper_bandwidth,
                                     (sunindextype)p->lower_bandwidth, self->context);
        return SUNLinSol_Band(self->u, self->matrix, self->context);
    default:
        return SUNLinSol_Dense(self->u, self->matrix = SUNDenseMatrix(n, n, self->context),
                               self->context);
    }
}

/* SUNDIALS clears a sparse matrix's indices along with its values. */
sdc_matrix sundials_view(const sundials_stepper *self, SUNMatrix matrix) {
    const size_t *position = self->equations.jacobian.position;
    if (SUNMatGetID(matrix) == SUNMATRIX_DENSE)
        return (sdc_matrix){SM_DATA_D(matrix), (size_t)SM_ROWS_D(matrix), .position = position};
    if (SUNMatGetID(matrix) == SUNMATRIX_BAND)
        return (sdc_matrix){SM_DATA_B(matrix) + SM_SUBAND_B(matrix), (size_t)SM_LDIM_B(matrix) - 1,
                            .position = position};
    sdc_matrix view = self->pattern;
    for (size_t column = 0; column <= self->equations.n; column++)
        SM_INDEXPTRS_S(matrix)[column] = (sunindextype)view.column_start[column];
    for (size_t k = 0; k < view.column_stride; k++)
        SM_INDEXVALS_S(matrix)[k] = (sunindextype)view.rows[k];
    view.values = SM_DATA_S(matrix);
    return view;
}

sdc_linear_system sundials_system(const sundials_stepper *self, double t, double a, N_Vector u) {
    return (sdc_linear_system){t, a, NV_DATA_S(u), NV_DATA_S(u) + self->equations.ny, .slot = 0};
}
