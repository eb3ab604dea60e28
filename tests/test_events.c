/* Events, breakpoints and backward runs. */
#include "ball.h"
#include "cases.h"

#include <stdio.h>

TEST(switching_finds_its_event_within_ten_rtol) {
    double worst = 0;
    for (int i = 0; i < 2 * 7; i++) {
        int digits = 5 + i / 2;
        trace t =
            run(textf("problem=switching rtol=1e-%d mode=%s", digits, i % 2 ? "fast" : "paper"));
        double rtol = pow(10, -digits);
        assert_int_equal(t.events.count, 1);
        assert_close(t.events.items[0].t, acosh(50), 10 * rtol);
        assert_true(t.t == 5 && t.u[0] == 50);
        assert_close(t.u[1], sqrt(2499), 50 * rtol);
        worst = fmax(worst, fabs(t.events.items[0].t - acosh(50)) / rtol);
    }
    printf("switching: the event is at most %.2g rtol off\n", worst);
}

static sdc_solver *started(sdc_problem problem, sdc_options options, double t, double t_end,
                           double *u) {
    sdc_solver *solver;
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, NULL), SDC_OK);
    assert_int_equal(sdc_solver_start(solver, t, t_end, u, u + problem.ny, NULL), SDC_OK);
    return solver;
}

/* Default, fast and fixed steps. */
static sdc_options way_of_stepping(int way, const sdc_problem *problem) {
    sdc_options options = way == 2 ? with_dt(0.1) : with_tolerance(1e-9);
    if (way == 1)
        sdc_options_make_fast(&options, problem);
    return options;
}

TEST(a_ball_bounces_20_times_as_its_closed_form_says) {
    double worst = 0;
    for (int i = 0; i < 3 * 4; i++) {
        ball b = {.floor = i / 3 == 1, .restitution = i / 3 == 2 ? 0.5 : 0.8};
        event_log log = {0};
        sdc_problem problem = ball_problem(&b);
        double origin = i / 3 == 3 ? 1.7e9 : 0, u[] = {b.floor + 1, 0, 0};
        double t_end = origin + (time_of_bounce(&b, 20) + time_of_bounce(&b, 21)) / 2;
        sdc_solver *solver =
            started(problem, logging(way_of_stepping(i % 3, &problem), &log), origin, t_end, u);
        sdc_error error;
        if (sdc_solver_advance(solver, t_end, u, u + 2, &error) != SDC_OK)
            fail_test("case %d: %s", i, error.message);
        assert_true(log.count == 20 && sdc_solver_counters(solver).events == 20);
        for (size_t k = 0; k < 20; k++) {
            double off = fabs(log.events[k].t - origin - time_of_bounce(&b, k + 1));
            assert_close(off, 0, 1e-9 + 0x1p-52 * origin);
            assert_int_equal(log.events[k].direction, -1);
            worst = origin == 0 ? fmax(worst, off) : worst;
        }
        double flight = t_end - origin - time_of_bounce(&b, 20);
        assert_close(u[1], sqrt(2 * GRAVITY) * pow(b.restitution, 20) - GRAVITY * flight, 1e-8);
        assert_close(u[2], u[1] * u[1] / 2, 1e-9);
        sdc_solver_destroy(solver);
    }
    printf("ball: the bounces are at most %.2g off\n", worst);
}

TEST(bounces_that_pile_up_are_named_and_the_ball_stays_above_the_floor) {
    for (int floor = 0; floor <= 1; floor++) {
        ball b = {.floor = floor, .restitution = 0.7};
        double u[] = {floor + 1, 0, 0};
        outcome result = integrate(ball_problem(&b), with_tolerance(1e-8), 10, u);
        assert_int_equal(result.status, SDC_CHATTERING);
        assert_contains(result.error.message, "pile up");
        assert_close(result.t, time_of_bounce(&b, 1000), 1e-4);
        assert_close(u[0], floor, 1e-12);
    }
}

