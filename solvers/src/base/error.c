#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const struct {
    sdc_status status;
    const char *text;
} faults[] = {
    [FAULT_NONE] = {SDC_OK, "no failure"},
    [FAULT_F_NOT_FINITE] = {SDC_DIVERGED, "f returned NaN or infinity"},
    [FAULT_G_NOT_FINITE] = {SDC_DIVERGED, "g returned NaN or infinity"},
    [FAULT_F_REFUSED] = {SDC_DIVERGED, "f reported a recoverable failure"},
    [FAULT_G_REFUSED] = {SDC_DIVERGED, "g reported a recoverable failure"},
    [FAULT_JACOBIAN] = {SDC_DIVERGED, "the Jacobian failed or holds NaN or infinity"},
    [FAULT_SINGULAR] = {SDC_DIVERGED, "the Newton matrix is singular"},
    [FAULT_NEWTON] = {SDC_DIVERGED, "Newton's method did not converge"},
    [FAULT_KRYLOV] = {SDC_DIVERGED,
                      "GMRES stagnates, so it needs a better preconditioner or direct solves"},
    [FAULT_PRECONDITIONER] = {SDC_DIVERGED,
                              "the problem's preconditioner failed or returned NaN or infinity"},
    [FAULT_NODE_SOLVER] = {SDC_DIVERGED, "the problem's node solver failed"},
    [FAULT_NOT_FINITE] = {SDC_DIVERGED, "a value became NaN or infinite"},
    [FAULT_SWEEPS] = {SDC_DIVERGED, "the sweeps did not converge"},
    [FAULT_DIVERGING] = {SDC_DIVERGED,
                         "the sweeps diverge, as their increments have grown or stopped falling by "
                         "k_max; take a shorter dt, or LU if the problem is stiff"},
    [FAULT_ERROR_TEST] = {SDC_STEP_TOO_SMALL, "the error estimate stayed above the tolerance"},
    [FAULT_BRANCH] = {SDC_NOT_INDEX_1, "z can only go on along another root of g"},
    [FAULT_BOUNDS] = {SDC_OUT_OF_BOUNDS, "the solution leaves its bounds"},
    [FAULT_SIGN] = {SDC_STEP_TOO_SMALL, "an unknown below its tolerance changed its sign"},
    [FAULT_PULSE] = {SDC_STEP_TOO_SMALL, "an input changes between the nodes of every step"},
    [FAULT_REST] = {SDC_STEP_TOO_SMALL,
                    "the slope that holds an unknown on its bound changes too fast"},
    [FAULT_UNSTABLE] = {SDC_STEP_TOO_SMALL, "the solution is unstable and grows too fast"},
    [FAULT_INCONSISTENT] = {SDC_DIVERGED,
                            "the values are inconsistent, and Newton's method finds no consistent "
                            "ones from them; try a closer guess for y, or for its slope"},
    [FAULT_FATAL] = {SDC_CALLBACK_FAILED, "a callback of the problem reported a fatal failure"},
    [FAULT_NOT_INDEX_1] = {SDC_NOT_INDEX_1,
                           "dg/dz is singular, so the problem is not index 1 "
                           "here; differentiate the constraint to lower the index"},
    [FAULT_UNSOLVED_CONSTRAINT] = {SDC_DIVERGED, "GMRES stagnates on dg/dz, which is singular or "
                                                 "needs a better preconditioner or direct solves"},
    [FAULT_HIGH_INDEX] =
        {SDC_NOT_INDEX_1,
         "the index is above 1 at these values, since the constraints do not determine the "
         "unknowns that have no derivative; differentiate a constraint to lower the index"},
    [FAULT_SINGULAR_PENCIL] =
        {SDC_NOT_INDEX_1,
         "the matrix pencil is singular at these values, so the equations do not determine y; look "
         "for an equation that repeats others, or an unknown that is in none"},
    [FAULT_UNSOLVED_PENCIL] = {SDC_DIVERGED,
                               "GMRES stagnates on the constraints, which have an index above 1 or "
                               "need a better preconditioner or direct solves"},
    [FAULT_NOT_FOR_CONSTRAINTS] = {SDC_INVALID,
                                   "the mass matrix is singular, and then the sweeps of MIN-SR-NS "
                                   "diverge at any step size; use LU or MIN-SR-S"},
    [FAULT_BAD_START] = {SDC_INVALID, "an initial value is NaN or infinite"},
    [FAULT_PATTERN] = {SDC_INVALID, "the Jacobian sets an entry that its pattern does not have"},
    [FAULT_ROOTS] = {SDC_CALLBACK_FAILED, "a root function failed or returned NaN or infinity"},
    [FAULT_STOPPED] = {SDC_STOPPED, "a callback stopped the run"},
    [FAULT_NO_MEMORY] = {SDC_NO_MEMORY, "out of memory"},
    [FAULT_EXCHANGE] = {SDC_EXCHANGE_FAILED, "the exchange between ranks failed"},
};

const char *sdc_fault_text(sdc_fault fault) {
    return faults[fault].text;
}

sdc_status sdc_fault_status(sdc_fault fault) {
    return faults[fault].status;
}

sdc_status sdc_fail(sdc_error *error, sdc_status status, const char *format, ...) {
    if (!error)
        return status;
    *error = (sdc_error){.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return status;
}

void sdc_prefix_message(sdc_error *error, const char *format, ...) {
    sdc_error old = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    size_t length = strlen(error->message), room = sizeof error->message - length;
    snprintf(error->message + length, room, "%s%.*s", *old.message ? "; " : "", (int)room,
             old.message);
}
