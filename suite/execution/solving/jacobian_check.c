#include "execution/solving/jacobian_check.h"

#include "execution/model/stepper.h"

#include <string.h>

/* Each step up to here is checked, and then ever fewer. */
enum { STEPS_ALL_CHECKED = 16 };

/* The run is adaptive, whatever was asked for, as only that gets past a wrong Jacobian. */
static stepper *new_scout(instance *inst, const settings *resolved, sdc_options *options) {
    settings plain = *resolved;
    plain.node_solver = SOLVER_NEWTON;
    *options = sdc_default_options();
    if (inst->model.rtol > 0)
        options->rtol = inst->model.rtol, options->atol = inst->model.atol;
    sdc_options_make_fast(options, &inst->model.problem);
    return new_sdc_stepper(inst, &plain, options);
}

jacobian_finding check_jacobian_along_run(instance *inst, const settings *resolved) {
    const sdc_problem *problem = &inst->model.problem;
    if (!sdc_gives_jacobian(problem) && !problem->banded && problem->pattern_count == 0)
        return (jacobian_finding){true, "the problem gives no Jacobian, band or pattern to check"};
    stepper *scout = new_scout(inst, resolved, NEW(sdc_options, 1));
    double t = inst->model.t_start,
           *u = memcpy(NEW(double, inst->n), inst->initial, inst->n * sizeof *u);
    long points = 0;
    bool goes_on = scout->start(scout, t, resolved->t_end, u);
    for (long step = 0, next = 0;; step++) {
        sdc_error error;
        if (step == next) {
            if (sdc_check_jacobian(problem, t, u, u + inst->ny, &error) != SDC_OK)
                return (jacobian_finding){false, textf("%s", error.message)};
            next += 1 + step / STEPS_ALL_CHECKED;
            points++;
        }
        if (!goes_on || has_ended(scout, resolved->t_end) || !scout->step(scout))
            break;
        scout->state(scout, u);
        t = scout->t;
    }
    return (jacobian_finding){
        true,
        textf("the Jacobian agrees with differences at %ld points up to t = %.6g", points, t)};
}
