/* Tells sweeps of a fixed step that diverge from those that merely stop at k_max. It goes by their
 * increments in the maximum norm, whatever ends them. */
#ifndef SDC_DIVERGENCE_H
#define SDC_DIVERGENCE_H

#include "base/vector.h"

#include <sdcdae/sdcdae.h>

typedef struct {
    double first, last;
    double least; /* of two in a row, as a single one may be small by chance */
                  /* The largest in the last quarter of the sweeps but one, and in the last. */
    double earlier, later;
} sdc_increments;

static inline int sdc_quarter_of(int sweeps) {
    return sweeps < 8 ? 2 : sweeps / 4;
}

static inline void sdc_note_increment(sdc_increments *seen, double size, int sweep, int k_max) {
    if (sweep == 1)
        *seen = (sdc_increments){size, size, size, 0, 0};
    seen->least = smaller(seen->least, larger(size, seen->last));
    seen->last = size;
    if (sweep > k_max - sdc_quarter_of(k_max))
        seen->later = larger(seen->later, size);
    else if (sweep > k_max - 2 * sdc_quarter_of(k_max))
        seen->earlier = larger(seen->earlier, size);
}

/* After k_max sweeps that have not reached e_tol. `size` is the solution's. */
bool sdc_sweeps_diverge(const sdc_increments *seen, const sdc_options *options, double size);

/* Steps in a row whose last increment was larger than their first. */
typedef struct {
    long last_step;
    int length;
    double first; /* the first increment of the first */
} sdc_streak;

/* A few sweeps cannot show that they diverge, but their increments then grow from step to step. */
bool sdc_steps_diverge(sdc_streak *streak, const sdc_increments *seen, const sdc_options *options,
                       double size, long step);

#endif
