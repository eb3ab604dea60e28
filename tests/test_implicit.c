/* Problems with a mass matrix or a residual, and FI-SDC. */
#include "cases.h"
#include "small_problems.h"

#define RESIDUAL(name)                                                                             \
    static int name(double t, const double *y, const double *slope, double *out, void *user)

enum { MODES = 5 };

/* Adaptive by nodes, fast, and with GMRES; then fixed steps by nodes and with FULL. */
static sdc_options in_mode(int mode, const sdc_problem *problem) {
    sdc_options options = mode < 3 ? with_tolerance(1e-8) : with_dt(0.02);
    if (mode == 1)
        sdc_options_make_fast(&options, problem);
    options.linear_solver = mode == 2 ? SDC_KRYLOV : options.linear_solver;
    options.preconditioner = mode == 4 ? SDC_FULL : options.preconditioner;
    return options;
}

/* The same problem with M y' - f as its residual. */
RESIDUAL(mass_as_residual) {
    const sdc_problem *p = user;
    int returned = p->f(t, y, NULL, out, p->user);
    for (size_t k = 0; k < sdc_mass_entries(p); k++)
        out[sdc_mass_row(p, k)] -= p->mass[k] * slope[sdc_mass_column(p, k)];
    return returned;
}

static sdc_problem in_form(int form, sdc_problem *with_mass) {
    sdc_problem problem = *with_mass;
    if (form == 0)
        return problem;
    problem.f = NULL, problem.mass = NULL, problem.mass_count = 0, problem.jacobian = NULL;
    problem.mass_rows = problem.mass_columns = NULL;
    problem.residual = mass_as_residual;
    problem.user = with_mass;
    return problem;
}

#define EACH_FORM_AND_MODE(k)                                                                      \
    for (int k = 0; (k) < 2 * MODES; (k)++) // NOLINT(bugprone-macro-parentheses)

static outcome integrate_as(int k, sdc_problem given, double t_end, double *u) {
    sdc_problem problem = in_form(k / MODES, &given);
    return integrate(problem, in_mode(k % MODES, &problem), t_end, u);
}

/* A source drives a capacitor of 1 between two resistors of 1. Its voltage v = y[0] - y[1] obeys
 * 2 v' = source - v, and y[0] + y[1] is the source's. */
static double (*source)(double t);
static const double floating[] = {1, -1, -1, 1};

FUNCTION(currents) {
    out[0] = source(t) - y[0];
    out[1] = -y[1];
    return SDC_SUCCESS;
}

static sdc_problem circuit(double (*voltage)(double)) {
    source = voltage;
    return (sdc_problem){.ny = 2, .f = currents, .mass = floating};
}

static void assert_circuit_at(const double *y, double voltage, double total, double tolerance) {
    assert_close(y[0], (total + voltage) / 2, tolerance);
    assert_close(y[1], (total - voltage) / 2, tolerance);
}

/* With the source cos t, from v = 3. */
static double driven_voltage(double t) {
    return (cos(t) + 2 * sin(t)) / 5 + 2.8 * exp(-t / 2);
}

TEST(an_inconsistent_start_keeps_the_charge_and_output_follows_the_solution) {
    EACH_FORM_AND_MODE(k) {
        sdc_problem given = circuit(cos), problem = in_form(k / MODES, &given);
        sdc_options options = in_mode(k % MODES, &problem);
        sdc_solver *solver = new_solver(&problem, &options);
        for (int direction = -1; direction <= 1; direction += 2) {
            double y[] = {10, 7};
            assert_int_equal(sdc_solver_start(solver, 0, direction, y, NULL, NULL), SDC_OK);
            for (int output = 0; output <= 7; output++) {
                double t = direction * output / 7.0;
                assert_int_equal(sdc_solver_advance(solver, t, y, NULL, NULL), SDC_OK);
                assert_circuit_at(y, driven_voltage(t), cos(t), output == 0 ? 1e-12 : 1e-7);
            }
        }
    }
}

