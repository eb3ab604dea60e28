/* A reference solution for a model that has none. It is computed twice, with different orders and
 * tolerances, and the gap between the two says how far the better one can be trusted. */
#include "execution/model/instance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COMPUTATIONS = 2 };

/* The times that were asked for, in order from the start, each with both computations' states. */
typedef struct checkpoint {
    struct checkpoint *next;
    double t, u[];
} checkpoint;

struct computed_reference {
    sdc_solver *solvers[COMPUTATIONS];
    checkpoint *first, *latest;
    double direction;
    double uncertainty;
    double failed_after; /* so long a time */
};

static checkpoint *new_checkpoint(const instance *inst, double t) {
    checkpoint *made = calloc(1, sizeof *made + COMPUTATIONS * inst->n * sizeof(double));
    if (!made)
        fail(STATUS_ENVIRONMENT, "out of memory for the reference solution");
    made->t = t;
    return made;
}

static sdc_solver *tight_solver(const instance *inst, int nodes, double rtol) {
    const sdc_model *model = &inst->model;
    sdc_options options = sdc_default_options();
    options.nodes = nodes;
    options.rtol = rtol;
    if (inst->n > SDC_MAX_DENSE_UNKNOWNS)
        options.linear_solver = SDC_AUTOMATIC;
    options.atol = rtol * (model->rtol > 0 && model->atol > 0 ? model->atol / model->rtol : 1e-2);
    sdc_solver *solver;
    sdc_error error;
    if (sdc_solver_create(&model->problem, &options, &solver, &error) != SDC_OK)
        fail(error.status == SDC_NO_MEMORY ? STATUS_ENVIRONMENT : STATUS_BAD_INPUT,
             "cannot compute a reference: %s", error.message);
    return solver;
}

static void begin_reference(instance *inst, double direction) {
    struct computed_reference *r = inst->reference = calloc(1, sizeof *r);
    if (!r)
        fail(STATUS_ENVIRONMENT, "out of memory for the reference solution");
    r->solvers[0] = tight_solver(inst, 7, 1e-13);
    r->solvers[1] = tight_solver(inst, 6, 1e-12);
    r->direction = direction;
    r->failed_after = HUGE_VAL;
    r->first = r->latest = new_checkpoint(inst, inst->model.t_start);
    for (size_t k = 0; k < COMPUTATIONS; k++)
        memcpy(r->first->u + k * inst->n, inst->initial, inst->n * sizeof(double));
}

static void measure_gap(instance *inst, const checkpoint *at) {
    const double *rough = at->u + inst->n;
    double *shown_rough = NEW(double, inst->n), gap = 0;
    memcpy(shown_rough, present(inst, rough, rough + inst->ny), inst->n * sizeof(double));
    const double *fine = present(inst, at->u, at->u + inst->ny);
    for (size_t i = 0; i < inst->n; i++)
        gap = fmax(gap, fabs(fine[i] - shown_rough[i]));
    if (inst->model.error)
        gap = inst->model.error(shown_rough, fine, inst->model.problem.user);
    inst->reference->uncertainty = fmax(inst->reference->uncertainty, gap);
}

/* A model with events may have a mode that its state does not show, so it starts over each time. */
static checkpoint *continue_to(instance *inst, checkpoint *before, double t) {
    struct computed_reference *r = inst->reference;
    const checkpoint *from = inst->model.problem.root_count > 0 ? r->first : before;
    checkpoint *next = new_checkpoint(inst, t);
    memcpy(next->u, from->u, COMPUTATIONS * inst->n * sizeof(double));
    for (size_t k = 0; k < COMPUTATIONS; k++) {
        double *u = next->u + k * inst->n;
        sdc_error error;
        sdc_status status =
            sdc_solver_integrate(r->solvers[k], from->t, t, u, u + inst->ny, &error);
        if (status != SDC_OK && status != SDC_STOPPED) {
            warn("no reference for %s, so errors are unknown: %s", inst->type->name, error.message);
            r->failed_after = fabs(t - r->first->t);
            free(next);
            return NULL;
        }
    }
    next->next = before->next;
    before->next = next;
    measure_gap(inst, next);
    return next;
}

bool computed_solution(instance *inst, double t, double *u) {
    double direction = t < inst->model.t_start ? -1 : 1, slack = 1e-15 * fabs(t);
    if (inst->reference && inst->reference->direction != direction)
        forget_reference(inst);
    if (!inst->reference)
        begin_reference(inst, direction);
    struct computed_reference *r = inst->reference;
    checkpoint *at = direction * (r->latest->t - t) <= slack ? r->latest : r->first;
    while (at->next && direction * (at->next->t - t) <= slack)
        at = at->next;
    if (fabs(t - r->first->t) >= r->failed_after ||
        (direction * (t - at->t) > slack && !(at = continue_to(inst, at, t))))
        return false;
    r->latest = at;
    memcpy(u, present(inst, at->u, at->u + inst->ny), inst->n * sizeof *u);
    return true;
}

double reference_uncertainty(const instance *inst) {
    return inst->reference && inst->reference->first->next ? inst->reference->uncertainty : NAN;
}

void forget_reference(instance *inst) {
    struct computed_reference *r = inst->reference;
    if (!r)
        return;
    for (size_t k = 0; k < COMPUTATIONS; k++)
        sdc_solver_destroy(r->solvers[k]);
    for (checkpoint *next; r->first; r->first = next) {
        next = r->first->next;
        free(r->first);
    }
    free(r);
    inst->reference = NULL;
}
