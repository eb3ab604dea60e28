/* Problems of the kinds on which solvers return success with a wrong answer. Each runs with the
 * default and the fast options at three tolerances, and must be within 100 of them throughout. */
#include "hard_cases.h"

#include <stdio.h>

enum { MAX_UNKNOWNS = 28 };

typedef struct {
    const char *name;
    size_t ny, nz;
    sdc_function f, g;
    void (*solution)(double t, double variant, double *u);
    double t_start, t_end;
    int outputs;
    double variant;
    double output_every; /* all but the last; 0 spreads them evenly */
    double sizes[3];     /* of the unknowns, where they have atols of their own */
    double z_guess;      /* for all of z; 0 takes the solution */
    double new_run_at;
    bool step_ends;
} hard_case;

static const hard_case cases[] = {
    /* z moves faster than y, has several roots, magnifies y or jumps */
    {"rectifier", 1, 1, rectifier_f, rectifier_g, rectifier, 0, 2, 20},
    {"four_bar", 1, 1, crank_f, four_bar_g, four_bar, 0, 10, 200, .z_guess = 1.9},
    {"four_bar backwards", 1, 1, crank_f, four_bar_g, four_bar, 10, 0.25, 200},
    {"ripple", 1, 1, ripple_f, ripple_g, ripple, 0, 3, 50},
    {"relay", 1, 1, z_is_slope, relay_g, relay, 0, 3, 7},
    {"titration", 1, 1, titration_f, titration_g, titration, 0, 20, 7, 0, .sizes = {1e-3, 1e-12}},
    {"titration with a pole", 1, 1, titration_f, titration_g, titration, 0, 20, 7, 1,
     .sizes = {1e-3, 1e-12}},
    {"current", 1, 1, z_is_slope, current_g, current, 0, 10, 100, 1e4},
    /* units */
    {"mixed_scales", 1, 2, decay_f, two_sizes_g, two_sizes, 0, 3, 50, 1e-15,
     .sizes = {1, 1e6, 1e-15}},
    {"z_beside_pressure", 1, 2, decay_f, two_sizes_g, two_sizes, 0, 3, 50, 1e-9,
     .sizes = {1, 1e6, 1e-9}},
    {"z far below its atol drives y", 1, 2, decay_by_z_f, two_sizes_g, two_sizes, 0, 3, 50, 1e-15},
    {"closed_switch", 1, 2, switch_f, switch_g, closed_switch, 0, 4, 50, 1e-2, .z_guess = 0.5},
    {"switch of a microohm", 1, 2, switch_f, switch_g, closed_switch, 0, 4, 50, 1e-6,
     .z_guess = 0.5},
    /* the origin and the span */
    {"dose_from_rest", 1, 0, dose_f, NULL, dose, 0, DAY, 20, .output_every = 1},
    {"dose on a slow decay", 1, 0, dose_f, NULL, dose, 0, DAY, 20, 1, .output_every = 1},
    {"dose through z, to 1e300", 1, 1, dose_by_z_f, dose_g, dose, 0, 1e300, 20, .output_every = 1},
    {"short_span", 1, 0, minute_f, NULL, sensor, EPOCH, EPOCH + 5e-4, 1},
    {"one ulp", 2, 0, sensor_f, NULL, sensor, EPOCH, EPOCH + 0x1p-22, 1},
    {"one ulp, too short to divide", 1, 0, decay_f, NULL, two_sizes, 7.9, 7.9 + 0x1p-50, 1},
    {"epoch_stiff", 2, 0, sensor_f, NULL, sensor, EPOCH, EPOCH + 300, 10},
    {"mains at the epoch", 1, 1, mains_f, mains_g, mains, EPOCH, EPOCH + 0.1, 30},
    {"restart_at_jump, t > T", 1, 0, valve_f, NULL, valve, 0, DAY + 0.03125, 1, 0,
     .new_run_at = DAY},
    {"restart_at_jump, t >= T", 1, 0, valve_f, NULL, valve, 0, DAY + 0.03125, 1, 1,
     .new_run_at = DAY},
    {"jump without warning", 1, 0, valve_f, NULL, valve, 0, DAY + 0.03125, 1},
    /* a Jacobian that has become far too large */
    {"stop", 1, 0, stop_f, NULL, stop, 0, 2.4, 8, 1e9},
    {"brake", 1, 0, brake_f, NULL, brake, 0, 3, 8, 1e12},
    {"ideal diode", 1, 1, z_is_slope, diode_g, ideal_diode, 0, 4, 8, 1e12},
    /* kinks, and errors that add up */
    {"table_lookup", 1, 0, table_f, NULL, table_lookup, 0, 200, 10},
    {"table in g", 1, 1, z_is_slope, table_g, table_in_g, 0, 200, 10},
    {"pleiades", 28, 0, pleiades_f, NULL, pleiades, 0, 3, 1},
    {"hires at step ends", 8, 0, hires_f, NULL, hires, 0, 321.8122, 1, .step_ends = true},
};

