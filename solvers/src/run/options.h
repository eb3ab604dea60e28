/* Defaults, the fast mode's choices, and the checks on what a caller hands in. */
#ifndef SDC_OPTIONS_H
#define SDC_OPTIONS_H

#include "base/error.h"

void sdc_copy_sized(void *to, size_t to_size, const void *from, size_t from_size);
bool sdc_options_are_adaptive(const sdc_options *options);
sdc_status sdc_check_input(const sdc_problem *problem, const sdc_options *options,
                           sdc_error *error);

/* variants.c: whether the method, nodes, start and stop go together and suit the problem. */
sdc_status sdc_check_variant(const sdc_problem *problem, const sdc_options *options,
                             sdc_error *error);

/* forms.c. The second needs a problem whose sizes and band are sound. */
sdc_status sdc_check_form(const sdc_problem *problem, sdc_error *error);
sdc_status sdc_check_mass(const sdc_problem *p, sdc_error *error);

#endif
