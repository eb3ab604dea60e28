/* The speedups that the paper reports, from reference-data/paper-speedups.csv. */
#ifndef PAPER_H
#define PAPER_H

#include "formats/results/results.h"

typedef struct {
    const char *claim, *experiment;
    settings scheme;       /* method, preconditioner and nodes */
    bool nodes_are_stated; /* else it is an end of a range, and its M is our reading */
    double speedup;
} paper_speedup;

typedef LIST(paper_speedup) paper_speedup_list;

paper_speedup_list papers_speedups(void);
/* Those that belong to this experiment, if it has their cases with the shipped settings. */
paper_speedup_list papers_speedups_in(const experiment *e);
/* The first of the shipped descriptor's cases for a scheme and M under these conditions that was
 * run, or NULL. */
const result *shipped_case(const experiment *e, const descriptor *shipped, const settings *scheme,
                           int conditions);

#endif
