/* Whether the ranks' cores are theirs just now. */
#ifndef CONTENTION_H
#define CONTENTION_H

#include "execution/ranks/ranks.h"

/* Rank 0: the largest share of its core's time that a rank loses to others. It takes 20 ms. */
double probe_contention(void);
void serve_probe(const rank_group *g);

#endif
