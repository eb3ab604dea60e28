/* How the preconditioners of a league rank at equal error. */
#ifndef STANDINGS_H
#define STANDINGS_H

#include "formats/results/analysis.h"

/* The best first. */
typedef enum { REACHED, NOT_RUN, NOT_REACHED, DIVERGED, OUTCOMES } league_outcome;
enum { BY_SWEEPS, BY_COUNT, BY_TIME, CRITERIA };

typedef struct {
    const result *best; /* the cheapest case that reaches the error; NULL overall */
    spread cost;        /* overall: the geometric mean over the problems; NaN if none does */
    size_t place;       /* from 1; equals share one */
} showing;

typedef struct {
    const settings *scheme;
    league_outcome outcome;
    size_t cases, diverged;
    showing by[CRITERIA];
    bool is_projected; /* its time */
} contender;

typedef struct {
    const char *title;
    double target;
    LIST(contender) contenders; /* the best first */
    double baseline_solves;     /* NaN if the baseline does not reach the error */
} standing;

typedef LIST(standing) standing_list;

/* For each target: one over all problems, if there are several, and then one for each. */
standing_list standings_of(const experiment *e);

#endif
