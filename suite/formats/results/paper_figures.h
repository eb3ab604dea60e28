/* The paper's figures, from reference-data/paper-figures.yaml. */
#ifndef PAPER_FIGURES_H
#define PAPER_FIGURES_H

#include "formats/results/results.h"

typedef struct {
    int number;
    const char *experiment;
    const char *without_python; /* a footnote, or NULL if Python makes no difference */
    settings cases;             /* those that are given choose among the shipped descriptor's */
    text_list claims;
} paper_figure;

typedef LIST(paper_figure) paper_figure_list;

paper_figure_list paper_figures(void);
/* NULL if the experiment of that name is none of them. */
const paper_figure *paper_figure_named(const char *experiment_name);
bool is_in_figure(const paper_figure *figure, const settings *shipped_case);
/* The experiment's results that belong in the paper's figure. With other settings it has none. */
result_list results_in_figure(const experiment *e);

#endif
