#include "control/node_count.h"

/* Errors above the first are what sets the step, and those below the second are not. */
static const double limiting_error = 0.05, spare_error = 0.01;
/* Sweeps that allow less growth than the first leave no room for another node, and with less than
 * the second they are what sets the step. */
static const double least_room = 1.2, little_room = 2;

/* Each node is worth about two digits. */
size_t sdc_first_nodes(const sdc_step *step) {
    if (step->problem.nonstiff) /* then sweeps seldom limit the step */
        return (size_t)step->options.nodes;
    double nodes = 3 - log10(step->tolerances.smallest_rtol) / 2;
    return (size_t)larger((double)step->least_nodes, smaller(nodes, step->options.nodes));
}

/* One more node lowers the error as much as the last one did. This is near the root of that ratio
 * by which the step may grow, and below it for the ratios that cannot be trusted. */
static double gain_of_a_node(const sdc_estimate *estimate, size_t M) {
    const double most_decay = 50;
    double decay = larger(1, smaller(estimate->lower / larger(estimate->top, DBL_MIN), most_decay));
    return 1 + decay / (3 * (double)M + 2 * decay);
}

sdc_node_plan sdc_plan_nodes(const sdc_step *step, const sdc_estimate *estimate) {
    double error = larger(estimate->y, estimate->z);
    if (step->M > step->least_nodes && error < spare_error && step->most_growth < little_room)
        return (sdc_node_plan){step->M - 1, 1};
    if (step->M == (size_t)step->options.nodes || error < limiting_error ||
        step->most_growth < least_room)
        return (sdc_node_plan){step->M, 1};
    double gain = gain_of_a_node(estimate, step->M);
    return gain > 1 + step->node_cost
               ? (sdc_node_plan){step->M + 1, smaller(gain, step->most_growth)}
               : (sdc_node_plan){step->M, 1};
}

size_t sdc_nodes_after_failure(const sdc_step *step, const sdc_estimate *estimate) {
    return step->M -
           (step->M > step->least_nodes && larger(estimate->y, estimate->z) < limiting_error);
}