static double output_time(const hard_case *c, int k) {
    if (k == c->outputs)
        return c->t_end;
    return c->t_start +
           k * (c->output_every > 0 ? c->output_every : (c->t_end - c->t_start) / c->outputs);
}

static sdc_status start(const hard_case *c, sdc_solver *solver, double *u, sdc_error *error) {
    c->solution(c->t_start, c->variant, u);
    for (size_t i = 0; c->z_guess != 0 && i < c->nz; i++)
        u[c->ny + i] = c->z_guess;
    if (c->new_run_at == 0)
        return sdc_solver_start(solver, c->t_start, c->t_end, u, u + c->ny, error);
    sdc_status status =
        sdc_solver_integrate(solver, c->t_start, c->new_run_at, u, u + c->ny, error);
    return status ? status : sdc_solver_start(solver, c->new_run_at, c->t_end, u, u + c->ny, error);
}

/* In tolerances. */
static double worst_error(const hard_case *c, double rtol, bool fast, sdc_error *error) {
    double variant = c->variant, u[MAX_UNKNOWNS], right[MAX_UNKNOWNS], atols[MAX_UNKNOWNS],
           worst = 0;
    sdc_problem problem = {c->ny, c->nz, c->f, c->g, &variant};
    sdc_options options = sdc_default_options();
    for (size_t i = 0; i < c->ny + c->nz; i++)
        atols[i] = rtol / 100 * (c->sizes[0] > 0 ? c->sizes[i] : 1);
    options.rtol = rtol;
    options.atols = atols;
    options.control_step_ends = c->step_ends;
    if (fast)
        sdc_options_make_fast(&options, &problem);
    sdc_solver *solver;
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, error), SDC_OK);
    sdc_status status = start(c, solver, u, error);
    for (int k = 1; status == SDC_OK && k <= c->outputs; k++) {
        status = sdc_solver_advance(solver, output_time(c, k), u, u + c->ny, error);
        c->solution(output_time(c, k), variant, right);
        for (size_t i = 0; i < c->ny + c->nz; i++) {
            double off = fabs(u[i] - right[i]) / (atols[i] + rtol * fabs(right[i]));
            worst = off <= worst ? worst : isnan(off) ? HUGE_VAL : off;
        }
    }
    sdc_solver_destroy(solver);
    return status == SDC_OK ? worst : HUGE_VAL;
}

TEST(every_case_is_within_100_tolerances) {
    static const double rtols[] = {1e-4, 1e-6, 1e-9};
    int misses = 0;
    for (const hard_case *c = cases; c < cases + sizeof cases / sizeof *cases; c++) {
        double worst = 0;
        for (int run = 0; run < 6; run++) {
            sdc_error error = {0};
            double found = worst_error(c, rtols[run % 3], run >= 3, &error);
            worst = fmax(worst, found);
            if (found > 100)
                printf("MISS %s, %s, rtol %g: %s\n", c->name, run >= 3 ? "fast" : "default",
                       rtols[run % 3], error.message);
        }
        printf("%-32s %8.3g tolerances\n", c->name, worst);
        misses += worst > 100;
    }
    assert_int_equal(misses, 0);
}

int main(void) {
    return RUN_TESTS(T(every_case_is_within_100_tolerances));
}
