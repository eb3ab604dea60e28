/* Orders of convergence with fixed steps, and errors against tolerances with adaptive ones. */
#include "cases.h"

static void assert_order(const char *which, double dt, double order, double tolerance) {
    errors coarse = run(textf("%s dt=%.17g", which, dt)).error;
    errors fine = run(textf("%s dt=%.17g", which, dt / 2)).error;
    assert_close(log2(coarse.y / fine.y), order, tolerance);
    assert_close(log2(coarse.z / fine.z), order, tolerance);
}

TEST(order_is_2m_minus_1_in_y_and_z) {
    for (int si = 0; si <= 1; si++) {
        const char *method = textf("method=%s k_max=60", si ? "si-sdc" : "sdc-c");
        for (int nodes = 1; nodes <= 5; nodes++)
            assert_order(textf("problem=linear e_tol=0 %s nodes=%d", method, nodes),
                         nodes < 5 ? 0.0625 : 0.25, 2 * nodes - 1, 0.2);
        for (int nodes = 2; nodes <= 4; nodes++)
            assert_order(textf("problem=andrews reference=refined %s nodes=%d", method, nodes),
                         0.03 / (nodes < 4 ? 480 : 160), 2 * nodes - 1, 0.4);
        for (int nodes = 1; nodes <= 3; nodes++)
            assert_order(
                textf("problem=reaction-diffusion nx=16 e_tol=1e-15 %s nodes=%d", method, nodes),
                1.0 / 64, 2 * nodes - 1, 0.2);
    }
}

TEST(other_nodes_and_runge_kutta_methods_have_their_order_in_y_and_z) {
    static const struct {
        const char *scheme;
        int order, steps_of_andrews;
    } schemes[] = {{"node_family=lobatto nodes=2", 2, 960},
                   {"node_family=lobatto nodes=3", 4, 480},
                   {"node_family=lobatto nodes=4", 6, 240},
                   {"node_family=gauss nodes=1", 2, 960},
                   {"node_family=gauss nodes=2", 4, 480},
                   {"node_family=gauss nodes=3", 6, 240},
                   {"method=sdirk2", 2, 1920},
                   {"method=sdirk3", 3, 1920},
                   {"method=sdirk4", 4, 960},
                   {"method=esdirk4", 4, 960}};
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const char *scheme = textf("%s k_max=60", schemes[i].scheme);
        assert_order(textf("problem=linear e_tol=0 %s", scheme), 1.0 / 32, schemes[i].order, 0.1);
        assert_order(textf("problem=andrews reference=refined %s", scheme),
                     0.03 / schemes[i].steps_of_andrews, schemes[i].order, 0.25);
    }
}

/* So do the Euler steps before the sweeps, and the quadrature after them on Gauss nodes. */
TEST(each_sweep_gains_an_order) {
    for (int sweeps = 1; sweeps <= 6; sweeps++) {
        const char *which =
            textf("problem=linear preconditioner=IE nodes=3 e_tol=0 k_max=%d", sweeps);
        assert_order(which, 1.0 / 128, fmin(sweeps, 5), 0.1);
        assert_order(textf("%s start=euler", which), 1.0 / 128, fmin(sweeps + 1, 5), 0.1);
        assert_order(textf("%s node_family=lobatto", which), 1.0 / 128, fmin(sweeps, 4), 0.1);
        assert_order(textf("%s node_family=gauss", which), 1.0 / 32, fmin(sweeps + 1, 6), 0.3);
    }
}

TEST(every_scheme_converges_to_the_collocation_solution) {
    for (int i = 0; i < 14; i++) {
        sdc_preconditioner p = (sdc_preconditioner)(i / 2);
        int most = p == SDC_MIN_SR_S || p == SDC_MIN_SR_FLEX ? 16 : 32;
        for (int nodes = 1; nodes <= most; nodes += nodes < 4 ? 1 : 4) {
            const char *which = textf("problem=linear e_tol=1e-15 k_max=99 nodes=%d", nodes);
            assert_close(run(textf("%s method=%s preconditioner=%s", which,
                                   setting_table[SET_METHOD].names[i % 2],
                                   setting_table[SET_PRECONDITIONER].names[p]))
                             .u[0],
                         run(which).u[0], 2e-15);
        }
    }
}

