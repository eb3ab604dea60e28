/* A caller's own Q_delta. */
#ifndef SDC_CUSTOM_H
#define SDC_CUSTOM_H

#include <sdcdae/sdcdae.h>

/* How many matrices the options' preconditioner has, be it custom or not. */
size_t sdc_q_delta_count(const sdc_options *options);
bool sdc_q_delta_is_diagonal(const sdc_options *options);
/* A sweep leaves the residual h (Q_delta - Q) times its change of the slopes. So a large matrix
 * makes small changes however far the solution is, and they must count this many times. */
double sdc_custom_damping(const sdc_options *options);
/* The nodes must be in range. */
sdc_status sdc_check_custom(const sdc_options *options, sdc_error *error);

#endif
