/* Linked into a copy of the program, to make its runs slower by a known amount. It adds nothing
 * within a run, as the wrappers of altered.c do.
 *
 *     SLOWDOWN=1.1     makes runs take a tenth longer
 *     SLOWED=LU        but only those of that preconditioner, or with "ranks" those on several
 *     EXTRA_TURNS=100  adds so many turns of an empty loop to each of them
 */
#include "execution/solving/resolve.h"
#include "support/statistics.h"

#include <stdlib.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*): the linker's --wrap sets these names
__typeof__(new_stepper) __real_new_stepper;
__typeof__(run_to_end) __real_run_to_end;

static double slowdown = 1;
static long extra_turns;

stepper *__wrap_new_stepper(instance *inst, const settings *resolved, const sdc_options *options) {
    const char *factor = getenv("SLOWDOWN"), *turns = getenv("EXTRA_TURNS"),
               *only = getenv("SLOWED");
    bool is_slowed = !only || same_name(only, setting_text(resolved, SET_PRECONDITIONER)) ||
                     (same_name(only, "ranks") && options->exchange);
    slowdown = factor && is_slowed ? strtod(factor, NULL) : 1;
    extra_turns = turns && is_slowed ? strtol(turns, NULL, 10) : 0;
    return __real_new_stepper(inst, resolved, options);
}

bool __wrap_run_to_end(stepper *self, double t, double t_end, const double *u) {
    for (long turn = 0; turn < extra_turns; turn++)
        __asm__ volatile("");
    if (slowdown == 1)
        return __real_run_to_end(self, t, t_end, u);
    double began = now();
    bool ok = __real_run_to_end(self, t, t_end, u);
    for (double until = began + slowdown * (now() - began); now() < until;)
        continue;
    return ok;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl*)
