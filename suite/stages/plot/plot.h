#ifndef PLOT_H
#define PLOT_H

#include "formats/figure/figure.h"
#include "formats/results/results.h"

#define ALL_FORMATS "svg pdf png"

/* Its own, and for some kinds further ones. Where the experiment has cases of one of the paper's
 * figures, the first is that figure, and the second its supplement. */
text_list figure_names(const experiment *e);
/* With notes on how to read its clocks. `index` is among those names. */
figure *figure_of(const experiment *e, size_t index);
/* Draws every figure in `formats`, and writes the tables behind them. */
void plot_results(const result_folder *folder, const char *formats);

#endif
