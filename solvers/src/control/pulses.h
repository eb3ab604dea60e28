/* A step sees f and g at its nodes alone, and a long one could pass over a pulse of an input. So
 * they are also sampled on a grid of times over the whole run, at the state from which the step
 * starts. */
#ifndef SDC_PULSES_H
#define SDC_PULSES_H

#include "control/estimate.h"

typedef struct {
    bool has_found_one; /* after which short steps are sampled too */
    size_t batch;
    double *samples; /* (f, g) at the step's start, and a batch of later ones */
} sdc_pulse_watch;

void sdc_pulse_watch_init(sdc_pulse_watch *watch, sdc_step *s);

/* The part of the attempt that lies before a pulse which its nodes have missed, or 1. */
double sdc_part_before_pulse(sdc_pulse_watch *watch, const sdc_probe *p,
                             const sdc_estimate *estimate);

#endif
