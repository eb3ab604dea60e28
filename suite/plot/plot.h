#ifndef PLOT_H
#define PLOT_H

#include "plot/figure.h"
#include "results/results.h"

/* With notes on how to read its clocks. */
figure *figure_of(const experiment *e);
/* Draws every experiment in `formats` and writes its table.csv. */
void plot_results(const result_folder *folder, const char *formats);

#endif
