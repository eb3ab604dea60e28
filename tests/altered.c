/* Linked into a copy of the program, to show that its alarms ring.
 *
 *     ALTER=q, ALTER=q_delta   adds 1e-6 to one coefficient
 *     ALTER=weight             adds 1e-9 to the last quadrature weight
 *     ALTER=constraint         keeps the first z as it was in the last node's solves
 *     ALTER=sweeps             lowers k_max by one
 *     SLOWDOWN=2               makes every step of Andrews' mechanism take twice as long
 *     SLOWDOWN_ON_RANKS=3      makes node solves take three times as long on several ranks
 */
#include "base/coefficients.h"
#include "support/statistics.h"
#include "sweeps/sweeps.h"

#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*): the linker's --wrap sets these names
__typeof__(sdc_round_collocation) __real_sdc_round_collocation;
__typeof__(sdc_fill_q_delta) __real_sdc_fill_q_delta;
__typeof__(sdc_solver_create_sized) __real_sdc_solver_create_sized;
__typeof__(sdc_solver_step) __real_sdc_solver_step;
__typeof__(sdc_solve_node) __real_sdc_solve_node;

static double slowdown = 1, slowdown_on_ranks;
static int (*real_solve_node)(sdc_node *node, void *user);

static void spin_until(double time) {
    while (now() < time)
        continue;
}

static int slow_solve_node(sdc_node *node, void *user) {
    double began = now();
    int status = real_solve_node(node, user);
    spin_until(began + slowdown_on_ranks * (now() - began));
    return status;
}

static bool is_altered(const char *what) {
    const char *chosen = getenv("ALTER");
    return chosen && strcmp(chosen, what) == 0;
}

static double change_to(const char *what) {
    return is_altered(what) ? 1e-6 : 0;
}

void __wrap_sdc_round_collocation(const sdc_rule *rule, double *c, double *q) {
    __real_sdc_round_collocation(rule, c, q);
    q[0] += change_to("q");
    q[rule->nodes * rule->nodes - 1] += is_altered("weight") ? 1e-9 : 0;
}

void __wrap_sdc_fill_q_delta(const sdc_rule *rule, sdc_preconditioner preconditioner, int sweep,
                             double *q_delta) {
    __real_sdc_fill_q_delta(rule, preconditioner, sweep, q_delta);
    q_delta[0] += change_to("q_delta");
}

sdc_status __wrap_sdc_solver_create_sized(const sdc_problem *problem, size_t size,
                                          const sdc_options *options, sdc_solver **solver,
                                          sdc_error *error) {
    sdc_options fewer_sweeps;
    if (is_altered("sweeps") && problem->solve_node && options->k_max > 1) {
        fewer_sweeps = *options;
        fewer_sweeps.k_max--;
        options = &fewer_sweeps;
    }
    const char *factor = getenv("SLOWDOWN");
    slowdown = factor && problem->ny == 14 ? strtod(factor, NULL) : 1;
    const char *on_ranks = getenv("SLOWDOWN_ON_RANKS");
    if (!on_ranks || !problem->solve_node || !options->exchange || options->exchange->ranks < 2)
        return __real_sdc_solver_create_sized(problem, size, options, solver, error);
    sdc_problem slowed = *problem;
    slowed.solve_node = slow_solve_node;
    real_solve_node = problem->solve_node;
    slowdown_on_ranks = strtod(on_ranks, NULL);
    return __real_sdc_solver_create_sized(&slowed, size, options, solver, error);
}

sdc_status __wrap_sdc_solver_step(sdc_solver *solver, sdc_error *error) {
    if (slowdown == 1)
        return __real_sdc_solver_step(solver, error);
    double began = now();
    sdc_status status = __real_sdc_solver_step(solver, error);
    spin_until(began + slowdown * (now() - began));
    return status;
}

sdc_fault __wrap_sdc_solve_node(sdc_step *s, size_t m, const sdc_instant *when, sdc_node *node) {
    if (m + 1 != s->M || s->problem.nz == 0 || !is_altered("constraint"))
        return __real_sdc_solve_node(s, m, when, node);
    double z = node->z[0];
    sdc_fault fault = __real_sdc_solve_node(s, m, when, node);
    node->z[0] = z;
    return fault;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl*)
