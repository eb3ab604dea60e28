/* The round-off that z inherits. No step is short enough to bring z below it, so it joins z's
 * tolerance. */
#ifndef SDC_ROUND_OFF_H
#define SDC_ROUND_OFF_H

#include "control/probe.h"

/* It is measured again once steps are far shorter than the longest since, or after so many. */
typedef struct {
    double longest_h, suspicious_shrinking;
    int steps_left;
} sdc_round_off_watch;

void sdc_round_off_start_run(sdc_round_off_watch *watch);
/* Before an attempt of length h. `fault` is that of the one before. */
void sdc_renew_round_off(sdc_round_off_watch *watch, const sdc_probe *p, double h, bool z_limits,
                         sdc_fault fault);

#endif
