/* Each case's time over the baseline's, with a panel for each problem. */
#include "stages/compare/compare.h"

#include "formats/figure/figure.h"

#include <math.h>

enum { CASES_NAMED = 8 };
enum { AS_THE_REST = CASE_VERDICTS, ABOVE_THE_REST, BELOW_THE_REST, LOOKS };

static const struct {
    const char *name;
    style style;
} looks[LOOKS] = {[CASE_SLOWER] = {"slower", {SHAPE_MARKS, 0xD55E00, TRIANGLE}},
                  [CASE_INCONCLUSIVE] = {"inconclusive", {SHAPE_MARKS, 0x999999, DIAMOND}},
                  [CASE_FASTER] = {"faster", {SHAPE_MARKS, 0x009E73, WEDGE}},
                  [CASE_UNCHANGED] = {"unchanged", {SHAPE_MARKS, 0x0072B2, CIRCLE}},
                  [CASE_SAME_NUMBERS] = {"not timed alike", {SHAPE_MARKS, 0xBBBBBB, SQUARE}},
                  [AS_THE_REST] = {"as the rest", {SHAPE_MARKS, 0x0072B2, CIRCLE}},
                  [ABOVE_THE_REST] = {"slower than the rest", {SHAPE_MARKS, 0xD55E00, TRIANGLE}},
                  [BELOW_THE_REST] = {"faster than the rest", {SHAPE_MARKS, 0x009E73, WEDGE}}};
static const int from_back_to_front[] = {CASE_SAME_NUMBERS, CASE_INCONCLUSIVE, CASE_UNCHANGED,
                                         AS_THE_REST,       CASE_FASTER,       BELOW_THE_REST,
                                         CASE_SLOWER,       ABOVE_THE_REST};

typedef struct {
    panel *panel;
    series *series[LOOKS];
} problem_panel;

static double centre_of(const comparison *all) {
    return all->machines.cases > 0 ? all->machines.typical_ratio : 1;
}

static int look_of(const comparison *all, const case_comparison *c) {
    if (all->machines.cases == 0 || !c->is_timed_alike)
        return (int)c->timing;
    return !c->stands_out                     ? AS_THE_REST
           : c->ratio.median > centre_of(all) ? ABOVE_THE_REST
                                              : BELOW_THE_REST;
}

static problem_panel *panel_for(figure *f, map *panels, const char *problem) {
    problem_panel *found = map_get(panels, problem);
    if (found)
        return found;
    map_put(panels, problem, found = NEW(problem_panel, 1));
    found->panel = add_panel(
        f, problem, (axis_style){"the baseline's time (s)", .logarithmic = true, .own_range = true},
        (axis_style){"time over the baseline's", .logarithmic = true});
    found->panel->shares_ranges = "all";
    found->panel->room_for_labels = true;
    found->panel->black_labels = true;
    for (size_t i = 0; i < COUNT_OF(from_back_to_front); i++) {
        int look = from_back_to_front[i];
        found->series[look] = add_series(found->panel, looks[look].name, looks[look].style);
    }
    return found;
}

typedef struct {
    const case_comparison *c;
    double distance; /* of its nearer bound from the centre */
} marked_case;

static int furthest_first(const void *left, const void *right) {
    double a = ((const marked_case *)left)->distance, b = ((const marked_case *)right)->distance;
    return (a < b) - (a > b);
}

static void add_cases(figure *f, const comparison *all) {
    LIST(marked_case) cases = {0};
    map panels = {0}, named = {0};
    int numbers = 0;
    EACH (c, all->cases)
        if (!isnan(c->ratio.median))
            PUSH(cases, (marked_case){c, c->is_timed_alike ? fmax(c->ratio.low / centre_of(all),
                                                                  centre_of(all) / c->ratio.high)
                                                           : 0});
    SORT(cases, furthest_first);
    EACH (each, cases) {
        const case_comparison *c = each->c;
        const char *group =
            textf("%s\n%s\n%d", c->judged.experiment, cell(c->before->row, "problem"),
                  c->ratio.median > centre_of(all));
        const char *label =
            numbers < CASES_NAMED && !map_get(&named, group) ? textf("%d", ++numbers) : NULL;
        map_put(&named, group, c);
        problem_panel *p = panel_for(f, &panels, cell(c->before->row, "problem"));
        add_point(p->panel, p->series[look_of(all, c)],
                  (point){exactly(exp(c->time_before.value)), c->ratio, !is_measured(c->after),
                          .label = label});
        if (label)
            PUSH(f->notes, textf("%s: %s %s, %s times", label, c->judged.experiment, c->judged.id,
                                 short_number(c->ratio.median)));
    }
}

void plot_comparison(const comparison *c, const char *folder) {
    figure f = {.title = "Time against the baseline", .panel_height = 3};
    PUSH(f.notes, textf("Baseline: %s; %s.", origin_of(c->baseline->manifest),
                        hardware_of(c->baseline->manifest)));
    PUSH(f.notes,
         textf("Now: %s; %s.", origin_of(c->folder->manifest), hardware_of(c->folder->manifest)));
    PUSH(
        f.notes,
        "Each point is a case, from its undisturbed samples; bars are the intervals of the ratios. "
        "Numbers mark the furthest case of an experiment "
        "and problem, on either side.");
    add_cases(&f, c);
    if (f.panels.count > MAX_PANELS)
        f.panels.count = MAX_PANELS;
    EACH (p, f.panels)
        add_level(*p, c->machines.cases > 0 ? "median of all cases" : NULL, centre_of(c));
    if (f.panels.count == 0) {
        add_panel(&f, "no case has times in both runs", (axis_style){.label = ""},
                  (axis_style){.label = ""});
    }
    f.columns = f.panels.count > 2 ? MAX_COLUMNS : 2;
    finish_drawing(begin_drawing(&f, folder, "compare", "svg pdf png"));
}
