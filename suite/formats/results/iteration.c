#include "formats/results/iteration.h"

#include <math.h>
#include <string.h>

enum { MOST = SDC_MAX_NODES, WORK = 8 * MOST };

void zgesv_(const int *n, const int *nrhs, double complex *a, const int *lda, int *pivots,
            double complex *b, const int *ldb, int *info);
void zgeev_(const char *left, const char *right, const int *n, double complex *a, const int *lda,
            double complex *values, double complex *vl, const int *ldvl, double complex *vr,
            const int *ldvr, double complex *work, const int *work_size, double *real_work,
            int *info, size_t left_length, size_t right_length);

/* By columns, with room for one more. */
typedef struct {
    size_t n;
    double complex at[MOST * (MOST + 1)];
} matrix;

iteration iteration_of(const settings *s, int sweeps) {
    bool integrates = s->method == METHOD_SI_SDC || s->method == METHOD_FI_SDC;
    sdc_start usual = integrates || is_runge_kutta(s) ? SDC_START_ZERO : SDC_START_SLOPE;
    return (iteration){coefficients_of(s), integrates,
                       s->start == SDC_START_DEFAULT ? usual : (sdc_start)s->start,
                       is_runge_kutta(s) ? 1
                       : sweeps > 0      ? sweeps
                                         : 20 + 3 * s->nodes};
}

static bool is_finite(const matrix *a) {
    for (size_t i = 0; i < a->n * a->n; i++)
        if (!isfinite(creal(a->at[i])) || !isfinite(cimag(a->at[i])))
            return false;
    return true;
}

/* K, and beside it what the sweep adds for y_n = 1. It takes w = 1 / z, so that 0 is the stiff
 * limit. */
static bool form_sweep(const iteration *it, size_t sweep, double complex w, matrix *k) {
    const double *q_delta = q_delta_of_sweep(&it->scheme, sweep);
    size_t M = k->n = it->scheme.nodes;
    double complex left[MOST * MOST];
    for (size_t m = 0; m < M; m++) {
        for (size_t j = 0; j < M; j++) {
            left[j * M + m] = (j == m ? w : 0) - q_delta[m * M + j];
            k->at[j * M + m] = it->scheme.q[m * M + j] - q_delta[m * M + j];
        }
        k->at[M * M + m] = w;
    }
    if (it->scheme.c[0] == 0 &&
        it->scheme.q[0] == 0) /* This node is y_n, in the stiff limit too. */
        left[0] = k->at[M * M] = 1;
    for (size_t m = 0; m < M; m++) /* pivoting could hide this behind round-off */
        if (left[m * (M + 1)] == 0)
            return false;
    int n = (int)M, columns = n + 1, pivots[MOST], info;
    zgesv_(&n, &columns, left, &n, pivots, k->at, &n, &info);
    return info == 0 && is_finite(k);
}

/* Destroys `a`. */
static double radius_of(matrix *a) {
    double complex values[MOST], work[WORK];
    double real_work[2 * MOST], radius = 0;
    int n = (int)a->n, work_size = WORK, info;
    zgeev_("N", "N", &n, a->at, &n, values, NULL, &n, NULL, &n, work, &work_size, real_work, &info,
           1, 1);
    for (size_t i = 0; i < a->n; i++)
        radius = fmax(radius, cabs(values[i]));
    return info == 0 ? radius : NAN;
}

static void apply(const matrix *k, double complex *x) {
    double complex product[MOST] = {0};
    for (size_t j = 0; j < k->n; j++)
        for (size_t m = 0; m < k->n; m++)
            product[m] += k->at[j * k->n + m] * x[j];
    memcpy(x, product, k->n * sizeof *x);
}

static double maximum_norm(const matrix *a) {
    double norm = 0;
    for (size_t m = 0; m < a->n; m++) {
        double sum = 0;
        for (size_t j = 0; j < a->n; j++)
            sum += cabs(a->at[j * a->n + m]);
        norm = fmax(norm, sum);
    }
    return norm;
}

/* Of the first `sweeps` sweeps. Returns the largest norm on the way. */
static double form_product(const iteration *it, size_t sweeps, double complex w, matrix *product) {
    matrix k;
    if (!form_sweep(it, 0, w, product))
        return HUGE_VAL;
    double largest = maximum_norm(product);
    for (size_t sweep = 1; sweep < sweeps; sweep++) {
        if (!form_sweep(it, sweep, w, &k))
            return HUGE_VAL;
        for (size_t j = 0; j < k.n; j++)
            apply(&k, product->at + j * k.n);
        if (!is_finite(product))
            return HUGE_VAL;
        largest = fmax(largest, maximum_norm(product));
    }
    return largest;
}

static double last_radius(const iteration *it, double complex w) {
    matrix k;
    return form_sweep(it, it->scheme.count - 1, w, &k) ? radius_of(&k) : HUGE_VAL;
}

double spectral_radius(const iteration *it, double complex z) {
    return last_radius(it, 1 / z);
}

double mean_spectral_radius(const iteration *it, double complex z) {
    matrix product;
    size_t count = it->scheme.count;
    return isinf(form_product(it, count, 1 / z, &product))
               ? HUGE_VAL
               : pow(radius_of(&product), 1 / (double)count);
}

double nonstiff_limit(const iteration *it) {
    const double *q_delta = q_delta_of_sweep(&it->scheme, it->scheme.count - 1);
    matrix difference = {it->scheme.nodes, {0}};
    for (size_t i = 0; i < difference.n * difference.n; i++)
        difference.at[i] = it->scheme.q[i] - q_delta[i];
    return radius_of(&difference);
}

double stiff_limit(const iteration *it) {
    return last_radius(it, 0);
}

double stiff_growth(const iteration *it) {
    matrix product;
    return form_product(it, (size_t)it->sweeps, 0, &product);
}

/* u is the slopes over lambda. */
double step_amplification(const iteration *it, double complex z) {
    size_t M = it->scheme.nodes;
    const double *c = it->scheme.c;
    bool ends_at_node = !it->integrates;
    double complex u[MOST], end = 1;
    matrix k = {.n = M};
    for (size_t m = 0; m < MOST; m++)
        u[m] = it->start == SDC_START_ZERO ? 0 : 1;
    for (size_t m = 0; it->start == SDC_START_EULER && m < M; m++)
        u[m] = (m > 0 ? u[m - 1] : 1) / (1 - z * (c[m] - (m > 0 ? c[m - 1] : 0)));
    for (size_t sweep = 0; sweep < (size_t)it->sweeps; sweep++) {
        if (sweep < it->scheme.count && !form_sweep(it, sweep, 1 / z, &k))
            return HUGE_VAL;
        apply(&k, u);
        for (size_t m = 0; m < M; m++)
            u[m] += k.at[M * M + m];
    }
    for (size_t j = 0; j < M; j++) {
        end += z * it->scheme.weights[j] * u[j];
        ends_at_node &= it->scheme.weights[j] == it->scheme.q[(M - 1) * M + j];
    }
    double size = cabs(ends_at_node ? u[M - 1] : end);
    return isnan(size) ? HUGE_VAL : size;
}