TEST(consistent_values_come_with_the_slopes_of_algebraic_unknowns) {
    for (int form = 0; form < 2; form++) {
        sdc_problem given = circuit(sin), problem = in_form(form, &given);
        sdc_solver *solver = new_solver(&problem, NULL);
        double y[] = {10, 7}, slope[] = {5, 0};
        sdc_error error;
        assert_int_equal(sdc_solver_find_consistent(solver, 1, y, slope, NULL), SDC_OK);
        assert_circuit_at(y, 3, sin(1), 1e-13);
        assert_circuit_at(slope, (sin(1) - 3) / 2, cos(1), 1e-6);
        assert_int_equal(sdc_solver_make_consistent(solver, 1, y, NULL, &error), SDC_INVALID);
        assert_contains(error.message, "sdc_solver_find_consistent");
    }
}

static double switched_on(double t) {
    return t > 0.37;
}

TEST(algebraic_unknowns_jump_with_a_breakpoint_and_in_adaptive_steps_without) {
    static const double jump = 0.37;
    EACH_FORM_AND_MODE(k) {
        for (size_t declared = k % MODES >= 2; declared < 2; declared++) {
            sdc_problem problem = circuit(switched_on);
            double y[] = {0, 0};
            problem.breakpoints = &jump;
            problem.breakpoint_count = declared;
            outcome run = integrate_as(k, problem, 1, y);
            if (run.status)
                fail_test("case %d: %s", k, run.error.message);
            assert_circuit_at(y, -expm1((jump - 1) / 2), 1, 1e-7);
        }
    }
}

static int event_count;
static double last_event;

FUNCTION(total_voltage) {
    out[0] = y[0] + y[1];
    return SDC_SUCCESS;
}

static int count_and_restart(const sdc_event *event, void *user) {
    event_count++;
    last_event = event->t;
    return SDC_RESTART;
}

/* Each restart moves the values a little, which must not make the same event again. */
TEST(each_zero_of_an_algebraic_unknown_is_one_event) {
    EACH_FORM_AND_MODE(k) {
        sdc_problem problem = circuit(cos);
        double y[] = {2, -1};
        problem.root_count = 1, problem.roots = total_voltage, problem.at_event = count_and_restart;
        event_count = 0;
        assert_int_equal(integrate_as(k, problem, 30, y).status, SDC_OK);
        assert_int_equal(event_count, 10);
        assert_close(last_event, 9.5 * M_PI, 1e-7);
        assert_circuit_at(y, driven_voltage(30), cos(30), 1e-7);
    }
}

TEST(fixed_steps_have_the_order_of_radau_collocation) {
    double errors[2];
    for (int k = 0; k < 4; k++) {
        sdc_options options = with_dt(0.5 / (1 + k % 2));
        double y[] = {2, -1};
        options.nodes = 3, options.e_tol = 1e-14;
        options.method = k < 2 ? SDC_METHOD_C : SDC_METHOD_FI;
        assert_int_equal(integrate(circuit(cos), options, 4, y).status, SDC_OK);
        errors[k % 2] = y[0] - (cos(4) + driven_voltage(4)) / 2;
        if (k % 2)
            assert_close(log2(errors[0] / errors[1]), 5, 0.2);
    }
}

/* A chain y[0]' = y[1], y[1]' = y[2] whose last equation is chosen. With `is_mixed` its equations
 * and unknowns are combined, so that no zero shows its structure. */
typedef struct {
    enum { INDEX_2, INDEX_3, REPEATS_AN_EQUATION, HAS_NO_ROOT } last;
    bool is_mixed;
    double mass[9];
} chain;

static const double mixing[3][3] = {{0.9, -0.3, 0.47}, {0.21, 1.1, -0.6}, {-0.53, 0.17, 0.8}};

static double mixed_entry(const chain *c, size_t i, size_t j) {
    return c->is_mixed ? mixing[i][j] : i == j;
}

