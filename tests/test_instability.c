/* States that turn unstable at t = 1, while the solution is still far nearer to them than its
 * tolerance. Each solution is the branch that it must then take, with its first-order lag. */
#include "known_solutions.h"

static const double RATE = 1e6, rtols[] = {1e-3, 1e-5, 1e-8}, zeros[2];

/* A radical is fed slowly, and branches from t = 1 on. It is counted from the variant. */
FUNCTION(ignition_f) {
    double radical = y[0] - VARIANT;
    out[0] = 1 / RATE + RATE * (t - 1 - radical) * radical;
    return SDC_SUCCESS;
}

SOLUTION(ignition) {
    u[0] = v + (t > 0 ? t - 1 - 1 / (RATE * (t - 1)) : 0);
    u[1] = t > 0 ? t - 1 - u[0] : -1;
}

FUNCTION(branching_f) {
    out[0] = 1 / RATE + RATE * z[0] * y[0];
    return SDC_SUCCESS;
}

FUNCTION(branching_g) {
    out[0] = z[0] - (t - 1 - y[0]);
    return SDC_SUCCESS;
}

/* Each of two radicals decays by itself, and only their cycle grows. */
FUNCTION(cycle_f) {
    out[0] = 1 / RATE + 1e4 * RATE * (t * y[1] - y[0]);
    out[1] = 1e4 * RATE * (y[0] - y[1] * (1 + y[1]));
    return SDC_SUCCESS;
}

SOLUTION(cycle) {
    u[1] = fmax(t - 1, 0);
    u[0] = t * u[1];
}

/* A strut with a small flaw buckles. */
FUNCTION(buckling_f) {
    out[0] = -1 / RATE + RATE * (t - 1 - y[0] * y[0]) * y[0];
    return SDC_SUCCESS;
}

SOLUTION(buckling) {
    u[0] = t > 0 ? -sqrt(t - 1 - 1 / (2 * RATE * (t - 1))) : 0;
}

/* A Hopf bifurcation. y[2] follows the square of the amplitude. */
FUNCTION(flutter_f) {
    double square = y[0] * y[0] + y[1] * y[1], growth = RATE * (t - 1 - square);
    out[0] = growth * y[0] - 10 * y[1] + 1 / RATE;
    out[1] = growth * y[1] + 10 * y[0];
    out[2] = 1e4 * RATE * (square - y[2]);
    return SDC_SUCCESS;
}

SOLUTION(flutter) {
    u[0] = u[1] = t > 0 ? NAN : 0;
    u[2] = t > 0 ? t - 1 - 1 / (2 * RATE * (t - 1)) : 0;
}

TEST(growth_from_a_source_below_atol_is_followed) {
    const known_case cases[] = {
        {"ignition", {1, 0, ignition_f}, ignition, 3, 2},
        {"ignition with a bound", {1, 0, ignition_f, .lower = zeros}, ignition, 3, 2},
        {"ignition through z", {1, 1, branching_f, branching_g}, ignition, 3, 2},
        {"two radicals", {2, 0, cycle_f}, cycle, 3, 2},
        {"buckling", {1, 0, buckling_f}, buckling, 3, 2},
        {"flutter", {3, 0, flutter_f}, flutter, 3, 2}};
    assert_int_equal(count_misses(cases, sizeof cases / sizeof *cases, rtols, 5000), 0);
    linear_solver_in_use = SDC_AUTOMATIC;
    assert_int_equal(count_misses(cases, sizeof cases / sizeof *cases, rtols, 5000), 0);
    linear_solver_in_use = SDC_KRYLOV; /* It gives up on the flutter at the loosest tolerance. */
    assert_int_equal(count_misses(cases, 5, rtols, 5000), 0);
    linear_solver_in_use = SDC_LINEAR_DEFAULT;
}

/* A population falls to 1e-217, and comes back at t = 2. */
FUNCTION(comeback_f) {
    out[0] = 1e3 * (t - 1 - y[0]) * y[0];
    return SDC_SUCCESS;
}

SOLUTION(comeback) {
    u[0] = t == 0 ? 0.1 : t < 1.9 ? 0 : t - 1 - 1e-3 / (t - 1) - 2e-6 / pow(t - 1, 3);
}

TEST(growth_that_cannot_be_followed_is_named) {
    const known_case cases[] = {
        {"ignition far from zero", {1, 0, ignition_f}, ignition, 3, 2, 5, "unstable"},
        {"comeback", {1, 0, comeback_f}, comeback, 3, 2, 0, "unstable"}};
    assert_int_equal(count_misses(cases, sizeof cases / sizeof *cases, rtols, 5000), 0);
}

/* Nothing disturbs it, so it stays. */
TEST(a_solution_that_lies_exactly_on_an_unstable_state_takes_few_steps) {
    sdc_problem problem = {1, 0, comeback_f};
    double y = 0;
    outcome result = integrate(problem, with_tolerance(1e-6), 1e3, &y);
    assert_true(result.status == SDC_OK && y == 0 && result.counters.steps < 20);
}

int main(void) {
    return RUN_TESTS(T(growth_from_a_source_below_atol_is_followed),
                     T(growth_that_cannot_be_followed_is_named),
                     T(a_solution_that_lies_exactly_on_an_unstable_state_takes_few_steps));
}
