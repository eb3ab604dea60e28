/* Other nodes, starts and stops, SDC-E and Runge-Kutta methods, through the library's header. */
#include "ball.h"
#include "cases.h"
#include "formats/results/iteration.h"

/* All are of order 4. The last table is the classical explicit one, which is not stiffly accurate.
 */
static const sdc_butcher_table classical = {
    4, (const double[]){0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 1, 0},
    (const double[]){1. / 6, 1. / 3, 1. / 3, 1. / 6}, (const double[]){0, 0.5, 0.5, 1}};
enum { LOBATTO_3, GAUSS_2, WITH_SDIRK4, WITH_ESDIRK4, WITH_CLASSICAL, SCHEMES };

static sdc_options scheme(int which, double dt) {
    sdc_options options = with_dt(dt);
    options.e_tol = 1e-14;
    options.node_family = which == GAUSS_2 ? SDC_GAUSS : SDC_LOBATTO;
    options.nodes = which == GAUSS_2 ? 2 : 3;
    if (which >= WITH_SDIRK4)
        options.butcher_table =
            which == WITH_CLASSICAL
                ? &classical
                : sdc_butcher_table_of(which == WITH_SDIRK4 ? SDC_SDIRK4 : SDC_ESDIRK4);
    return options;
}

/* The largest error of y at times that lie inside steps. z starts from a poor guess. */
static double error_of_output(sdc_options options, double t_end) {
    sdc_problem problem = wave(NULL);
    sdc_solver *solver;
    double y = 0, z = 0.5, largest = 0;
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, NULL), SDC_OK);
    assert_int_equal(sdc_solver_start(solver, 0, t_end, &y, &z, NULL), SDC_OK);
    for (int k = 1; k <= 997; k++) {
        double t = t_end * k / 997;
        assert_int_equal(sdc_solver_advance(solver, t, &y, &z, NULL), SDC_OK);
        largest = fmax(largest, fmax(fabs(y - sin(t)), fabs(z - cos(t))));
    }
    sdc_solver_destroy(solver);
    return largest;
}

TEST(output_inside_steps_keeps_the_order_in_either_direction) {
    for (int i = 0; i < 2 * SCHEMES; i++) {
        double t_end = i < SCHEMES ? 2 : -1; /* y turns at pi / 2 */
        double order = log2(error_of_output(scheme(i % SCHEMES, 0.05), t_end) /
                            error_of_output(scheme(i % SCHEMES, 0.025), t_end));
        /* The polynomials through so few nodes are of order 3 only. */
        assert_close(order, i % SCHEMES <= GAUSS_2 ? 3 : 4, 0.25);
    }
}

FUNCTION(stiff_wave) {
    out[0] = -1e6 * (y[0] - cos(t)) - sin(t);
    return SDC_SUCCESS;
}

/* The start is 0.001 off the slow solution, where h times the slope is 100. */
TEST(output_is_not_led_astray_by_the_slope_of_a_stiff_unknown) {
    sdc_problem problem = {.ny = 1, .f = stiff_wave};
    for (int which = 0; which < WITH_CLASSICAL; which++) {
        sdc_options options = scheme(which, 0.1);
        sdc_solver *solver;
        double y = 1.001;
        assert_int_equal(sdc_solver_create(&problem, &options, &solver, NULL), SDC_OK);
        assert_int_equal(sdc_solver_start(solver, 0, 1, &y, NULL, NULL), SDC_OK);
        for (int k = 1; k <= 100; k++) {
            assert_int_equal(sdc_solver_advance(solver, k / 100.0, &y, NULL, NULL), SDC_OK);
            assert_close(y, cos(k / 100.0), 0.003);
        }
        sdc_solver_destroy(solver);
    }
}

TEST(every_scheme_finds_the_bounces_of_a_ball) {
    for (int which = 0; which < SCHEMES; which++) {
        ball b = {0, 0.8, SDC_RESTART};
        event_log log = {0};
        outcome result = integrate(ball_problem(&b), logging(scheme(which, 0.2), &log), 2.3,
                                   (double[]){1, 0, 0});
        assert_int_equal(result.status, SDC_OK);
        assert_int_equal(log.count, 4);
        for (size_t k = 0; k < log.count; k++)
            assert_close(log.events[k].t, time_of_bounce(&b, k + 1), 1e-12);
    }
}

FUNCTION(drain) {
    out[0] = -1 + (t > 2 ? t - 2 : 0);
    return SDC_SUCCESS;
}

