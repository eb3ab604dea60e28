#include "execution/solving/scores.h"

void score_state(instance *inst, double t, const double *u, errors *largest, worst_value *worst) {
    errors found = errors_at(inst, t, u, u + inst->ny);
    double distance = fmax(found.y, found.z);
    for (size_t i = 0; !(distance <= fmax(largest->y, largest->z)) && i < inst->n; i++)
        if (fabs(inst->shown[i] - inst->solution[i]) == distance)
            *worst = (worst_value){t, inst->shown[i], i + 1};
    *largest = (errors){fmax(largest->all, found.all), fmax(largest->y, found.y),
                        fmax(largest->z, found.z)};
}

void score_step_end(instance *inst, double t, const double *u, step_scoring how, step_errors *all) {
    if (all->steps > 0 && isnan(all->largest))
        return;
    bool is_known = how == STEP_ERRORS_COMPUTED || solution_is_at_hand(inst, t);
    double error = is_known ? errors_at(inst, t, u, u + inst->ny).all : NAN;
    if (all->steps++ == 0)
        all->first = error;
    all->largest = isnan(error) ? NAN : fmax(all->largest, error);
}
