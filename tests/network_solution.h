/* The solution of a random network, which has no closed form, by a method that shares nothing with
 * the library: extrapolation of the linearly implicit Euler method (Hairer and Wanner, Solving
 * Ordinary Differential Equations II, section IV.9). */
#ifndef NETWORK_SOLUTION_H
#define NETWORK_SOLUTION_H

#include "random_models.h"

enum { COLUMNS = 7 };

typedef struct {
    random_model model;
    double rtol, atol;
    double t, h, u[MOST];
} extrapolation;

/* (I - h J)^-1, by Gauss and Jordan. */
static void invert_newton_matrix(const random_model *m, double h, double inverse[MOST][MOST]) {
    size_t n = m->n;
    double a[MOST][2 * MOST] = {{0}};
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            a[i][j] = (i == j) - h * m->a[i][j];
        a[i][n + i] = 1;
    }
    for (size_t k = 0; k < n; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < n; i++)
            pivot = fabs(a[i][k]) > fabs(a[pivot][k]) ? i : pivot;
        double divisor = a[pivot][k];
        for (size_t j = k; j < 2 * n; j++) {
            double held = a[pivot][j];
            a[pivot][j] = a[k][j];
            a[k][j] = held / divisor;
        }
        for (size_t i = 0; i < n; i++) {
            double factor = i == k ? 0 : a[i][k];
            for (size_t j = k; factor != 0 && j < 2 * n; j++)
                a[i][j] -= factor * a[k][j];
        }
    }
    for (size_t i = 0; i < n; i++)
        memcpy(inverse[i], a[i] + n, n * sizeof(double));
}

static void euler_steps(const extrapolation *e, double h, int steps, double *change) {
    size_t n = e->model.n;
    double inverse[MOST][MOST], u[MOST], slope[MOST];
    invert_newton_matrix(&e->model, h / steps, inverse);
    memset(change, 0, n * sizeof *change);
    for (int k = 0; k < steps; k++) {
        for (size_t i = 0; i < n; i++)
            u[i] = fmax(e->u[i] + change[i], 0);
        network_values(&e->model, u, slope);
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                change[i] += h / steps * inverse[i][j] * slope[j];
        if (e->u[0] ==
            0) /* nothing makes the first species, and its root would magnify round-off */
            change[0] = 0;
    }
}

/* Returns the error in tolerances. A negative amount is all error. */
static double extrapolate(extrapolation *e, double h, double *end) {
    size_t n = e->model.n;
    double table[COLUMNS][MOST], error = 0;
    network_jacobian(&e->model, e->u);
    for (size_t k = 0; k < n * n; k++) /* a root has no derivative at zero */
        if (!isfinite(e->model.a[k / n][k % n]))
            e->model.a[k / n][k % n] = 0;
    for (int column = 0; column < COLUMNS; column++) {
        euler_steps(e, h, column + 2, table[column]);
        for (int k = column; k-- > 0;)
            for (size_t i = 0; i < n; i++)
                table[k][i] =
                    table[k + 1][i] + (table[k + 1][i] - table[k][i]) * (k + 2) / (column - k);
    }
    for (size_t i = 0; i < n; i++) {
        end[i] = e->u[i] + table[0][i];
        double off = fmax(fabs(table[0][i] - table[1][i]), -end[i]);
        error = isfinite(off) ? fmax(error, off / (e->atol + e->rtol * e->u[i])) : HUGE_VAL;
    }
    return error;
}

static extrapolation start_network(const random_model *m, double rtol, double atol) {
    extrapolation e = {*m, rtol, atol, .h = 1e-10};
    e.model.ny = m->n;
    memcpy(e.u, m->start, sizeof e.u);
    return e;
}

static bool advance_network(extrapolation *e, double t) {
    enum { MOST_ATTEMPTS = 100000 };
    for (int attempt = 0; e->t < t && attempt < MOST_ATTEMPTS; attempt++) {
        double end[MOST], h = fmin(e->h, t - e->t), error = extrapolate(e, h, end);
        e->h = h * fmin(3, fmax(0.2, 0.8 * pow(error, -1.0 / COLUMNS)));
        if (error > 1)
            continue;
        e->t = h == t - e->t ? t : e->t + h;
        for (size_t i = 0; i < e->model.n; i++)
            e->u[i] = fmax(end[i], 0);
    }
    return e->t == t;
}

#endif
