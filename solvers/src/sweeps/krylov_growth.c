/* Looks for a growing mode without the Jacobian, among the eigenvalues of I - a df/dy. */
#include "base/vector.h"
#include "sweeps/krylov.h"

typedef struct {
    sdc_newton *newton;
    double t, a;
    const double *unit; /* of the norm in which Arnoldi's method works */
} shifted_jacobian;

static sdc_fault apply(void *context, const double *v, double *x, double *image) {
    const shifted_jacobian *matrix = context;
    size_t n = matrix->newton->shape.n, ny = matrix->newton->problem->ny;
    sdc_quotient by;
    for (size_t i = 0; i < n; i++)
        x[i] = i < ny ? v[i] * matrix->unit[i] : 0;
    sdc_fault fault = sdc_product_with(matrix->newton, matrix->t, x, false, image, &by);
    memset(image + ny, 0, (n - ny) * sizeof *image);
    for (size_t i = 0; !fault && i < ny; i++)
        image[i] = v[i] - matrix->a * (image[i] - (by.base ? by.base[i] : 0)) * by.factor /
                              matrix->unit[i];
    return fault;
}

static double leftmost_in_units(shifted_jacobian matrix, int pattern) {
    const sdc_gmres *gmres = &matrix.newton->krylov->gmres;
    for (size_t i = 0; i < gmres->n; i++)
        gmres->basis[i] = i < matrix.newton->problem->ny ? 1 + sdc_scatter(i, pattern) / 2 : 0;
    return sdc_leftmost_eigenvalue(gmres, (sdc_operator){apply, &matrix, true});
}

/* A stiff matrix magnifies the error of differences, and in unequal units it is far from normal.
 * Either can feign growth. So that must show again with another start, other units and differences
 * to the other side. */
double sdc_leftmost_of_system(sdc_newton *newton, double t, const double *u, double a) {
    const double agreement = 0.1;
    if (sdc_krylov_move_to(newton, t, u))
        return NAN;
    const double *unit = newton->krylov->scales->y_unit;
    double first = leftmost_in_units((shifted_jacobian){newton, t, a, unit}, 0);
    if (!(first < 0))
        return first;
    for (size_t i = 0; i < newton->problem->ny; i++)
        newton->scratch[i] = sqrt(unit[i]);
    newton->direction *= -1;
    double second = leftmost_in_units((shifted_jacobian){newton, t, a, newton->scratch}, 1);
    newton->direction *= -1;
    return second < 0 && fabs(second - first) < agreement * (1 - first) ? first : NAN;
}
