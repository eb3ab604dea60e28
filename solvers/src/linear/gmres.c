#include "linear/gmres.h"

#include "base/vector.h"
#include "linear/matrix.h"

#include <float.h>

/* A longer cycle would spend most of its time on orthogonalisation. The shortest is for the largest
 * problems, whose vectors may take up this many values. */
enum { LONGEST_CYCLE = 30, SHORTEST_CYCLE = 12, MOST_VALUES = 1 << 24 };
/* A vector that loses all but this part of its square to the basis is orthogonalised again. */
static const double much_cancellation = 1e-2;
/* So is every vector once a cycle has left less than this part of its residual. The basis has then
 * lost the inverse square of that times round-off, and would soon be lost altogether. */
static const double deep_reduction = 1e-5;
/* A cycle that leaves more than this part of the residual has stagnated. */
static const double no_gain = 0.99;

/* Arnoldi's relation, with Hessenberg's matrix stored by columns. */
typedef struct {
    double hessenberg[LONGEST_CYCLE][LONGEST_CYCLE + 1];
    double cosine[LONGEST_CYCLE], sine[LONGEST_CYCLE];
    double right[LONGEST_CYCLE + 1]; /* rotated; the entry after the last column is the residual */
    size_t count;
} cycle;

void sdc_gmres_init(sdc_gmres *gmres, size_t n, sdc_memory *memory) {
    size_t stride = (n + SDC_LANES - 1) / SDC_LANES * SDC_LANES, dimension = MOST_VALUES / 2 / n;
    dimension = dimension < SHORTEST_CYCLE ? SHORTEST_CYCLE : dimension;
    dimension = dimension < LONGEST_CYCLE ? dimension : LONGEST_CYCLE;
    *gmres = (sdc_gmres){n, stride, dimension < n ? dimension : n,
                         sdc_reserve(memory, (dimension + 1) * stride, sizeof(double)),
                         sdc_reserve(memory, dimension * stride, sizeof(double))};
}

static double *basis_row(const sdc_gmres *gmres, size_t k) {
    return gmres->basis + k * gmres->stride;
}

/* The products of row k with itself and with each row before it. Four share a pass over it. */
static void find_products(const sdc_gmres *gmres, size_t k, double *products) {
    const double *w = basis_row(gmres, k);
    for (size_t first = 0; first <= k; first += QUAD) {
        const double *v[QUAD];
        for (size_t j = 0; j < QUAD; j++)
            v[j] = basis_row(gmres, first + j < k ? first + j : k);
        double a = 0, b = 0, c = 0, d = 0;
#pragma omp simd reduction(+ : a, b, c, d)
        for (size_t i = 0; i < gmres->n; i++) {
            a += w[i] * v[0][i];
            b += w[i] * v[1][i];
            c += w[i] * v[2][i];
            d += w[i] * v[3][i];
        }
        const double sums[] = {a, b, c, d};
        copy(products + first, sums, k + 1 - first < QUAD ? k + 1 - first : QUAD);
    }
}

/* Replaces `out` by `own` times itself plus a combination of rows, a short stretch at a time. */
static void add_rows(const sdc_gmres *gmres, double *out, double own, const double *weights,
                     size_t count, const double *rows) {
    for (size_t first = 0; first < gmres->n; first += CACHED_STRETCH) {
        size_t length = stretch_from(first, gmres->n);
        double sum[CACHED_STRETCH];
        sdc_combine(sum, weights, count, rows + first, gmres->stride, length);
        for (size_t i = 0; i < length; i++)
            out[first + i] = own * out[first + i] + sum[i];
    }
}

/* Row k has the given products with the rows before it, and a rest of the length products[k]. */
static void normalise_rest(const sdc_gmres *gmres, size_t k, const double *products) {
    double weights[LONGEST_CYCLE];
    for (size_t j = 0; j < k; j++)
        weights[j] = -products[j] / products[k];
    add_rows(gmres, basis_row(gmres, k), 1 / products[k], weights, k, gmres->basis);
}

/* Classical Gram-Schmidt, with the rest's length from Pythagoras' theorem. That spares the last
 * iteration a pass over the basis. Returns whether the length is exact enough to go on with. */
static bool project(const sdc_gmres *gmres, size_t k, double *products) {
    find_products(gmres, k, products);
    double whole = products[k], rest = whole;
    for (size_t j = 0; j < k; j++)
        rest -= products[j] * products[j];
    products[k] = sqrt(larger(rest, DBL_EPSILON * whole));
    return rest > much_cancellation * whole;
}

/* Makes row k a unit vector that is orthogonal to those before it, and corrects the products. */
static void orthonormalise(const sdc_gmres *gmres, size_t k, double *products, bool is_exact) {
    normalise_rest(gmres, k, products);
    if (is_exact)
        return;
    double again[LONGEST_CYCLE + 1];
    project(gmres, k, again);
    if (again[k] > 0)
        normalise_rest(gmres, k, again);
    for (size_t j = 0; j < k; j++)
        products[j] += products[k] * again[j];
    products[k] *= again[k];
}

/* Turns the next column into one of a triangular matrix. Returns the part of the residual that it
 * would leave, which is not finite if the column adds nothing. */
static double rotate(cycle *c, const double *products) {
    size_t k = c->count;
    double *column = c->hessenberg[k];
    copy(column, products, k + 2);
    for (size_t j = 0; j < k; j++) {
        double upper = column[j];
        column[j] = c->cosine[j] * upper + c->sine[j] * column[j + 1];
        column[j + 1] = c->cosine[j] * column[j + 1] - c->sine[j] * upper;
    }
    double length = hypot(column[k], column[k + 1]);
    c->cosine[k] = column[k] / length;
    c->sine[k] = column[k + 1] / length;
    column[k] = length;
    return c->sine[k];
}

