/* A kind of experiment, as far as it says what is run and timed. The plot stage shows it. */
#ifndef KIND_H
#define KIND_H

#include <stdbool.h>

enum { MAX_DRAWN = 8 }; /* unknowns in a plot of the solution */

typedef enum {
    TIME_NOTHING,
    TIME_RUN,
    TIME_EVERY_STEP, /* and the run */
    TIME_SWEEPS,     /* one step, cut off after each sweep */
    TIME_SHARES      /* likewise, and each rank's share of it */
} timing_plan;

/* What the key `along` may name. */
typedef enum { ALONG_NOTHING, ALONG_PARAMETER, ALONG_ANY_NUMBER } along_choice;

typedef struct kind {
    const char *name, *help;
    timing_plan timed;
    bool fixed_steps;      /* it needs SDC with a dt */
    bool amplification;    /* a second, perturbed run gives the growth of errors */
    bool compares_solvers; /* errors count at SDC's nodes too */
    bool is_league;   /* the baseline is added to the preconditioners, and `run` prints the table */
    bool stops_early; /* many of its cases may diverge, and are not worth a long struggle */
    bool needs_step_errors; /* even where each takes a computed reference */
    bool shows_speedups;    /* over the baseline */
    along_choice along;
    const char *usual_problem; /* if the descriptor need not name one */
} kind;

const kind *find_kind(const char *name);
const char *const *kind_names(void);

static inline bool times_one_step(const kind *k) {
    return k->timed >= TIME_SWEEPS;
}

#endif
