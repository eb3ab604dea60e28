#ifndef NOISE_H
#define NOISE_H

#include "formats/results/results.h"

/* How other work disturbed its samples, or NULL. */
const char *why_contended(const result *r);
/* Why these cases' times cannot decide a claim, or NULL if they can. */
const char *why_times_are_unfit(const json_t *manifest, const result_list *cases);

#endif
