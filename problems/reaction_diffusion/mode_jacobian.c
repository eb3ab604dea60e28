#include "mode_jacobian.h"

#include "complex_of.h"
#include "fixed_point.h"

#include <stdlib.h>
#include <string.h>

enum { U, V, W, FIELDS };

void zgesv_(const int *n, const int *nrhs, double complex *a, const int *lda, int *pivots,
            double complex *b, const int *ldb, int *info);

bool mode_jacobian_create(mode_jacobian *j, const spectral *space) {
    size_t nx = space->nx, modes = nx / 2 + 1, n = FIELDS * modes - 1;
    *j = (mode_jacobian){.space = space,
                         .modes = modes,
                         .n = n,
                         .matrix = fftw_malloc((n * n + 3 * n + 6 * nx) * sizeof *j->matrix),
                         .pivots = malloc(n * sizeof(int))};
    if (!j->matrix || !j->pivots)
        return false;
    j->b = j->matrix + n * n;
    j->x = j->b + n;
    j->products = j->x + n;
    for (size_t f = 0; f < FIELDS; f++) {
        j->field[f] = j->products + n + 2 * f * nx;
        j->spectrum[f] = j->field[f] + nx;
    }
    return true;
}

void mode_jacobian_destroy(mode_jacobian *j) {
    fftw_free(j->matrix);
    free(j->pivots);
}

/* The place of mode k of a field among the unknowns. */
static size_t place(const mode_jacobian *j, size_t field, size_t k) {
    return field * j->modes + k - (field == W);
}

static double decay(const mode_jacobian *j, size_t k) {
    return j->space->decay[2 * k];
}

/* The mode nx / 2 has no derivative. */
static double wave(const mode_jacobian *j, size_t k) {
    return k + 1 < j->modes ? j->space->wave[2 * k] : 0;
}

/* Complex products are written out, since C's own call a library to look for infinities. */
static double complex times_i(double complex z) {
    return complex_of(-cimag(z), creal(z));
}

static double complex mode_of_c(const double *c, size_t k) {
    return complex_of(c[2 * k], c[2 * k + 1]);
}

static void unpack(const mode_jacobian *j, const double *c, const double *w, double complex *x) {
    size_t nx = j->space->nx;
    for (size_t k = 0; k < j->modes; k++) {
        double complex own = mode_of_c(c, k), mirror = conj(mode_of_c(c, k > 0 ? nx - k : 0));
        x[place(j, U, k)] = (own + mirror) / 2;
        x[place(j, V, k)] = times_i(mirror - own) / 2;
        if (k > 0)
            x[place(j, W, k)] = 2 * k < nx ? mode_of_c(w, k) : w[1];
    }
}

/* The mean of w is its own equation, so w[0] stays. */
static void pack(const mode_jacobian *j, const double complex *x, double *c, double *w) {
    size_t nx = j->space->nx;
    double complex *modes = (double complex *)c;
    for (size_t k = 1; k < nx / 2; k++) {
        double complex u = x[place(j, U, k)], v = x[place(j, V, k)];
        modes[k] = u + times_i(v);
        modes[nx - k] = conj(u) + times_i(conj(v));
        w[2 * k] = creal(x[place(j, W, k)]);
        w[2 * k + 1] = cimag(x[place(j, W, k)]);
    }
    for (size_t k = 0; k < nx; k += nx / 2)
        modes[k] = complex_of(creal(x[place(j, U, k)]), creal(x[place(j, V, k)]));
    w[1] = creal(x[place(j, W, nx / 2)]);
}

void mode_jacobian_linearize(mode_jacobian *j, double a, bool for_slope, const double *c,
                             const double *w) {
    const spectral *s = j->space;
    j->a = a;
    j->z_factor = for_slope ? 1 : a;
    j->y_factor = for_slope ? a : 1;
    c_to_values(s, c);
    w_x_to_values(s, w);
    for (size_t i = 0; i < s->nx; i++) {
        j->field[U][i] = s->values[2 * i] / (double)s->nx;
        j->field[V][i] = s->values[2 * i + 1] / (double)s->nx;
        j->field[W][i] = s->real_values[i];
    }
}

/* A product is a convolution: mode l of one factor reaches mode k through mode k - l of the other.
 */
static void convolve(const mode_jacobian *j, size_t other, size_t l, double factor, bool turned,
                     double complex *column) {
    for (size_t k = 0; k <= j->space->cutoff; k++) {
        double complex entry = factor * j->spectrum[other][k >= l ? k - l : j->space->nx + k - l];
        column[k] = turned ? times_i(entry) : entry;
    }
}