TEST(a_stop_waits_for_its_time_and_the_run_can_go_on) {
    ball b = {.restitution = 0.5, .action = SDC_STOP};
    double u[] = {1, 0, 0}, first = time_of_bounce(&b, 1);
    sdc_error error;
    sdc_solver *solver = started(ball_problem(&b), with_tolerance(1e-8), 0, 2, u);
    assert_int_equal(sdc_solver_advance(solver, first - 1e-6, u, u + 2, NULL), SDC_OK);
    assert_true(u[1] < 0 && sdc_solver_counters(solver).events == 0);
    assert_int_equal(sdc_solver_advance(solver, 2, u, u + 2, &error), SDC_STOPPED);
    assert_contains(error.message, "at the event");
    assert_close(sdc_solver_time(solver), first, 1e-12);
    assert_close(u[2], GRAVITY / 4, 1e-12);
    assert_int_equal(sdc_solver_advance(solver, 2, u, u + 2, NULL), SDC_STOPPED);
    assert_close(sdc_solver_time(solver), time_of_bounce(&b, 2), 1e-12);
    /* A new run from there does not meet the same zero again. */
    assert_int_equal(sdc_solver_integrate(solver, sdc_solver_time(solver), 2, u, u + 2, NULL),
                     SDC_STOPPED);
    assert_close(sdc_solver_time(solver), time_of_bounce(&b, 3), 1e-12);
    sdc_solver_destroy(solver);
}

/* Of y = sin t and z = cos t: a zero of z, a graze of y, a time, and a twin of the first. */
FUNCTION(wave_roots) {
    out[0] = out[3] = z[0];
    out[1] = y[0] - 0.999999;
    out[2] = t - 5;
    return SDC_SUCCESS;
}

TEST(recording_finds_all_in_order_and_changes_nothing) {
    const double graze = acos(0.999999);
    const sdc_event expected[] = {{M_PI / 2 - graze, 1, 1}, {M_PI / 2, 0, -1},
                                  {M_PI / 2, 3, -1},        {M_PI / 2 + graze, 1, -1},
                                  {3 * M_PI / 2, 0, 1},     {5, 2, 1}};
    sdc_problem problem = wave(NULL);
    problem.root_count = 4;
    problem.roots = wave_roots;
    problem.root_directions = (int[]){0, 0, 1, -1};
    event_log log = {0};
    sdc_options options = with_tolerance(1e-11);
    options.dt = 0.01;
    double u[] = {0, 1}, plain[] = {0, 1};
    assert_int_equal(integrate(problem, logging(options, &log), 5, u).status, SDC_OK);
    assert_int_equal(log.count, 6);
    for (size_t k = 0; k < 6; k++) {
        assert_close(log.events[k].t, expected[k].t, expected[k].root == 1 ? 1e-7 : 1e-10);
        assert_true(log.events[k].root == expected[k].root &&
                    log.events[k].direction == expected[k].direction);
    }
    integrate(wave(NULL), options, 5, plain);
    assert_close(u[0], plain[0], 1e-12);
}

FUNCTION(steady) {
    out[0] = 1;
    return SDC_SUCCESS;
}

FUNCTION(quick_root) {
    out[0] = y[0] > 90 && user ? NAN : sin(10 * y[0]);
    return SDC_SUCCESS;
}

TEST(a_root_function_that_is_quicker_than_the_solution_loses_no_zero) {
    sdc_problem problem = {.ny = 1, .f = steady, .root_count = 1, .roots = quick_root};
    event_log log = {0};
    double y = 0;
    assert_int_equal(integrate(problem, logging(with_tolerance(1e-6), &log), 100, &y).status,
                     SDC_OK);
    assert_int_equal(log.count, 318);
    assert_close(log.events[317].t, 31.8 * M_PI, 1e-10);
    problem.user = &log;
    y = 0;
    outcome result = integrate(problem, with_tolerance(1e-6), 100, &y);
    assert_contains(result.error.message, "a root function failed");
    assert_true(result.status == SDC_CALLBACK_FAILED && result.t <= 90);
    assert_close(y, result.t, 1e-10);
}

/* A narrow window, and a function that has no value soon after its zero. */
FUNCTION(awkward_roots) {
    out[0] = fabs(y[0] - 5) - 0.01;
    out[1] = log(10 - y[0]);
    return SDC_SUCCESS;
}

static int stop_at_second_root(const sdc_event *event, void *user) {
    return event->root == 1 ? SDC_STOP : SDC_GO_ON;
}

TEST(a_window_and_a_root_that_ends_are_found) {
    sdc_problem problem = {.ny = 1,
                           .f = steady,
                           .root_count = 2,
                           .roots = awkward_roots,
                           .at_event = stop_at_second_root};
    event_log log = {0};
    assert_int_equal(
        integrate(problem, logging(with_tolerance(1e-6), &log), 100, (double[]){0}).status,
        SDC_STOPPED);
    assert_int_equal(log.count, 3);
    assert_close(log.events[1].t, 5.01, 1e-12);
    assert_close(log.events[2].t, 9, 1e-12);
}

FUNCTION(sine_g) {
    out[0] = z[0] - sin(y[0]);
    return SDC_SUCCESS;
}

FUNCTION(z_at_half) {
    out[0] = z[0] - 0.5;
    return SDC_SUCCESS;
}

