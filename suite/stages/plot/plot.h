#ifndef PLOT_H
#define PLOT_H

#include "formats/figure/figure.h"
#include "formats/results/results.h"

#define ALL_FORMATS "svg pdf png"

/* Its own, and for some kinds further ones. */
text_list figure_names(const experiment *e);
/* With notes on how to read its clocks. `index` is among those names. */
figure *figure_of(const experiment *e, size_t index);
/* Draws every figure in `formats`, and writes the tables behind them. */
void plot_results(const result_folder *folder, const char *formats);

#endif
