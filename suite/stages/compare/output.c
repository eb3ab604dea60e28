/* A comparison for people, in the terminal or as Markdown. */
#include "stages/compare/compare.h"

enum { ROWS_SHOWN = 25, GROUPS_SHOWN = 8 };

static const char *speedups(const case_comparison *c) {
    if (isnan(c->speedup_before) && isnan(c->speedup_after))
        return "-";
    return textf("%s -> %s", short_number(c->speedup_before), short_number(c->speedup_after));
}

const char *clock_of_ratio(const case_comparison *c) {
    return c->after && !isnan(c->ratio.median) ? cell(c->after->row, "clock") : "-";
}

static const char *seconds_of(const calm_time *time) {
    return short_seconds(exp(time->value));
}

static void add_environments(document *d, const comparison *c) {
    passage p = {.text = c->differences.count > 0 ? "The environments differ:"
                                                  : "The environments are the same."};
    EACH (each, c->differences)
        PUSH(p.items, textf("%s: %s -> %s", each->what, each->before, each->after));
    PUSH(*d, p);
    if (c->why_no_timing)
        add_text(
            d, textf("Seconds do not decide, because %s. Ratios and speedups are for information.",
                     c->why_no_timing));
}

static void add_cases(document *d, const comparison *c, bool every_row) {
    table *t = new_table("verdict,experiment,case,time ratio,interval,calibrated,instructions,"
                         "clock,speedup,baseline,now,detail");
    EACH (each, c->cases) {
        const judgement *j = &each->judged;
        ADD_ROW(t, case_verdict_names[j->verdict], j->experiment, j->id, ratio_text(j),
                interval_text(j), short_number(each->calibrated_ratio),
                isnan(each->instruction_ratio) ? "-" : textf("%.3f", each->instruction_ratio),
                clock_of_ratio(each), speedups(each), seconds_of(&each->time_before),
                seconds_of(&each->time_after), j->detail);
    }
    size_t regressions = count_verdicts(&c->judgements, false, 0, CASE_SLOWER);
    PUSH(*d, (passage){.table = t, .most_rows = every_row ? 0 : regressions + ROWS_SHOWN});
}

static void add_counting(document *d, const comparison *c) {
    if (c->why_no_counts)
        add_text(d, textf("Counts of instructions do not decide, because %s.", c->why_no_counts));
    else if (c->counted > 0)
        add_text(d, textf("Instructions were counted alike in %s. Counts do not "
                          "show waiting for caches, memory or other ranks.",
                          number_and_noun(c->counted, "case")));
}

static void add_standing_out(document *d, const comparison *c, const compared_list *cases,
                             const char *direction, bool every_row) {
    if (cases->count == 0)
        return;
    table *t = new_table("against the rest,experiment,case,time ratio,baseline,now");
    EACH (each, *cases)
        ADD_ROW(t, short_number((*each)->ratio.median / c->machines.typical_ratio),
                (*each)->judged.experiment, (*each)->judged.id, short_number((*each)->ratio.median),
                seconds_of(&(*each)->time_before), seconds_of(&(*each)->time_after));
    const char *traits = common_traits(c, cases);
    PUSH(*d, (passage){textf("%s moved against the rest, and %s %s than they would suggest.%s",
                             number_and_noun(cases->count, "case"), cases->count > 1 ? "are" : "is",
                             direction, *traits ? textf(" All have %s.", traits) : ""),
                       .table = t, .most_rows = every_row ? 0 : ROWS_SHOWN});
}

static void add_machines(document *d, const comparison *c, bool every_row) {
    const machine_comparison *m = &c->machines;
    if (m->cases == 0)
        return;
    table *t = new_table("problem,scheme,cases,geometric mean,quartiles");
    EACH (s, m->schemes) {
        spread ratios = spread_of(&s->ratios);
        ADD_ROW(t, s->problem, s->scheme, textf("%zu", s->ratios.count),
                short_number(geometric_mean_of(&s->ratios)),
                textf("%s to %s", short_number(ratios.low), short_number(ratios.high)));
    }
    PUSH(*d, (passage){textf("Between the machines, the median of %s that were timed alike takes "
                             "%s times the baseline's time.",
                             number_and_noun(m->cases, "case"), short_number(m->typical_ratio)),
                       .table = t});
    add_standing_out(d, c, &m->slower, "slower", every_row);
    add_standing_out(d, c, &m->faster, "faster", every_row);
    if (m->slower.count + m->faster.count == 0)
        add_text(d, "No case moved against the rest.");
}

static void add_runs(document *d, const comparison *c) {
    passage runs = {.text = "The runs:"};
    PUSH(runs.items,
         textf("baseline: %s, %s", c->baseline->path, origin_of(c->baseline->manifest)));
    PUSH(runs.items, textf("now: %s, %s", c->folder->path, origin_of(c->folder->manifest)));
    PUSH(*d, runs);
    if (c->left_out > 0)
        add_text(d, textf("%zu cases are left out, since only one run has them.", c->left_out));
    if (c->descriptor_changes.count > 0)
        PUSH(*d,
             (passage){c->request.common_only ? "Cases are left out because the descriptors differ:"
                                              : "Cases are missing because the descriptors differ. "
                                                "Run the baseline's own, or add --common:",
                       .items = c->descriptor_changes});
}

static void conclude(account *a, const comparison *c) {
    a->tallies = tallies_of(&c->judgements);
    a->conclusion = conclusion_of(
        &c->judgements, c->why_no_timing ? ". To hold other hardware to a bound, give --threshold"
                                         : ". More samples decide more, as in --set samples=9");
    if (!c->lacks_times)
        return;
    if (!main_regression(&c->judgements))
        a->conclusion =
            textf("FAILED: times are required, and decide no case, because %s.",
                  c->why_no_timing ? c->why_no_timing
                                   : "they are too few, too noisy, or not measured alike");
    judgement *lack = NEW(judgement, 1);
    *lack = new_judgement("sdcdae compare", "--require-times");
    lack->verdict = CASE_MISSING;
    PUSH(a->judgements, lack);
}

account account_of_comparison(const comparison *c, bool every_row) {
    account a = {"compare", c->judgements, .json = comparison_as_json(c)};
    size_t slower_groups = count_verdicts(&c->judgements, true, 0, CASE_SLOWER);
    add_environments(&a.details, c);
    add_group_table(&a, true, 0);
    add_cases(&a.details, c, every_row);
    add_group_table(&a, false, every_row ? 0 : slower_groups + GROUPS_SHOWN);
    add_counting(&a.details, c);
    add_machines(&a.details, c, every_row);
    add_runs(&a.details, c);
    conclude(&a, c);
    return a;
}
