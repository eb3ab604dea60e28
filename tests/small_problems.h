/* Problems for testing the library through its public header. */
#ifndef SMALL_PROBLEMS_H
#define SMALL_PROBLEMS_H

#include <sdcdae/sdcdae.h>

#include "testing.h"

/* Makes f misbehave from a time on. */
typedef struct {
    double from;
    int returns;    /* 0 gives NaN */
    int times_left; /* negative: for ever */
} sabotage;

/* y' = z, 0 = z^3 + z - cos^3 t - cos t + y - sin t, so that y = sin t and z = cos t. */
FUNCTION(wave_f) {
    sabotage *s = user;
    out[0] = z[0];
    if (!s || t < s->from || s->times_left == 0)
        return SDC_SUCCESS;
    s->times_left--;
    out[0] = NAN;
    return s->returns;
}

FUNCTION(wave_g) {
    out[0] = pow(z[0], 3) + z[0] - pow(cos(t), 3) - cos(t) + y[0] - sin(t);
    return SDC_SUCCESS;
}

static inline sdc_problem wave(sabotage *s) {
    return (sdc_problem){.ny = 1, .nz = 1, .f = wave_f, .g = wave_g, .user = s};
}

static inline sdc_options with_tolerance(double tolerance) {
    sdc_options options = sdc_default_options();
    options.rtol = options.atol = tolerance;
    return options;
}

static inline sdc_options with_dt(double dt) {
    sdc_options options = sdc_default_options();
    options.dt = dt;
    return options;
}

typedef struct {
    sdc_status status;
    sdc_error error;
    sdc_counters counters;
    double t;
} outcome;

/* From t = 0. `u` holds y and then z. */
static inline outcome integrate(sdc_problem problem, sdc_options options, double t_end, double *u) {
    outcome result = {0};
    sdc_solver *solver;
    if ((result.status = sdc_solver_create(&problem, &options, &solver, &result.error)))
        return result;
    result.status = sdc_solver_integrate(solver, 0, t_end, u, u + problem.ny, &result.error);
    result.counters = sdc_solver_counters(solver);
    result.t = sdc_solver_time(solver);
    sdc_solver_destroy(solver);
    return result;
}

#endif