static sdc_fault run_cycle(const sdc_gmres *gmres, sdc_operator matrix, cycle *c, double goal,
                           size_t most) {
    double deep = deep_reduction * fabs(c->right[0]);
    for (c->count = 0; c->count < most && fabs(c->right[c->count]) > goal; c->count++) {
        size_t k = c->count;
        double products[LONGEST_CYCLE + 1];
        sdc_fault fault =
            matrix.apply(matrix.context, basis_row(gmres, k), gmres->directions + k * gmres->stride,
                         basis_row(gmres, k + 1));
        if (fault)
            return fault;
        bool is_exact = project(gmres, k + 1, products) && fabs(c->right[k]) > deep;
        if (fabs(rotate(c, products) * c->right[k]) > goal) {
            orthonormalise(gmres, k + 1, products, is_exact);
            rotate(c, products);
        }
        if (!isfinite(c->sine[k]) || !isfinite(c->hessenberg[k][k]))
            break;
        c->right[k + 1] = -c->sine[k] * c->right[k];
        c->right[k] *= c->cosine[k];
    }
    return FAULT_NONE;
}

static void find_coefficients(const cycle *c, double factor, double *coefficients) {
    for (size_t k = c->count; k-- > 0;) {
        double sum = factor * c->right[k];
        for (size_t j = k + 1; j < c->count; j++)
            sum -= c->hessenberg[j][k] * coefficients[j];
        coefficients[k] = sum / c->hessenberg[k][k];
    }
}

/* The residual is a combination of the basis, so it takes no product. */
static void restart(const sdc_gmres *gmres, cycle *c) {
    double weights[LONGEST_CYCLE + 1], part = 1;
    for (size_t k = c->count; k > 0; k--) {
        weights[k] = c->cosine[k - 1] * part;
        part *= -c->sine[k - 1];
    }
    add_rows(gmres, gmres->basis, part, weights + 1, c->count, basis_row(gmres, 1));
    c->right[0] = c->right[c->count];
}

/* Returns the length that the first row of the basis had. */
static double normalise_start(const sdc_gmres *gmres, double size) {
    enum { SUMS = 4 * QUAD };
    double sums[SUMS] = {0}, square = 0, per_size = 1 / size, *restrict v = gmres->basis;
    size_t n = gmres->n, whole = n - n % SUMS;
    for (size_t i = 0; i < whole; i += SUMS)
#pragma omp simd
        for (size_t j = 0; j < SUMS; j++)
            sums[j] += (v[i + j] * per_size) * (v[i + j] * per_size);
    for (size_t j = 0; j < SUMS; j++)
        square += sums[j] + (whole + j < n ? pow(v[whole + j] * per_size, 2) : 0);
    double factor = per_size / sqrt(square);
    for (size_t i = 0; i < n; i++)
        v[i] *= factor;
    return size * sqrt(square);
}

sdc_fault sdc_gmres_solve(const sdc_gmres *gmres, sdc_operator matrix, double size,
                          sdc_effort *effort, double *x) {
    sdc_effort limit = *effort;
    double length = normalise_start(gmres, size), coefficients[LONGEST_CYCLE];
    const double *rows = matrix.gives_directions ? gmres->directions : gmres->basis;
    cycle c;
    c.right[0] = 1;
    for (*effort = (sdc_effort){1, 0};; restart(gmres, &c)) {
        size_t left = (size_t)(limit.iterations - effort->iterations);
        size_t most = left < gmres->dimension ? left : gmres->dimension;
        sdc_fault fault = run_cycle(gmres, matrix, &c, limit.reduction, most);
        if (fault)
            return fault;
        find_coefficients(&c, length, coefficients);
        if (effort->iterations == 0)
            sdc_combine(x, coefficients, c.count, rows, gmres->stride, gmres->n);
        else
            add_rows(gmres, x, 1, coefficients, c.count, rows);
        double before = effort->reduction;
        *effort = (sdc_effort){fabs(c.right[c.count]), effort->iterations + (int)c.count};
        if (effort->reduction <= limit.reduction || effort->reduction > no_gain * before ||
            effort->iterations == limit.iterations)
            return FAULT_NONE;
    }
}

static double leftmost_ritz_value(const cycle *c, size_t count) {
    double matrix[LONGEST_CYCLE * LONGEST_CYCLE] = {0};
    for (size_t k = 0; k < count; k++)
        copy(matrix + k * count, c->hessenberg[k], k + 2 < count ? k + 2 : count);
    return -sdc_largest_real_part(&(sdc_shape){.n = count}, matrix, -1);
}

/* Until it has converged, a Ritz value of a matrix that is far from normal may lie far outside the
 * spectrum. */
double sdc_leftmost_eigenvalue(const sdc_gmres *gmres, sdc_operator matrix) {
    enum { MOST_ITERATIONS = 16, COMPARED = 3 };
    const double agreement = 0.1, exhausted = 1e-6;
    cycle c;
    normalise_start(gmres, 1);
    for (c.count = 0; c.count < gmres->dimension && c.count < MOST_ITERATIONS;) {
        size_t k = c.count++;
        double *column = c.hessenberg[k];
        if (matrix.apply(matrix.context, basis_row(gmres, k), gmres->directions,
                         basis_row(gmres, k + 1)))
            return NAN;
        orthonormalise(gmres, k + 1, column, project(gmres, k + 1, column));
        if (c.count == gmres->n || !(column[k + 1] > exhausted * max_norm(column, k + 1)))
            return leftmost_ritz_value(&c, c.count);
    }
    double value = leftmost_ritz_value(&c, c.count);
    return fabs(value - leftmost_ritz_value(&c, c.count - COMPARED)) < agreement * fabs(value)
               ? value
               : NAN;
}