static const struct {
    const char *problem;
    double error_at_tightest, error_over_rtol;
} adaptive[] = {{"problem=akzo", 1e-7, 10},
                {"problem=transistor", 1e-7, 10},
                {"problem=pendulum", 1e-7, 200},
                {"problem=andrews reference=refined", 1e-7, 100},
                {"problem=robertson atol=1e-14", 1e-5, 100}};

TEST(the_error_follows_the_tolerance) {
    static const char *const modes[] = {"mode=paper", "mode=fast", "preconditioner=MIN-SR-S"};
    for (size_t i = 0; i < COUNT_OF(adaptive) * COUNT_OF(modes); i++) {
        size_t k = i / COUNT_OF(modes);
        double errors[4];
        for (int j = 0; j < 4; j++) {
            double rtol = pow(10, -4 - 2 * j);
            const char *which =
                textf("%s %s rtol=%g", adaptive[k].problem, modes[i % COUNT_OF(modes)], rtol);
            errors[j] = run(which).error.all;
            /* Robertson's y1 ends near 2e-8, so atol sets a floor to its relative error. */
            if (!(errors[j] <= adaptive[k].error_over_rtol * rtol + (k == 4 ? 1e-6 : 0)))
                fail_test("%s: the error is %g", which, errors[j]);
        }
        assert_true(errors[3] <= adaptive[k].error_at_tightest && errors[3] < errors[0] / 10);
    }
}

/* SI-SDC takes y from the quadrature, which does not damp what the sweeps leave in a stiff unknown.
 * So it keeps the tolerance, but not the margin that gives SDC-C digits below atol. */
TEST(si_sdc_keeps_the_tolerance_on_a_stiff_problem) {
    trace t = run("problem=robertson method=si-sdc preconditioner=MIN-SR-S rtol=1e-6 atol=1e-14");
    assert_close(t.u[0], 0.2083340149701255e-7, 1e-13);
    assert_close(t.u[1], 0.8333360770334713e-13, 1e-14);
    assert_close(run("problem=akzo method=si-sdc rtol=1e-10").error.all, 0, 1e-9);
}

TEST(peers_reach_their_tolerance) {
    static const char *const problems[] = {"problem=linear", "problem=akzo", "problem=transistor",
                                           "problem=reaction-diffusion nx=16", "problem=hires"};
    const char *const *methods = setting_table[SET_METHOD].names;
    size_t tried = 0;
    for (int method = METHOD_IDA; methods[method]; method++) {
        for (size_t i = 0; i < COUNT_OF(problems); i++) {
            const char *which = textf("%s method=%s suppress_z=true rtol=1e-9 atol=1e-10",
                                      problems[i], methods[method]);
            settings given = settings_of(which),
                     resolved = resolve(get_instance(&given), &given, 1);
            if (check_case(get_instance(&given), &resolved).cause)
                continue; /* not in this build */
            assert_close(run(which).error.all, 0, 2e-6);
            tried++;
        }
    }
    if (tried == 0)
        skip();
}

int main(void) {
    pool_init();
    return RUN_TESTS(
        T(order_is_2m_minus_1_in_y_and_z),
        T(other_nodes_and_runge_kutta_methods_have_their_order_in_y_and_z),
        T(each_sweep_gains_an_order), T(every_scheme_converges_to_the_collocation_solution),
        T(the_error_follows_the_tolerance), T(si_sdc_keeps_the_tolerance_on_a_stiff_problem),
        T(peers_reach_their_tolerance));
}