FUNCTION(chain_f) {
    const chain *c = user;
    double u[3] = {0};
    for (size_t k = 0; k < 9; k++)
        u[k / 3] += mixed_entry(c, k / 3, k % 3) * y[k % 3];
    const double last[] = {u[1] - sin(t), u[0] - sin(t), 3 * u[1], u[2] * u[2] + 1 + u[2]};
    const double values[] = {u[1], u[2], last[c->last]};
    for (size_t i = 0; i < 3; i++)
        out[i] = mixed_entry(c, 0, i) * values[0] + mixed_entry(c, 1, i) * values[1] +
                 mixed_entry(c, 2, i) * values[2];
    return SDC_SUCCESS;
}

static sdc_problem chain_problem(chain *c) {
    const double plain[9] = {1, 0, 0, 0, 1, 0, c->last == REPEATS_AN_EQUATION ? 3 : 0};
    for (size_t k = 0; k < 81; k++)
        c->mass[k / 9] +=
            mixed_entry(c, k % 9 / 3, k / 27) * plain[k % 9] * mixed_entry(c, k % 3, k / 9 % 3);
    return (sdc_problem){.ny = 3, .f = chain_f, .mass = c->mass, .user = c};
}

TEST(what_cannot_be_solved_is_refused_with_its_cause) {
    static const char *const causes[] = {"index is above 1", "index is above 1",
                                         "pencil is singular", "values are inconsistent"};
    for (unsigned which = 0; which < 8; which++) {
        EACH_FORM_AND_MODE(k) {
            chain c = {which / 2, which % 2};
            double y[] = {0.1, 0.2, 0.3};
            outcome run = integrate_as(k, chain_problem(&c), 1, y);
            assert_true(run.status != SDC_OK && run.t == 0);
            if (k % MODES != 2 || !strstr(run.error.message, "GMRES stagnates on the constraints"))
                assert_contains(run.error.message, causes[c.last]);
        }
    }
}

/* y[1] = sqrt(y[0]) ends at t = 1, and the other root must not take over. */
FUNCTION(fold) {
    out[0] = -1;
    out[1] = (y[1] * y[1] - y[0]) * (y[1] + 2);
    return SDC_SUCCESS;
}

TEST(a_fold_ends_the_run) {
    for (int k = 0; k < 4; k++) {
        double y[] = {1, 1};
        sdc_problem problem = {.ny = 2, .f = fold, .mass = (double[]){1, 0, 0, 0}};
        outcome run = integrate_as(k / 2 * MODES + k % 2, problem, 2, y);
        assert_true(run.status != SDC_OK);
        assert_close(run.t, 1, 1e-6);
    }
}

/* A source of 5 V feeds a stray capacitance through 100 ohms. From there 10 kilohms, a coupling
 * capacitor and another 10 kilohms lead to the ground. */
FUNCTION(coupled_currents) {
    out[0] = (5 - y[0]) / 100 + (y[1] - y[0]) / 1e4;
    out[1] = (y[0] - y[1]) / 1e4;
    out[2] = -y[2] / 1e4;
    return SDC_SUCCESS;
}

TEST(a_constraint_shows_between_capacitances_a_billion_times_apart) {
    const double stray = 1e-12, coupling = 1e-3, resistance = 20100;
    const double mass[] = {stray, 0, 0, 0, coupling, -coupling, 0, -coupling, coupling};
    for (int k = 0; k < 2; k++) {
        sdc_problem problem = {.ny = 3, .f = coupled_currents, .mass = mass};
        sdc_options options = with_tolerance(1e-6);
        double y[] = {0, 0, 0};
        if (k)
            sdc_options_make_fast(&options, &problem);
        assert_int_equal(integrate(problem, options, 10, y).status, SDC_OK);
        assert_close(y[2], 1e4 * 5 / resistance * exp(-10 / (coupling * resistance)), 1e-6);
    }
}

FUNCTION(follows_a_sine) {
    out[0] = y[1] - y[0];
    out[1] = sin(t) - y[1];
    return SDC_SUCCESS;
}

