/* f or g may turn within a node solve's tolerance, as behind an amplifier or in the root of an
 * amount that runs out. So once a run with z or bounds crawls, its solves go on to round-off. */
#include "control/guard.h"

static sdc_ruling when_crawling(void *state, const sdc_situation *now) {
    sdc_step *s = now->probe->tools;
    if ((sdc_first_z(s) < s->n || s->bounds) && s->trouble > MUCH_TROUBLE &&
        !s->newton.solves_to_round_off) {
        s->newton.solves_to_round_off = true;
        sdc_forget_matrices(s);
    }
    return sdc_accept();
}

const sdc_guard sdc_guard_steep_constraint = {"steep-constraint", .when_crawling = when_crawling};