/* The level rests on 0 from t = 1, and rises again from t = 3. */
TEST(every_scheme_keeps_bounds_and_breakpoints) {
    sdc_problem problem = {.ny = 1,
                           .f = drain,
                           .lower = (double[]){0},
                           .breakpoint_count = 3,
                           .breakpoints = (double[]){1, 2, 3}};
    for (int which = 0; which < SCHEMES; which++) {
        double y = 1;
        assert_int_equal(integrate(problem, scheme(which, 0.3), 4, &y).status, SDC_OK);
        assert_close(y, 0.5, 1e-12);
    }
}

static void count_call(const sdc_progress *progress, void *calls) {
    ++*(int *)calls;
    assert_true(progress->sweeps < 8 || fabs(progress->y[0] - sin(progress->t)) < 1e-6);
}

TEST(a_callback_sees_the_end_of_a_gauss_step_and_changes_no_bit) {
    sdc_options options = scheme(GAUSS_2, 0.1);
    double plain[] = {0, 1}, watched[] = {0, 1};
    int calls = 0;
    integrate(wave(NULL), options, 1, plain);
    options.on_sweep = count_call;
    options.user = &calls;
    long sweeps = integrate(wave(NULL), options, 1, watched).counters.sweeps;
    assert_int_equal(sweeps, calls);
    assert_memory_equal(plain, watched, sizeof plain);
}

TEST(all_variants_converge_to_the_collocation_solution) {
    static const char *const families[] = {"radau", "lobatto", "gauss"};
    static const char *const variants[] = {
        "method=si-sdc",
        "method=sdc-e",
        "method=sdc-e start=copy preconditioner=MIN-SR-S",
        "method=sdc-e start=euler linear_solver=krylov",
        "start=copy",
        "start=euler",
        "start=extrapolate",
        "stop=residual",
        "stop=residual method=si-sdc preconditioner=EE",
        "preconditioner=MIN",
        "preconditioner=MIN-SR-FLEX",
        "mode=fast",
        "preconditioner=MIN-SR-NS conditions=lanes",
        "preconditioner=MIN-SR-S conditions=lanes start=euler method=si-sdc"};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const char *which =
            textf("problem=andrews t_end=0.003 nodes=4 k_max=40 node_family=%s", families[i]);
        double converged = run(which).u[0];
        for (size_t k = 0; k < COUNT_OF(variants); k++)
            assert_close(run(textf("%s %s", which, variants[k])).u[0], converged, 1e-11);
        if (i != SDC_LOBATTO)
            assert_close(run(textf("%s preconditioner=FULL", which)).u[0], converged, 1e-11);
    }
}

/* A rule that watched the last node would end these slow sweeps some 1e-6 from their limit. */
TEST(e_tol_bounds_what_gauss_sweeps_leave_of_a_stiff_unknown) {
    const char *which =
        "problem=prothero-robinson stiffness=1e8 node_family=gauss nodes=3 k_max=99";
    assert_close(run(textf("%s preconditioner=IE", which)).u[0], run(which).u[0], 1e-10);
}

FUNCTION(decay) {
    out[0] = -y[0];
    return SDC_SUCCESS;
}

FUNCTION(z_is_zero) {
    out[0] = z[0];
    return SDC_SUCCESS;
}

/* Here z is g, which each sweep multiplies by I - Q_delta^-1 Q. For MIN-SR-NS that matrix has the
 * eigenvalue 1 - M with a constant eigenvector, and for LU it is nilpotent. */
TEST(sdc_e_sweeps_g_by_the_stiff_limit) {
    sdc_problem problem = {1, 1, decay, .g = z_is_zero};
    sdc_options options = with_dt(1);
    options.method = SDC_METHOD_E;
    options.nodes = options.k_max = 4;
    options.e_tol = 0;
    double u[] = {1, 1}, v[] = {1, 1};
    assert_int_equal(integrate(problem, options, 1, u).status, SDC_OK);
    assert_close(u[1], 0, 1e-14);
    options.preconditioner = SDC_MIN_SR_NS;
    assert_int_equal(integrate(problem, options, 1, v).status, SDC_OK);
    assert_close(v[1], pow(1 - 4, 4), 1e-11);
}

static void keep_measure(const sdc_progress *progress, void *measure) {
    *(double *)measure = progress->measure;
}

/* On y' = -y with h = 1 and two Radau nodes, a sweep of IE from F = -1 gives y = (3/4, 9/20). The
 * residuals are then 1 - (5/12) (3/4) + (1/12) (9/20) - 3/4 = -1/40, and -1/8. */
