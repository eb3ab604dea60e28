/* Time and error against commit. */
#include "stages/history/history.h"

#include <math.h>

enum { COMMITS_NAMED = 4, COMMIT_DIGITS = 7, CASES_DRAWN = 6 };

static const char *quantity_in(const track *t, bool of_error) {
    return of_error ? "error" : t->is_of_counts ? "instructions" : "time (s)";
}

static panel *add_commit_panel(figure *f, const track *t, const char *title, const char *quantity) {
    panel *p = add_panel(f, title, (axis_style){.label = "commit, in the order of the runs"},
                         (axis_style){quantity, .logarithmic = true});
    size_t last = t->runs.count - 1, gaps = last < COMMITS_NAMED ? last : COMMITS_NAMED - 1;
    for (size_t i = 0; i <= gaps; i++) {
        size_t run = gaps > 0 ? (i * last + gaps / 2) / gaps : 0;
        PUSH(p->tics, (named_tic){(double)run + 1,
                                  textf("%.*s", COMMIT_DIGITS,
                                        manifest_text(t->runs.items[run].manifest, "commit"))});
    }
    return p;
}

/* NaN where a logarithmic axis has no place for it. */
static double value_in(const sighting *seen, bool of_error) {
    double value = of_error ? seen->error : seen->cost;
    return is_ok(seen->like) && value > 0 && isfinite(value) ? value : NAN;
}

/* Each case counts against its own usual value, so that one which comes or goes moves nothing. */
static void add_mean_curve(panel *p, series *curve, const track *t, const named_group *g,
                           bool of_error) {
    number_list usual = {0}, *ratios = NEW(number_list, t->runs.count);
    EACH (member, g->cases) {
        const sighting *runs = ((const case_course *)*member)->runs;
        number_list own = {0};
        for (size_t run = 0; run < t->runs.count; run++)
            if (!isnan(value_in(&runs[run], of_error)))
                PUSH(own, value_in(&runs[run], of_error));
        if (own.count == 0)
            continue;
        PUSH(usual, spread_of(&own).median);
        for (size_t run = 0; run < t->runs.count; run++)
            if (!isnan(value_in(&runs[run], of_error)))
                PUSH(ratios[run], value_in(&runs[run], of_error) / LAST(usual));
    }
    double level = geometric_mean_of(&usual);
    for (size_t run = 0; run < t->runs.count; run++)
        add_point(p, curve,
                  (point){exactly((double)run + 1),
                          exactly(level * geometric_mean_of(&ratios[run])),
                          .is_minor = t->runs.count > 30});
}

static void add_problem(figure *f, const track *t, const named_group *problem) {
    grouping schemes = {0};
    EACH (course, problem->cases)
        add_to_group(&schemes, scheme_name(((const case_course *)*course)->first->given), *course);
    for (int of_error = 0; of_error <= 1; of_error++) {
        panel *p = add_commit_panel(f, t, problem->name, quantity_in(t, of_error));
        EACH (scheme, schemes.groups) {
            const case_course *first = (*scheme)->cases.items[0];
            add_mean_curve(p, add_series(p, (*scheme)->name, style_of_scheme(first->first->given)),
                           t, *scheme, of_error);
        }
        if (isnan(values_in(p).least))
            f->panels.count--;
    }
}

figure *figure_of_experiment(const track *t, const named_group *cases) {
    figure *f = NEW(figure, 1);
    *f = (figure){.title = cases->name, .columns = 2, .width = 9};
    grouping problems = {0};
    EACH (course, cases->cases)
        add_to_group(&problems, ((const case_course *)*course)->problem, *course);
    EACH (problem, problems.groups)
        add_problem(f, t, *problem);
    PUSH(f->notes, "Each point is a run: the geometric mean over a scheme's cases, measured and "
                   "projected alike, and not calibrated.");
    if (f->panels.count > MAX_PANELS) {
        PUSH(f->notes, textf("The first %d of %zu panels are shown.", MAX_PANELS, f->panels.count));
        f->panels.count = MAX_PANELS;
    }
    return f;
}

static void mark_run(panel *p, size_t run) {
    range values = values_in(p);
    series *mark = add_series(p, "the first run to show it", (style){SHAPE_DOTTED, grey, 0});
    add_point(p, mark, (point){.x = exactly((double)run + 1), .y = exactly(values.least)});
    add_point(p, mark, (point){.x = exactly((double)run + 1), .y = exactly(values.most)});
}

figure *figure_of_changes(const change *first, size_t count) {
    figure *f = NEW(figure, 1);
    count = leading_changes(first, count);
    *f = (figure){.title = count > CASES_DRAWN ? textf("%d of the %zu %s", CASES_DRAWN, count,
                                                       is_of_group(first) ? "groups" : "cases")
                                               : "",
                  .columns = 1,
                  .width = 9};
    bool of_error = isnan(first->ratio);
    panel *p = add_commit_panel(f, first->track, "",
                                is_of_group(first) ? "time over the usual"
                                                   : quantity_in(first->track, of_error));
    for (size_t i = 0; i < count && i < CASES_DRAWN; i++) {
        const case_course *course = first[i].course;
        add_mean_curve(p, add_series(p, name_of_course(course), style_number(i)), first->track,
                       &(named_group){.cases = {(void *[]){(void *)course}, 1, 1}}, of_error);
    }
    if (isnan(values_in(p).least))
        f->panels.count = 0;
    mark_run(p, first->run);
    return f;
}
