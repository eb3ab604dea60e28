/* Chooses M as the run goes. More nodes allow a longer step at the same error, and in lanes they
 * cost little but their evaluations. But over a longer step one Jacobian fits worse. So M rises
 * while the error sets the step and a node gains more than it costs, and falls while the sweeps set
 * it. */
#include "base/vector.h"
#include "run/solver.h"

/* Errors above the first are what sets the step, and those below the second are not. */
static const double limiting_error = 0.05, spare_error = 0.01;
/* Sweeps that allow less growth than the first leave no room for another node, and with less than
 * the second they are what sets the step. */
static const double least_room = 1.2, little_room = 2;

/* Each node is worth about two digits. */
size_t sdc_first_nodes(const sdc_solver *s) {
    const sdc_step *step = &s->step;
    if (step->problem.nonstiff) /* then sweeps seldom limit the step */
        return (size_t)step->options.nodes;
    double nodes = 3 - log10(step->tolerances.smallest_rtol) / 2;
    return (size_t)larger((double)step->least_nodes, smaller(nodes, step->options.nodes));
}

/* One more node lowers the error as much as the last one did. This is near the root of that ratio
 * by which the step may grow, and below it for the ratios that cannot be trusted. */
static double gain_of_a_node(const sdc_solver *s) {
    const double most_decay = 50;
    const sdc_estimate *estimate = &s->control.estimate;
    double decay = larger(1, smaller(estimate->lower / larger(estimate->top, DBL_MIN), most_decay));
    return 1 + decay / (3 * (double)s->step.M + 2 * decay);
}

void sdc_plan_nodes(sdc_solver *s) {
    sdc_control *control = &s->control;
    const sdc_step *step = &s->step;
    double error = larger(control->estimate.y, control->estimate.z);
    if (step->M > step->least_nodes && error < spare_error && step->most_growth < little_room)
        control->nodes = step->M - 1;
    if (step->M == (size_t)step->options.nodes || error < limiting_error ||
        step->most_growth < least_room)
        return;
    double gain = gain_of_a_node(s);
    if (gain > 1 + step->node_cost) {
        control->nodes = step->M + 1;
        control->h *= smaller(gain, step->most_growth);
    }
}

void sdc_plan_nodes_after_failure(sdc_solver *s) {
    double error = larger(s->control.estimate.y, s->control.estimate.z);
    s->control.nodes -= s->control.nodes > s->step.least_nodes && error < limiting_error;
}
