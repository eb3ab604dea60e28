/* One timing sample of a region, on the measured or the projected clock. Settings are resolved. */
#ifndef CLOCKS_H
#define CLOCKS_H

#include "execution/timing/job.h"
#include "execution/timing/sample.h"

/* "measured", "projected", or "shared" where not even one core is ours. */
const char *clock_of(const settings *s);
/* The case's, or what `shared` falls back on among the ranks that time it. */
int exchange_in_use(const settings *s);
sample sample_region(const settings *s, const region *r, const sampling *how);
/* For the node solver authors, whose iterations all cost the same: those on the critical path times
 * that cost, plus the exchanges. The cost is measured once for each `occasion`. */
sample project_iterations(const settings *s, double iterations, double exchanges,
                          const char *occasion, const sampling *how);
/* One evaluation of f at the region's start. */
sample sample_slope(const settings *s, const region *r, const sampling *how);

/* The other ranks' part. */
void serve_timing(const rank_group *g);

#endif