TEST(roots_see_the_true_z_where_steps_do_not_resolve_it) {
    sdc_problem problem = {1, 1, steady, sine_g, .root_count = 1, .roots = z_at_half};
    for (int fixed = 0; fixed <= 1; fixed++) {
        sdc_options options = fixed ? with_dt(3) : with_tolerance(1e-4);
        event_log log = {0};
        options.suppress_z = true;
        assert_int_equal(
            integrate(problem, logging(options, &log), 20 * M_PI, (double[]){0, 0}).status, SDC_OK);
        assert_int_equal(log.count, 20);
        assert_close(log.events[19].t, (19 - 1.0 / 6) * M_PI, 1e-10);
    }
}

/* z is 1 and -1 in turn, for a tenth each, and changes within round-off of k * 0.1. */
FUNCTION(square_wave) {
    out[0] = z[0] - (fmod(floor(t / 0.1), 2) == 0 ? 1 : -1);
    return SDC_SUCCESS;
}

TEST(steps_land_on_breakpoints_in_either_direction) {
    double times[30];
    for (int k = 0; k < 30; k++)
        times[k] = (k * 7 % 30) * 0.1;
    sdc_problem problem = {1, 1, wave_f, square_wave, .breakpoint_count = 30, .breakpoints = times};
    for (int i = 0; i < 6; i++) {
        bool backwards = i >= 3;
        sdc_options options = way_of_stepping(i % 3, &problem);
        options.dt *= 0.7;
        double u[] = {backwards ? 0.05 : 0, 1}, t_end = backwards ? 0 : 2.05;
        sdc_solver *solver = started(problem, options, 2.05 - t_end, t_end, u);
        int landings = 0;
        while (sdc_solver_time(solver) != t_end) {
            assert_int_equal(sdc_solver_step(solver, NULL), SDC_OK);
            landings += sdc_solver_time(solver) == round(10 * sdc_solver_time(solver)) * 0.1;
        }
        sdc_solver_state(solver, u, u + 1);
        assert_close(u[0], backwards ? 0 : 0.05, 1e-13);
        assert_int_equal(landings, 20 + backwards);
        assert_int_equal(sdc_solver_counters(solver).rejected_steps, 0);
        sdc_solver_destroy(solver);
    }
}

TEST(a_backward_run_gives_output_and_events) {
    sdc_problem problem = wave(NULL);
    problem.root_count = 4;
    problem.roots = wave_roots;
    for (int way = 0; way < 3; way++) {
        event_log log = {0};
        double u[] = {sin(1), cos(1)};
        sdc_solver *solver =
            started(problem, logging(way_of_stepping(way, &problem), &log), 1, -2, u);
        for (int k = 9; k >= -20; k--) {
            assert_int_equal(sdc_solver_advance(solver, k / 10.0 + 0.03, u, u + 1, NULL), SDC_OK);
            assert_close(u[0], sin(k / 10.0 + 0.03), 1e-8);
            assert_close(u[1], cos(k / 10.0 + 0.03), 1e-8);
        }
        assert_int_equal(sdc_solver_advance(solver, -2.1, u, u + 1, NULL), SDC_INVALID);
        assert_true(log.count == 2 && log.events[0].direction == -1);
        assert_close(log.events[0].t, -M_PI / 2, 1e-8);
        sdc_solver_destroy(solver);
    }
}

TEST(the_suite_runs_backwards_with_every_node_solver) {
    static const char *const cases[] = {
        "dt=0.02", "dt=0.02 node_solver=newton", "rtol=1e-10", "rtol=1e-10 mode=fast",
        "dt=0.02 preconditioner=MIN-SR-NS batch=true method=si-sdc"};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_close(run(textf("problem=linear t_end=-0.5 %s", cases[i])).u[0], exp(2), 1e-8);
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(switching_finds_its_event_within_ten_rtol),
                     T(a_ball_bounces_20_times_as_its_closed_form_says),
                     T(bounces_that_pile_up_are_named_and_the_ball_stays_above_the_floor),
                     T(a_stop_waits_for_its_time_and_the_run_can_go_on),
                     T(recording_finds_all_in_order_and_changes_nothing),
                     T(a_root_function_that_is_quicker_than_the_solution_loses_no_zero),
                     T(a_window_and_a_root_that_ends_are_found),
                     T(roots_see_the_true_z_where_steps_do_not_resolve_it),
                     T(steps_land_on_breakpoints_in_either_direction),
                     T(a_backward_run_gives_output_and_events),
                     T(the_suite_runs_backwards_with_every_node_solver));
}
