/* A banded problem as a shared object for the sdcdae program:
 *
 *     cc -O2 -shared -fPIC banded.c $(pkg-config --cflags sdcdae) -o banded.so
 *     sdcdae solve --problem ./banded.so --param cells=50000 --rtol 1e-6
 *
 * A chain of cells, where y_i' = 100 (y_(i-1) - 2 y_i + y_(i+1)) - z_i and
 * 0 = z_i^3 + z_i - y_i. Placing each z_i beside its y_i makes the Jacobian five diagonals wide. */
#include <sdcdae/model.h>

#include <stdlib.h>

typedef struct {
    size_t cells;
    size_t *position;
    double *initial;
} chain;

static int f(double t, const double *y, const double *z, double *out, void *user) {
    size_t n = ((const chain *)user)->cells;
    (void)t;
    for (size_t i = 0; i < n; i++)
        out[i] = 100 * ((i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i + 1 < n ? y[i + 1] : 0)) - z[i];
    return SDC_SUCCESS;
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    (void)t;
    for (size_t i = 0; i < ((const chain *)user)->cells; i++)
        out[i] = z[i] * z[i] * z[i] + z[i] - y[i];
    return SDC_SUCCESS;
}

static void destroy(void *user) {
    chain *c = user;
    if (c) {
        free(c->position);
        free(c->initial);
    }
    free(c);
}

static const char *create(sdc_model *model, const char *const *values) {
    char *end;
    size_t n = strtoul(values[0], &end, 10);
    if (*end || n < 1 || n > 10000000)
        return "cells must be a whole number from 1 to 10000000";
    chain *c = malloc(sizeof *c);
    if (c)
        *c = (chain){n, calloc(2 * n, sizeof(size_t)), calloc(2 * n, sizeof(double))};
    if (!c || !c->position || !c->initial) {
        destroy(c);
        return "out of memory";
    }
    for (size_t i = 0; i < n; i++) {
        c->position[i] = 2 * i;
        c->position[n + i] = 2 * i + 1;
        c->initial[i] = 1 + (double)(i % 7) / 7; /* z starts from a guess of 0 */
    }
    *model = (sdc_model){.t_end = 0.1,
                         .y0 = c->initial,
                         .z0 = c->initial + n,
                         .destroy = destroy,
                         .problem = {.ny = n,
                                     .nz = n,
                                     .f = f,
                                     .g = g,
                                     .user = c,
                                     .banded = true,
                                     .lower_bandwidth = 2,
                                     .upper_bandwidth = 2,
                                     .band_position = c->position}};
    return NULL;
}

SDC_EXPORT_MODEL("banded", "a chain of cells with a banded Jacobian", create,
                 {{"cells", "100", "each has one y and one z"}});
