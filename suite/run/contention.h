/* Whether the ranks' cores are theirs just now. */
#ifndef CONTENTION_H
#define CONTENTION_H

#include "run/team.h"

typedef struct {
    double busy;     /* the share of its core's time that a rank lost to others, at most */
    double crowding; /* how many times slower a core is while all work; NaN for one rank */
} contention;

/* Rank 0. It takes some 30 ms. */
contention probe_contention(void);
void serve_probe(const crew *c);

#endif
