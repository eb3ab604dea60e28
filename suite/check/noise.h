#ifndef NOISE_H
#define NOISE_H

#include "results/results.h"

/* Why these cases' times cannot decide a claim, or NULL if they can. */
const char *why_times_are_unfit(const json_t *manifest, const result_list *cases);

#endif
