/* The paper's speedups beside ours, across experiments. */
#ifndef OVERVIEW_H
#define OVERVIEW_H

#include "formats/figure/figure.h"
#include "formats/results/results.h"

/* A panel for each problem. NULL if the folder has none of those experiments. */
figure *overview_figure(const result_folder *folder);
/* A row for each value of the paper's whose experiment was run. */
table *overview_table(const result_folder *folder);

#endif
