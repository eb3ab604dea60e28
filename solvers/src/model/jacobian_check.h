/* Compares a problem's Jacobian, band or pattern with differences of f and g. */
#ifndef SDC_JACOBIAN_CHECK_H
#define SDC_JACOBIAN_CHECK_H

#include "sweeps/step.h"

typedef struct {
    bool is_found;
    bool is_missing;    /* from the band or the pattern */
    size_t row, column; /* as sdc_entry counts them */
    double given, measured, t;
    bool is_of_slope; /* It is one of dF/du'. */
} sdc_wrong_entry;

/* A run starts with it zeroed. */
typedef struct {
    long reliances;                /* attempts that have relied on the Jacobian's size */
    long next_reliance, next_step; /* the counts at which a search is due */
} sdc_search_plan;

/* Whether there is anything to check, which the general node solver uses. */
bool sdc_jacobian_can_be_wrong(const sdc_step *s);
/* The first by columns at the state, of those that would slow the sweeps of a step of length h, or
 * with h = 0 of all. */
sdc_wrong_entry sdc_find_wrong_entry(sdc_step *s, double h);
/* A Jacobian that is far too large need not make anything fail. It makes Newton's updates look
 * converged, and any residual like round-off. This looks for such an entry at the attempt's end. */
sdc_wrong_entry sdc_search_if_due(sdc_search_plan *plan, sdc_step *s);
/* In front of the message that is there. */
void sdc_name_wrong_entry(const sdc_step *s, const sdc_wrong_entry *entry, sdc_error *error);

#endif
