/* The notes under a figure: where its times come from, and what is not drawn. */
#ifndef NOTES_H
#define NOTES_H

#include "formats/figure/figure.h"
#include "formats/results/paper_figures.h"

/* `r` is any of the figure's cases. */
void explain_interpreter(const paper_figure *paper, const result *r, figure *f);
/* `drawn` are the experiment's results that the figure is about. */
void explain_clocks(const experiment *e, const result_list *drawn, figure *f);
void explain_gaps(const experiment *e, const result_list *drawn, figure *f);

#endif
