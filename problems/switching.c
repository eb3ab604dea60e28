/* Lopez and Maset's problem with an event: y' = z until y reaches 50, and y' = 0 afterwards, with
 * 0 = y^2 - z^2 - 1. Until then y = cosh t and z = sinh t. */
#include "problems.h"

#include <math.h>
#include <stdlib.h>

static const double LIMIT = 50;

/* f does not test y itself, so that it is smooth through the step in which the event is found. */
typedef struct {
    bool has_switched;
    double initial[2];
} mode;

static int f(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = ((const mode *)user)->has_switched ? 0 : z[0];
    return SDC_SUCCESS;
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = y[0] * y[0] - z[0] * z[0] - 1;
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    double f_z = ((const mode *)user)->has_switched ? 0 : 1;
    set_jacobian(out, 2, (const double[]){0, f_z, 2 * y[0], -2 * z[0]});
    return SDC_SUCCESS;
}

static int roots(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = ((const mode *)user)->has_switched ? 1 : y[0] - LIMIT;
    return SDC_SUCCESS;
}

static void at_start(double t, const double *y, const double *z, void *user) {
    ((mode *)user)->has_switched = y[0] >= LIMIT;
}

static int at_event(const sdc_event *event, void *user) {
    ((mode *)user)->has_switched = true;
    event->y[0] = LIMIT;
    return SDC_RESTART;
}

static bool solution(double t, double *u, void *user) {
    double moving_until = fmin(t, acosh(LIMIT));
    u[0] = cosh(moving_until);
    u[1] = sinh(moving_until);
    return t > 0;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const char *const names[] = {"y", "z", NULL};
    static const int rising = 1;
    mode *m = calloc(1, sizeof *m);
    if (!m)
        return "out of memory";
    solution(1, m->initial, m);
    *model = (sdc_model){.problem = {.ny = 1,
                                     .nz = 1,
                                     .f = f,
                                     .g = g,
                                     .user = m,
                                     .jacobian = jacobian,
                                     .nonstiff = true,
                                     .root_count = 1,
                                     .roots = roots,
                                     .root_directions = &rising,
                                     .at_event = at_event,
                                     .at_start = at_start},
                         .t_start = 1,
                         .t_end = 5,
                         .y0 = m->initial,
                         .z0 = m->initial + 1,
                         .solution = solution,
                         .names = names,
                         .destroy = free};
    return NULL;
}

const sdc_model_type switching_model = {
    SDC_MODEL_VERSION, "switching", "Lopez and Maset's problem with an event", create, {{0}}};