static void build_matrix(const mode_jacobian *j) {
    const spectral *s = j->space;
    for (size_t f = 0; f < FIELDS; f++) {
        memcpy(s->values, j->field[f], s->nx * sizeof(double complex));
        fftw_execute(s->to_modes);
        memcpy(j->spectrum[f], s->modes, s->nx * sizeof(double complex));
    }
    memset(j->matrix, 0, j->n * j->n * sizeof *j->matrix);
    for (size_t l = 0; l < j->modes; l++) {
        for (size_t f = U; f <= V; f++) {
            double sign = f == U ? -1 : 1;
            double complex *by_own = j->matrix + place(j, f, l) * j->n;
            convolve(j, W, l, sign * j->a, false, by_own + place(j, f, 0));
            by_own[place(j, f, l)] += 1 + j->a * decay(j, l);
            if (l == 0)
                continue;
            double complex *by_w = j->matrix + place(j, W, l) * j->n;
            convolve(j, f, l, sign * j->z_factor * wave(j, l), true, by_w + place(j, f, 0));
            by_own[place(j, W, l)] = -j->y_factor;
            by_w[place(j, W, l)] = decay(j, l);
        }
    }
}

/* A singular matrix leaves NaN, which the library reports as a divergence. */
void mode_jacobian_solve_densely(const mode_jacobian *j, double *c, double *w) {
    int n = (int)j->n, one = 1, info;
    build_matrix(j);
    unpack(j, c, w, j->x);
    zgesv_(&n, &one, j->matrix, &n, j->pivots, j->x, &n, &info);
    if (info != 0)
        j->x[0] = NAN;
    pack(j, j->x, c, w);
}

/* On the grid, without the conjugate modes. For w it is w_x. */
static const double complex *update_on_grid(const mode_jacobian *j, size_t f) {
    const spectral *s = j->space;
    double complex *modes = (double complex *)s->modes;
    memset(modes, 0, s->nx * sizeof *modes);
    for (size_t k = f == W; k < j->modes; k++)
        modes[k] = f == W ? wave(j, k) * times_i(j->x[place(j, W, k)]) : j->x[place(j, f, k)];
    fftw_execute(s->to_values);
    return (double complex *)s->values;
}

/* The matrix's convolutions times x, by transforms. */
static void form_products(const mode_jacobian *j) {
    const spectral *s = j->space;
    double complex *values = (double complex *)s->values, *w_x = j->spectrum[W];
    memcpy(w_x, update_on_grid(j, W), s->nx * sizeof *w_x);
    for (size_t f = U; f <= V; f++) {
        double sign = f == U ? -1 : 1, a = sign * j->a, z_factor = sign * j->z_factor;
        update_on_grid(j, f);
        for (size_t i = 0; i < s->nx; i++)
            values[i] =
                a * creal(j->field[W][i]) * values[i] + z_factor * creal(j->field[f][i]) * w_x[i];
        fftw_execute(s->to_modes);
        memcpy(j->products + place(j, f, 0), s->modes, (s->cutoff + 1) * sizeof *values);
    }
}

static double size_of(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Solves all but the convolutions, mode by mode. */
static iteration_verdict relax(const mode_jacobian *j, long iterations, double *previous) {
    double update = 0, size = 0;
    for (size_t k = 0; k < j->modes; k++) {
        double damping = 1 / (1 + j->a * decay(j, k));
        double complex both = 0;
        for (size_t at = k; at < 2 * j->modes; at += j->modes) {
            double complex next = (j->b[at] - j->products[at]) * damping;
            update += size_of(next - j->x[at]);
            size += size_of(next);
            both += j->x[at] = next;
        }
        if (k > 0)
            j->x[place(j, W, k)] = (j->b[place(j, W, k)] + j->y_factor * both) / decay(j, k);
    }
    /* The first pass has not seen the products, however little it changes u and v. */
    return iterations > 0 ? judge_iteration(update, size, iterations, previous) : ITERATE_AGAIN;
}

void mode_jacobian_solve_cheaply(const mode_jacobian *j, double *c, double *w) {
    double previous = 0;
    iteration_verdict verdict;
    unpack(j, c, w, j->b);
    memset(j->x, 0, j->n * sizeof *j->x);
    memset(j->products, 0, j->n * sizeof *j->products);
    for (long i = 0; (verdict = relax(j, i, &previous)) == ITERATE_AGAIN; i++)
        form_products(j);
    if (verdict == ITERATION_DONE)
        pack(j, j->x, c, w);
    else
        mode_jacobian_solve_densely(j, c, w);
}