TEST(differences_survive_a_start_at_zero) {
    EACH_FORM_AND_MODE(k) {
        sdc_problem problem = {.ny = 2, .f = follows_a_sine, .mass = (double[]){1, 0, 0, 0}};
        double y[] = {0, 0};
        assert_int_equal(integrate_as(k, problem, 2, y).status, SDC_OK);
        assert_close(y[0], (sin(2) - cos(2) + exp(-2)) / 2, 1e-7);
    }
}

/* A tank fills from empty. With s = y[1], it has t = -2 s - 2 log(1 - s). */
FUNCTION(tank) {
    out[0] = 1 - y[1];
    out[1] = sqrt(y[0]) - y[1];
    return SDC_SUCCESS;
}

TEST(a_start_may_lie_on_the_edge_of_the_domain) {
    for (int k = 0; k < 4; k++) {
        sdc_problem problem = {.ny = 2, .f = tank, .mass = (double[]){1, 0, 0, 0}};
        double y[] = {0, 0};
        assert_int_equal(integrate_as(k / 2 * MODES + k % 2, problem, 2 * log(2) - 1, y).status,
                         SDC_OK);
        assert_close(y[1], 0.5, 1e-7);
    }
}

FUNCTION(kinetics) {
    out[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
    out[2] = 3e7 * y[1] * y[1];
    out[1] = -out[0] - out[2];
    return SDC_SUCCESS;
}

/* In Robertson's problem y[1] ends far below atol. The value is the Test Set's. */
TEST(differences_keep_a_reaction_balanced) {
    for (int k = 0; k < 4; k++) {
        sdc_problem given = {.ny = 3, .f = kinetics, .mass = (double[]){1, 0, 0, 0, 1, 0, 0, 0, 1}};
        sdc_problem problem = in_form(k / 2, &given);
        sdc_options options = with_tolerance(1e-10);
        double y[] = {1, 0, 0};
        options.atol = 1e-10;
        if (k % 2)
            sdc_options_make_fast(&options, &problem);
        assert_int_equal(integrate(problem, options, 1e11, y).status, SDC_OK);
        assert_close(y[0], 2.083340149701255e-8, 1e-10);
        assert_close(y[0] + y[1] + y[2], 1, 1e-10);
    }
}

/* Its solution is y[0] = sin t with y[1] = y[0]', or the same backwards from the other slope. */
RESIDUAL(on_a_circle) {
    out[0] = slope[0] * slope[0] + y[0] * y[0] - 1;
    out[1] = y[1] - slope[0];
    return SDC_SUCCESS;
}

TEST(the_guess_for_the_slope_chooses_among_those_of_a_nonlinear_residual) {
    for (int k = 0; k < 2 * MODES; k++) {
        double sign = k < MODES ? 1 : -1, y[] = {0, 0};
        sdc_problem problem = {
            .ny = 2, .residual = on_a_circle, .initial_slope = (double[]){3 * sign, 0}};
        outcome run = integrate(problem, in_mode(k % MODES, &problem), 1, y);
        if (run.status)
            fail_test("case %d: %s", k, run.error.message);
        assert_close(y[0], sign * sin(1), 1e-7);
        assert_close(y[1], sign * cos(1), 1e-7);
    }
}

RESIDUAL(lag) {
    out[0] = (1 + y[0] * y[0]) * slope[0] + y[0] - y[1];
    out[1] = y[1] - 2 * y[0] - 1 - t * t;
    return SDC_SUCCESS;
}

/* `user` has a factor for dF[0]/dy'[0] and one for dF[1]/dy[1]. */
static int lag_jacobian(double t, const double *y, const double *slope, double alpha,
                        const sdc_matrix *out, void *user) {
    const double *factors = user;
    *sdc_entry(out, 0, 0) = 2 * y[0] * slope[0] + 1 + alpha * factors[0] * (1 + y[0] * y[0]);
    *sdc_entry(out, 0, 1) = -1;
    *sdc_entry(out, 1, 0) = -2;
    *sdc_entry(out, 1, 1) = factors[1];
    return SDC_SUCCESS;
}

TEST(a_jacobian_in_the_convention_of_ida_is_used_and_a_wrong_one_is_named) {
    static double factors[][2] = {{1, 1}, {1e4, 1}, {1, 1e6}};
    static const char *const entries[] = {NULL, "dF[0]/dy'[0]", "dF[1]/dy[1], is 1e+06"};
    sdc_problem problem = {.ny = 2, .residual = lag};
    double right[] = {0, 0};
    assert_int_equal(integrate(problem, with_tolerance(1e-12), 1, right).status, SDC_OK);
    problem.residual_jacobian = lag_jacobian;
    for (int k = 0; k < 3 * MODES; k++) {
        double y[] = {0, 0};
        sdc_error error;
        problem.user = factors[k / MODES];
        assert_int_equal(sdc_check_jacobian(&problem, 0, y, NULL, &error),
                         k < MODES ? SDC_OK : SDC_WRONG_JACOBIAN);
        if (k >= MODES)
            assert_contains(error.message, entries[k / MODES]);
        outcome run = integrate(problem, in_mode(k % MODES, &problem), 1, y);
        if (run.status == SDC_OK || k < MODES)
            assert_close(y[1], right[1], 1e-7);
        else
            assert_contains(run.error.message, entries[k / MODES]);
    }
}

TEST(every_storage_and_linear_solver_finds_the_exact_solution_of_finite_elements) {
    static const char *const solvers[] = {"mode=fast",
                                          "preconditioner=MIN-SR-S",
                                          "method=fi-sdc",
                                          "linear_solver=krylov",
                                          "linear_solver=automatic",
                                          "method=ida"};
    static const char *const sizes[] = {"nx=4", "nx=16", "nx=16 structure=pattern"};
    for (size_t k = 0; k < COUNT_OF(solvers) * COUNT_OF(sizes); k++) {
        trace t =
            run(textf("problem=fe-heat rtol=1e-9 atol=1e-9 %s %s", solvers[k / 3], sizes[k % 3]));
        assert_true(t.ok);
        assert_close(t.error.all, 0, 2e-8);
    }
    assert_close(run("problem=fe-heat nx=48 structure=pattern mode=fast rtol=1e-6").error.all, 0,
                 1e-6);
    assert_close(
        run("problem=fe-heat nx=48 structure=pattern preconditioner=FULL rtol=1e-4").error.all, 0,
        1e-5);
}

/* Sauer and Pai's Example 7.1 has these rotor angles, in degrees. */
TEST(the_power_grid_rests_in_its_published_state_until_the_fault) {
    static const double angles[] = {3.58, 61.1, 54.2};
    trace t = run("problem=wscc9 t_end=0.09");
    for (size_t k = 0; k < COUNT_OF(angles); k++) {
        assert_close(t.u[7 * k] * 180 / M_PI, angles[k], 0.1);
        assert_close(t.u[7 * k + 1], 0, 1e-12);
    }
}

FUNCTION(wave_with_mass) {
    return wave_f(t, y, y + 1, out, user) || wave_g(t, y, y + 1, out + 1, user);
}

/* Few sweeps show the iteration itself, and not only its limit. */
TEST(fi_sdc_makes_the_same_iterates_in_both_forms_and_others_than_si_sdc) {
    sdc_problem implicit = {.ny = 2, .f = wave_with_mass, .mass = (double[]){1, 0, 0, 0}};
    for (int k_max = 1; k_max <= 3; k_max++) {
        double split[] = {0, 1}, whole[] = {0, 1}, semi[] = {0, 1};
        sdc_options options = with_dt(0.2);
        options.k_max = k_max, options.e_tol = 0, options.method = SDC_METHOD_FI;
        assert_int_equal(integrate(wave(NULL), options, 1, split).status, SDC_OK);
        assert_int_equal(integrate(implicit, options, 1, whole).status, SDC_OK);
        options.method = SDC_METHOD_SI;
        assert_int_equal(integrate(wave(NULL), options, 1, semi).status, SDC_OK);
        assert_close(split[0], whole[0], 1e-12);
        assert_close(split[1], whole[1], 1e-12);
        assert_true(fabs(split[1] - semi[1]) > 1e-8);
    }
}

TEST(fi_sdc_meets_tolerances) {
    static const char *const cases[] = {"linear",
                                        "andrews reference=refined mode=fast",
                                        "akzo",
                                        "transistor preconditioner=MIN-SR-S nodes=4",
                                        "pendulum linear_solver=krylov",
                                        "transamp",
                                        "nand"};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        trace t = run(textf("problem=%s method=fi-sdc rtol=1e-7", cases[k]));
        assert_true(t.ok);
        assert_close(t.error.all, 0, 1e-6);
    }
}

