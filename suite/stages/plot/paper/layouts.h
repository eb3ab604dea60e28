/* The paper's own figures, with none of what this suite adds. */
#ifndef LAYOUTS_H
#define LAYOUTS_H

#include "formats/figure/figure.h"
#include "formats/results/results.h"

/* `results` are those of results_in_figure, and one at least. */
void draw_as_in_paper(const experiment *e, const result_list *results, figure *f);

/* schematic.c */
void draw_schematic(int nodes, figure *f);

#endif
