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

typedef struct {
    const char *formats;
    bool is_bare;
    double width; /* of bare figures in inches; 0 for the usual */
} plot_request;

/* Draws every figure, and writes the tables behind them. */
void plot_results(const result_folder *folder, plot_request request);

#endif