static void assert_refused(sdc_problem problem, sdc_options options, const char *cause) {
    outcome run = integrate(problem, options, 1, (double[]){0, 0, 0});
    assert_int_equal(run.status, SDC_INVALID);
    assert_contains(run.error.message, cause);
}

#define REFUSES(change, cause)                                                                     \
    do {                                                                                           \
        sdc_problem p = circuit(cos);                                                              \
        sdc_options o = with_dt(0.1);                                                              \
        change;                                                                                    \
        assert_refused(p, o, cause);                                                               \
    } while (0)

TEST(what_does_not_carry_over_is_refused_by_name) {
    REFUSES((p.nz = 1, p.g = currents), "cannot have z and g");
    REFUSES(p.lower = floating, "cannot have bounds");
    REFUSES(o.method = SDC_METHOD_SI, "SI-SDC needs the form");
    REFUSES(o.node_family = SDC_GAUSS, "Gauss nodes needs the form");
    REFUSES(o.butcher_table = sdc_butcher_table_of(SDC_SDIRK4),
            "Runge-Kutta method needs the form");
    REFUSES(o.preconditioner = SDC_PICARD, "such as EE or PICARD");
    REFUSES(o.preconditioner = SDC_MIN_SR_NS, "MIN-SR-NS diverge");
    REFUSES(o.suppress_z = true, "suppress_z");
}

