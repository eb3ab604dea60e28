/* Looks closer at a doubtful step: tells a jump that may be crossed from a change of root, from
 * chattering and from a pole. */
#ifndef SDC_JUMPS_H
#define SDC_JUMPS_H

#include "control/probe.h"

bool sdc_end_is_on_branch(const sdc_probe *p, double instant);
/* Of the attempt's polynomial, between two nodes, in tolerances of z. */
double sdc_distance_from_constraint(const sdc_probe *p);
/* Whether f or g change with t itself over a step of h. */
bool sdc_has_inputs(const sdc_probe *p, double h);
int sdc_orientation_at_end(const sdc_probe *p, int if_unsolved);
bool sdc_z_passes_a_pole(const sdc_probe *p);
/* Each of these returns the first of y whose slope does so, or ny. */
size_t sdc_slope_that_chatters(const sdc_probe *p);
size_t sdc_slope_that_outruns_t(const sdc_probe *p);

#endif
