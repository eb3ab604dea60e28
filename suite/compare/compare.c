#include "compare/compare.h"

#include "results/analysis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const case_verdict_names[CASE_VERDICTS] = {"missing",   "diverged",     "changed",
                                                       "slower",    "inconclusive", "faster",
                                                       "unchanged", "same numbers", "new"};

static double speedup_of(const experiment *e, const result *r) {
    return value_of(r, "ranks") > 1 ? speedup_over(baseline_of(e, r, 0), r).timed.median : NAN;
}

static case_comparison blank(const experiment *e, const result *r, case_verdict verdict) {
    return (case_comparison){e->descriptor->name,
                             r->test->id,
                             NULL,
                             NULL,
                             verdict,
                             CASE_SAME_NUMBERS,
                             "",
                             NAN,
                             NAN,
                             NAN,
                             NAN,
                             NAN};
}

static case_comparison compare_case(const references *stored, const experiment *baseline,
                                    const result *before, const experiment *e) {
    case_comparison c = blank(baseline, before, CASE_SAME_NUMBERS);
    c.before = before;
    if (!e || !(c.after = find_result(e, before->given))) {
        c.verdict = CASE_MISSING;
        c.detail = e ? "no row with these settings" : "the experiment was not run";
        return c;
    }
    case_reference reference = reference_for(stored, baseline, before);
    if (is_ok(before) && !is_ok(c.after)) {
        c.verdict = may_diverge(&reference) ? CASE_SAME_NUMBERS : CASE_DIVERGED;
        c.detail = may_diverge(&reference) ? "diverged, which round-off decides for this case"
                                           : cell(c.after->row, "message");
    } else if (!is_ok(before)) {
        c.detail = is_ok(c.after) ? "no longer diverges" : "diverged in both";
    } else if (before->samples.count > 0 && c.after->samples.count == 0) {
        c.verdict = CASE_MISSING;
        c.detail = "no timing samples";
    } else {
        const char *difference = numbers_that_differ(&reference, before, c.after);
        c.verdict = difference ? CASE_CHANGED : CASE_SAME_NUMBERS;
        c.detail = difference ? difference : "";
        c.speedup_before = speedup_of(baseline, before);
        c.speedup_after = speedup_of(e, c.after);
    }
    return c;
}

static void add_new_cases(comparison *c, const result_folder *baseline, const experiment *e) {
    const experiment *old = find_experiment(baseline, e->descriptor->name);
    EACH (r, e->results)
        if (r->row && (!old || !find_result(old, r->given)))
            PUSH(c->cases, blank(e, r, CASE_NEW));
}

static int worst_first(const void *left, const void *right) {
    const case_comparison *a = left, *b = right;
    if (a->verdict != b->verdict)
        return a->verdict < b->verdict ? -1 : 1;
    double x = isnan(a->ratio) ? 0 : a->ratio, y = isnan(b->ratio) ? 0 : b->ratio;
    if (x != y)
        return x > y ? -1 : 1;
    int order = strcmp(a->experiment, b->experiment);
    return order != 0 ? order : strcmp(a->id, b->id);
}

comparison compare_results(const result_folder *baseline, const result_folder *folder) {
    if (baseline->lost.count > 0)
        fail(STATUS_BAD_INPUT, "the baseline %s has lost its experiment %s", baseline->path,
             baseline->lost.items[0]);
    references stored = load_references();
    comparison c = {.differences = environment_differences(baseline->manifest, folder->manifest),
                    .why_no_timing = same_hardware(baseline->manifest, folder->manifest)
                                         ? NULL
                                         : "the manifests show different hardware"};
    EACH (old, baseline->experiments) {
        const experiment *e = find_experiment(folder, old->descriptor->name);
        EACH (before, old->results)
            if (before->row)
                PUSH(c.cases, compare_case(&stored, old, before, e));
    }
    if (c.cases.count == 0)
        fail(STATUS_BAD_INPUT, "the baseline %s has no finished case to compare with",
             baseline->path);
    EACH (e, folder->experiments)
        add_new_cases(&c, baseline, e);
    judge_times(&c);
    EACH (each, c.cases) {
        if (each->verdict == CASE_SAME_NUMBERS)
            each->verdict = each->timing;
        c.counts[each->verdict]++;
        c.regressions += each->verdict <= CASE_SLOWER;
    }
    qsort(c.cases.items, c.cases.count, sizeof *c.cases.items, worst_first);
    return c;
}