TEST(the_residual_is_that_of_the_collocation_equations) {
    for (sdc_method method = SDC_METHOD_C; method <= SDC_METHOD_E; method++) {
        sdc_options options = {
            sizeof options,           method,  SDC_IE,     2,
            .start = SDC_START_COPY,  .dt = 1, .k_max = 1, .on_sweep = keep_measure,
            .stop = SDC_STOP_RESIDUAL};
        double measure = 0;
        options.user = &measure;
        integrate((sdc_problem){.ny = 1, .f = decay}, options, 1, (double[]){1});
        assert_close(measure, 1. / 8, 1e-15);
    }
}

TEST(runge_kutta_methods_share_their_factors_and_make_no_sweeps_to_warn_of) {
    sdc_options options = scheme(WITH_SDIRK4, 0.125);
    options.reuse_jacobian = true;
    sdc_counters work =
        integrate((sdc_problem){.ny = 1, .f = decay}, options, 1, (double[]){1}).counters;
    assert_true(work.node_solves == 40 && work.factorizations == 1 && work.steps_at_k_max == 0);
}

TEST(the_analysis_has_the_amplification_of_each_scheme) {
    static const char *const schemes[] = {"method=sdirk3", "method=esdirk4",
                                          "node_family=gauss nodes=3 k_max=2",
                                          "node_family=lobatto nodes=4 k_max=3 method=si-sdc",
                                          "start=euler k_max=1 preconditioner=MIN3"};
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const char *which = textf("problem=heat-modes e_tol=0 %s", schemes[i]);
        settings given = settings_of(which), s = without_idle_settings(&given);
        iteration it = iteration_of(&s, s.k_max);
        assert_close(step_amplification(&it, -0.05 * 4 * M_PI * M_PI), fabs(run(which).u[0]),
                     1e-14);
    }
}

static const char *refusal_of(const char *text) {
    settings s = settings_of(text);
    sdc_options options = options_of(&s);
    outcome result = integrate(wave(NULL), options, 1, (double[]){0, 1});
    assert_int_equal(result.status, SDC_INVALID);
    return textf("%s", result.error.message);
}

TEST(what_does_not_exist_is_refused_by_name) {
    static const char *const refusals[][2] = {
        {"node_family=gauss", "Gauss nodes needs fixed steps"},
        {"node_family=lobatto dt=0.1 rtol=1e-6", "Lobatto nodes needs fixed steps"},
        {"method=sdirk4", "Runge-Kutta method needs fixed steps"},
        {"method=sdc-e", "SDC-E needs fixed steps"},
        {"start=copy", "copy needs fixed steps"},
        {"start=euler", "euler needs fixed steps"},
        {"stop=residual", "residual needs fixed steps"},
        {"dt=1 method=sdc-e preconditioner=EE", "SDC-E does not exist"},
        {"dt=1 node_family=lobatto nodes=1", "2 or more"},
        {"dt=1 node_family=lobatto preconditioner=FULL", "inverse of Q"},
        {"dt=1 node_family=gauss preconditioner=FULL start=extrapolate", "from Radau nodes only"},
        {"dt=1 stop=residual inexact=true", "converged node solves"},
        {"dt=1 preconditioner=VDHS", "5 Radau nodes, only for M = 3, 4"},
        {"dt=1 preconditioner=MIN3 node_family=gauss", "nor for any other"}};
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        assert_contains(refusal_of(refusals[i][0]), refusals[i][1]);
    sdc_options options = scheme(LOBATTO_3, 1);
    options.preconditioner = SDC_MIN_SR_S;
    options.exchange = &(sdc_exchange){.ranks = 3};
    assert_contains(integrate(wave(NULL), options, 1, (double[]){0, 1}).error.message, "can use 2");
    options.butcher_table = &(sdc_butcher_table){1, (double[]){1}, (double[]){0.9}, (double[]){1}};
    assert_contains(integrate(wave(NULL), options, 1, (double[]){0, 1}).error.message,
                    "add up to 0.9");
}

int main(void) {
    pool_init();
    return RUN_TESTS(
        T(output_inside_steps_keeps_the_order_in_either_direction),
        T(output_is_not_led_astray_by_the_slope_of_a_stiff_unknown),
        T(every_scheme_finds_the_bounces_of_a_ball), T(every_scheme_keeps_bounds_and_breakpoints),
        T(a_callback_sees_the_end_of_a_gauss_step_and_changes_no_bit),
        T(all_variants_converge_to_the_collocation_solution),
        T(e_tol_bounds_what_gauss_sweeps_leave_of_a_stiff_unknown),
        T(sdc_e_sweeps_g_by_the_stiff_limit), T(the_residual_is_that_of_the_collocation_equations),
        T(runge_kutta_methods_share_their_factors_and_make_no_sweeps_to_warn_of),
        T(the_analysis_has_the_amplification_of_each_scheme),
        T(what_does_not_exist_is_refused_by_name));
}
