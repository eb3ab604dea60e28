/* Compares a problem's Jacobian, band or pattern with differences of f and g. */
#ifndef SDC_JACOBIAN_CHECK_H
#define SDC_JACOBIAN_CHECK_H

#include "sweeps/step.h"

typedef struct {
    bool is_found;
    bool is_missing;    /* from the band or the pattern */
    size_t row, column; /* as sdc_entry counts them */
    double given, measured, t;
} sdc_wrong_entry;

/* Which entries count. Zeroed, all do. */
typedef struct {
    double h;            /* those that would slow the sweeps of a step of this length */
    bool only_too_large; /* those that make Newton's updates look converged when they are not */
} sdc_entry_filter;

/* Whether there is anything to check, which the general node solver uses. */
bool sdc_jacobian_can_be_wrong(const sdc_step *s);
/* The first by columns, at the state. It leaves the counters alone. */
sdc_wrong_entry sdc_find_wrong_entry(sdc_step *s, sdc_entry_filter filter);
/* In front of the message that is there. */
void sdc_name_wrong_entry(const sdc_step *s, const sdc_wrong_entry *entry, sdc_error *error);

#endif
