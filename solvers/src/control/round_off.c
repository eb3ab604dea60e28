/* The round-off that z inherits. No step is short enough to bring z below it, so it joins z's
 * tolerance. */
#include "control/probe.h"

/* From -1 to 1, and without a pattern that differences of neighbours could cancel. */
static double scatter(size_t i, int pattern) {
    uint64_t x = (2 * i + (uint64_t)pattern + 1) * 0x9e3779b97f4a7c15U;
    x = (x ^ x >> 31) * 0xbf58476d1ce4e5b9U;
    return (double)(x >> 11) * 0x1p-52 - 1;
}

static const double *solve_shaken(sdc_solver *s, size_t row, int pattern, double sign) {
    const double round_offs = 16;
    double *u = state_in_row(s, row);
    for (size_t i = 0; i < s->step.ny; i++)
        u[i] *= 1 + sign * round_offs * DBL_EPSILON * scatter(i, pattern);
    return solve_row(s, unblended(s, 0), u) ? u : NULL;
}

/* What z inherits from y. A jump of g shows on one side only. */
static void shake_y(sdc_solver *s, double *found) {
    const double *base = solve_shaken(s, 0, 0, 0);
    for (int pattern = 0; base && pattern < 2; pattern++) {
        const double *up = solve_shaken(s, 1, pattern, 1), *down = solve_shaken(s, 2, pattern, -1);
        for (size_t i = s->step.ny; up && down && i < s->step.n; i++)
            found[i] = larger(found[i], smaller(fabs(up[i] - base[i]), fabs(down[i] - base[i])));
    }
}

/* The third difference of z over neighbouring doubles t, or zeros if the piece has no room. */
static void difference_in_t(sdc_solver *s, double unit, double *difference) {
    static const double weights[] = {1, -3, 3, -1};
    memset(difference, 0, s->step.n * sizeof *difference);
    for (int k = 0; k < 4; k++) {
        double *u = state_in_row(s, 0), t = s->step.clock.now.t + k * unit;
        if (t < s->step.clock.low || t > s->step.clock.high ||
            !solve_row(s, (sdc_instant){.t = t}, u)) {
            memset(difference, 0, s->step.n * sizeof *difference);
            return;
        }
        for (size_t i = s->step.ny; i < s->step.n; i++)
            difference[i] += weights[k] * (u[i] - s->step.state[i]);
    }
}

/* What g makes of t by its own rounding, as in sin(314 t) at a large t. */
static void shake_t(sdc_solver *s, double *found) {
    double *before = probe_row(s, 1), *after = probe_row(s, 2), unit = unit_of_t(s);
    difference_in_t(s, -unit, before);
    difference_in_t(s, unit, after);
    for (size_t i = s->step.ny; i < s->step.n; i++)
        found[i] = larger(found[i], smaller(fabs(before[i]), fabs(after[i])));
}

bool sdc_measure_round_off(sdc_solver *s) {
    const double headroom = 4; /* so few samples may well be below the usual */
    double *round_off = s->step.tolerances.round_off, *found = probe_row(s, 3);
    bool matters = false;
    memset(found, 0, s->step.n * sizeof *found);
    shake_y(s, found);
    shake_t(s, found);
    for (size_t i = s->step.ny; i < s->step.n; i++) {
        round_off[i] = 0;
        matters |= headroom * found[i] >
                   0.1 * sdc_tolerance(&s->step.tolerances, i, fabs(s->step.state[i]));
        round_off[i] = headroom * found[i];
    }
    if (!matters) /* so that it need not be kept up to date */
        memset(round_off, 0, s->step.n * sizeof *round_off);
    return matters;
}