TEST(a_malformed_problem_is_refused_with_the_place) {
    static const size_t places[] = {0, 2};
    REFUSES(p.residual = lag, "neither f nor mass");
    REFUSES(p.residual_jacobian = lag_jacobian, "residual is NULL");
    REFUSES(p.banded = true, "(0, 1), outside the band");
    REFUSES(p.mass_count = 3, "all of its 4 entries");
    REFUSES((p.mass_count = 2, p.mass_rows = p.mass_columns = places),
            "entry 1 of the mass matrix is (2, 2)");
    REFUSES((p.mass = (double[]){1, 0, NAN, 0}), "nan at (1, 0)");
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(an_inconsistent_start_keeps_the_charge_and_output_follows_the_solution),
                     T(consistent_values_come_with_the_slopes_of_algebraic_unknowns),
                     T(algebraic_unknowns_jump_with_a_breakpoint_and_in_adaptive_steps_without),
                     T(each_zero_of_an_algebraic_unknown_is_one_event),
                     T(fixed_steps_have_the_order_of_radau_collocation),
                     T(what_cannot_be_solved_is_refused_with_its_cause), T(a_fold_ends_the_run),
                     T(differences_keep_a_reaction_balanced),
                     T(a_constraint_shows_between_capacitances_a_billion_times_apart),
                     T(differences_survive_a_start_at_zero),
                     T(a_start_may_lie_on_the_edge_of_the_domain),
                     T(the_guess_for_the_slope_chooses_among_those_of_a_nonlinear_residual),
                     T(a_jacobian_in_the_convention_of_ida_is_used_and_a_wrong_one_is_named),
                     T(every_storage_and_linear_solver_finds_the_exact_solution_of_finite_elements),
                     T(the_power_grid_rests_in_its_published_state_until_the_fault),
                     T(fi_sdc_makes_the_same_iterates_in_both_forms_and_others_than_si_sdc),
                     T(fi_sdc_meets_tolerances), T(what_does_not_carry_over_is_refused_by_name),
                     T(a_malformed_problem_is_refused_with_the_place));
}
