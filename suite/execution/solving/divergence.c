#include "execution/solving/divergence.h"

#include <math.h>

static const double beyond_inaccuracy = 1e4; /* times the solution's size */
/* Times the initial values' size. No built-in problem with a node solver grows nearly so much. */
static const double out_of_range = 100;

static double largest_of(const double *values, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(values[i]));
    return largest;
}

const char *how_state_has_blown_up(instance *inst, double t, const double *u) {
    if (!inst->model.solution || !inst->model.solution(t, inst->solution, inst->model.problem.user))
        return NULL;
    errors found = errors_at(inst, t, u, u + inst->ny);
    double size = fmax(largest_of(inst->solution, inst->n),
                       largest_of(present(inst, inst->initial, inst->initial + inst->ny), inst->n));
    if (!(size > 0 && fmax(found.y, found.z) > beyond_inaccuracy * size))
        return NULL;
    return textf("the sweeps end at k_max, and by t = %.15g the error has grown to %.3g", t,
                 fmax(found.y, found.z));
}

/* The callback's own pointer belongs to the problem. */
static struct {
    int (*solve_node)(sdc_node *node, void *user);
    size_t ny;
    double limit;
    bool has_stopped;
} watched;

static int solve_node_or_stop(sdc_node *node, void *user) {
    int returned = watched.solve_node(node, user);
    watched.has_stopped = returned > 0 && largest_of(node->r, watched.ny) > watched.limit;
    return watched.has_stopped ? SDC_FATAL : returned;
}

instance *stopping_early(const instance *inst) {
    instance *copy = NEW(instance, 1);
    *copy = *inst;
    watched.solve_node = inst->model.problem.solve_node;
    watched.ny = inst->ny;
    watched.limit = out_of_range * largest_of(inst->initial, inst->n);
    watched.has_stopped = false;
    if (watched.solve_node)
        copy->model.problem.solve_node = solve_node_or_stop;
    return copy;
}

bool has_stopped_early(void) {
    return watched.has_stopped;
}

const char *early_stop_message(double t) {
    return textf("the sweeps diverge in the step from t = %.15g: a node solve fails on iterates "
                 "over %g times the size of the initial values",
                 t, out_of_range);
}
