/* A run whose steps are kept short by sweeps that do not converge, and not by their error. The
 * cause is often the problem's Jacobian. */
#ifndef SDC_CRAWL_H
#define SDC_CRAWL_H

#include "control/diagnosis.h"

typedef struct {
    long trouble;    /* rises while the sweeps limit the steps, and falls otherwise */
    long next_check; /* the trouble at which the Jacobian is looked at */
} sdc_crawl_watch;

void sdc_crawl_start_run(sdc_crawl_watch *watch);
void sdc_note_failed_sweeps(sdc_crawl_watch *watch);
/* `next_h` is the step that is planned after it. */
void sdc_note_accepted(sdc_crawl_watch *watch, const sdc_step *s, const sdc_estimate *estimate,
                       double next_h);
/* Before each step. */
sdc_status sdc_check_crawl(sdc_crawl_watch *watch, const sdc_symptoms *seen, sdc_error *error);

#endif
