/* What each kind of experiment draws and tabulates. */
#ifndef KINDS_H
#define KINDS_H

#include "formats/figure/figure.h"
#include "formats/results/analysis.h"
#include "formats/results/iteration.h"
#include "formats/results/paper.h"
#include "stages/plot/kinds/abscissa.h"
#include "stages/plot/kinds/axes.h"

typedef struct {
    const char *name;
    void (*draw)(const experiment *e, figure *f);
    table *(*tabulate)(const experiment *e);
    const char *needs; /* other cases, without which it has nothing to draw */
    /* Optional: the suffixes of further figures, and how one of them is drawn, title and all. */
    text_list (*more_figures)(const experiment *e);
    void (*draw_more)(const experiment *e, size_t index, figure *f);
    bool draws_diverged; /* cases too */
    /* Optional: a short table of what the cases come to, its file, and a sentence that introduces
     * it. */
    table *(*summarize)(const experiment *e);
    const char *summary_file, *about_summary;
    /* Optional: a sentence for the top of the report, or NULL if the cases allow none. */
    const char *(*finding)(const experiment *e);
} presentation;

const presentation *presentation_of(const descriptor *d);

/* For the kinds themselves */

/* The experiment's panels_of: a group for each combination of the settings other than `within`. */
group_list variants_of(const experiment *e, setting_set within);
/* The settings of SDC that have one value for each scheme, and so need no panels of their own. */
setting_set choices_of_schemes(const experiment *e);
/* `first`, and then the settings that set this variant apart. */
const char *variant_title(const experiment *e, const result *r, setting_set within,
                          const char *first);
const char *conditions_name(int conditions);
/* Draws `rows` panels of each variant. A few variants stand side by side, and more one below the
 * other. */
typedef void (*panel_drawer)(const experiment *e, figure *f, const result_list *results,
                             size_t row);
void draw_in_rows(const experiment *e, figure *f, const group_list *variants, size_t rows,
                  panel_drawer draw);
/* Adds a curve for each scheme, with the points that `plot` adds for each of its results. */
void add_scheme_curves(const experiment *e, const result_list *results, panel *p,
                       result_plotter plot);
void plot_run(const experiment *e, const result *r, const panel *p, series *s);
void plot_sweeps(const experiment *e, const result *r, const panel *p, series *s);
void plot_step_times(const experiment *e, const result *r, const panel *p, series *s);
/* A panel with a curve for each unknown of steps.csv. */
panel *add_solution(const descriptor *d, figure *f, const result *r, const char *title);
const char *short_value(const result *r, const char *column);

/* speedup.c. `counted` may be NULL, and `per_rank` makes a speedup an efficiency. */
text_list speedup_figures(const experiment *e);
void draw_step_speedup(const experiment *e, size_t index, figure *f);
const char *baseline_name(const experiment *e);
void add_speedups(const experiment *e, const result_list *curve, const panel *p, series *timed,
                  series *counted, bool per_rank);
void add_papers_speedups(const paper_speedup_list *values, const settings *scheme, panel *p,
                         unsigned colour, bool per_rank);

/* An ordinate. */
point error_point(const experiment *e, const result *r);

void draw_work_precision(const experiment *e, figure *f);
text_list work_precision_figures(const experiment *e);
void draw_time_along_parameter(const experiment *e, size_t index, figure *f);
void draw_sweeps(const experiment *e, figure *f);
void draw_speedup(const experiment *e, figure *f);
void draw_steps(const experiment *e, figure *f);
void draw_timeline(const experiment *e, figure *f);
void draw_order(const experiment *e, figure *f);
void draw_accuracy(const experiment *e, figure *f);
void draw_stability(const experiment *e, figure *f);
void draw_break_even(const experiment *e, figure *f);
void draw_peers(const experiment *e, figure *f);
void draw_contraction(const experiment *e, figure *f);
void draw_stack(const experiment *e, figure *f);
void draw_league(const experiment *e, figure *f);

/* grid.c and fastest.c */
void draw_grid(const experiment *e, figure *f);
text_list grid_figures(const experiment *e);
void draw_grid_work(const experiment *e, size_t index, figure *f);
table *tabulate_fastest(const experiment *e);

/* large.c and large_tables.c */
void draw_large(const experiment *e, figure *f);
text_list large_figures(const experiment *e);
void draw_large_sizes(const experiment *e, size_t index, figure *f);
table *tabulate_large(const experiment *e);
table *tabulate_contests(const experiment *e);
const char *large_finding(const experiment *e);

/* contraction_map.c: one for each M that is drawn. */
text_list contraction_maps(const experiment *e);
void draw_contraction_map(const experiment *e, size_t index, figure *f);
/* contraction.c */
iteration iteration_in(const result *r);
/* SDC's results at the M that `draw` lists, or at all if none of those was run. A group for each.
 */
group_list drawn_node_counts(const experiment *e);

table *tabulate_cases(const experiment *e);
table *tabulate_speedups(const experiment *e);
table *tabulate_steps(const experiment *e);
table *tabulate_orders(const experiment *e);
table *tabulate_stability(const experiment *e);
table *tabulate_break_even(const experiment *e);
table *tabulate_peers(const experiment *e);
table *tabulate_contraction(const experiment *e);
table *tabulate_league(const experiment *e);

#endif
