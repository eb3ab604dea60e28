#include "stages/compare/compare.h"

#include "formats/results/analysis.h"
#include "formats/results/readings.h"

#include <math.h>
#include <string.h>

static double speedup_of(const experiment *e, const result *r) {
    return value_of(r, "ranks") > 1 ? speedup_over(baseline_of(e, r, 0), r).timed.median : NAN;
}

static case_comparison blank(const experiment *e, const result *r, case_verdict verdict) {
    return (case_comparison){.experiment = e->descriptor->name,
                             .id = r->test->id,
                             .verdict = verdict,
                             .timing = CASE_SAME_NUMBERS,
                             .detail = "",
                             .ratio = {NAN, NAN, NAN, NAN},
                             .calibrated_ratio = NAN,
                             .p_value = NAN,
                             .instruction_ratio = NAN,
                             .speedup_before = NAN,
                             .speedup_after = NAN};
}

static bool is_described(const experiment *e, const result *r) {
    return e && map_get(&e->by_key, r->test->key);
}

static case_comparison missing_case(const comparison *all, const experiment *baseline,
                                    const result *before, const experiment *e) {
    case_comparison c = blank(baseline, before, CASE_MISSING);
    c.before = before;
    c.is_undescribed = !is_described(e, before);
    c.detail = !e                 ? "the experiment was not run"
               : c.is_undescribed ? "the descriptors differ"
                                  : "no row with these settings";
    EACH (name, all->folder->lost)
        c.is_undescribed &= strcmp(*name, c.experiment) != 0;
    return c;
}

static case_comparison compare_case(const comparison *all, const references *stored,
                                    const experiment *baseline, const result *before,
                                    const experiment *e) {
    case_comparison c = blank(baseline, before, CASE_SAME_NUMBERS);
    c.before = before;
    if (!e || !(c.after = find_result(e, before->given)))
        return missing_case(all, baseline, before, e);
    case_reference reference = reference_for(stored, baseline, before);
    const char *other_matrix = how_matrices_differ(before->given, c.after->given);
    if (other_matrix) {
        c.verdict = is_ok(before) && !is_ok(c.after) ? CASE_DIVERGED : CASE_CHANGED;
        c.detail = other_matrix;
    } else if (is_ok(before) && !is_ok(c.after)) {
        c.verdict = may_diverge(&reference) ? CASE_SAME_NUMBERS : CASE_DIVERGED;
        c.detail = may_diverge(&reference) ? "diverged, which round-off decides for this case"
                                           : cell(c.after->row, "message");
    } else if (!is_ok(before)) {
        c.detail = is_ok(c.after) ? "no longer diverges" : "diverged in both";
    } else if (!all->request.ignores_times && before->samples.count > 0 &&
               c.after->samples.count == 0) {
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

static bool is_wanted(const comparison *all, const experiment *e, const result *r) {
    EACH (pattern, all->request.patterns)
        if (matches_case(*pattern, e->descriptor->name, r->test->id))
            return r->row;
    return r->row && all->request.patterns.count == 0;
}

/* A mistyped one would leave its cases unjudged. */
static void require_match(const result_folder *baseline, const char *pattern) {
    EACH (e, baseline->experiments)
        EACH (r, e->results)
            if (matches_case(pattern, e->descriptor->name, r->test->id))
                return;
    fail(STATUS_BAD_INPUT, "--only '%s' matches no case of %s; " PATTERN_HELP, pattern,
         baseline->path);
}

static void add_case(comparison *all, case_comparison c) {
    if (all->request.common_only && c.is_undescribed)
        all->left_out++;
    else
        PUSH(all->cases, c);
}

static void add_experiment(comparison *all, const references *stored, const experiment *old) {
    const experiment *e = find_experiment(all->folder, old->descriptor->name);
    bool lacks_cases = false;
    EACH (before, old->results) {
        if (!is_wanted(all, old, before))
            continue;
        add_case(all, compare_case(all, stored, old, before, e));
        lacks_cases |= e && !is_described(e, before);
    }
    if (lacks_cases)
        PUSH(all->descriptor_changes,
             textf("%s: %s", old->descriptor->name, how_descriptors_differ(old, e)));
}

static void add_new_cases(comparison *all, const experiment *e) {
    const experiment *old = find_experiment(all->baseline, e->descriptor->name);
    EACH (r, e->results) {
        if (!is_wanted(all, e, r) || (old && find_result(old, r->given)))
            continue;
        case_comparison c = blank(e, r, CASE_NEW);
        c.after = r;
        c.is_undescribed = !is_described(old, r);
        add_case(all, c);
    }
}

static void require_cases(const comparison *all) {
    const char *path = all->baseline->path;
    if (all->cases.count > 0)
        return;
    if (all->left_out > 0)
        fail(STATUS_BAD_INPUT, "%s and %s have no case in common", path, all->folder->path);
    fail(STATUS_BAD_INPUT, "the baseline %s has no finished case to compare with", path);
}

static bool has_few_calm_samples(const case_comparison *c) {
    return c->time_before.samples.count < LEAST_READINGS ||
           c->time_after.samples.count < LEAST_READINGS;
}

static void count_verdicts(comparison *all) {
    bool times_decide = false;
    EACH (each, all->cases) {
        if (each->verdict == CASE_SAME_NUMBERS)
            each->verdict = each->timing;
        if (each->verdict == CASE_INCONCLUSIVE && has_few_calm_samples(each))
            each->detail = "too few samples were calm (undisturbed); run both with more, as in "
                           "--set samples=9";
        all->counts[each->verdict]++;
        all->regressions += each->verdict <= CASE_SLOWER;
        times_decide |= each->timing != CASE_SAME_NUMBERS && each->timing != CASE_INCONCLUSIVE;
    }
    all->lacks_times = all->request.requires_times && !times_decide;
}

static int worst_case_first(const void *left, const void *right) {
    const case_comparison *a = left, *b = right;
    if (a->verdict != b->verdict)
        return a->verdict < b->verdict ? -1 : 1;
    double x = fmax(a->ratio.median, 0), y = fmax(b->ratio.median, 0);
    if (x != y)
        return x > y ? -1 : 1;
    int order = strcmp(a->experiment, b->experiment);
    return order != 0 ? order : strcmp(a->id, b->id);
}

comparison compare_results(const result_folder *baseline, const result_folder *folder,
                           const comparison_request *request) {
    if (baseline->lost.count > 0)
        fail(STATUS_BAD_INPUT, "the baseline %s has lost its experiment %s", baseline->path,
             baseline->lost.items[0]);
    EACH (pattern, request->patterns)
        require_match(baseline, *pattern);
    references stored = load_references();
    bool is_one_machine = same_hardware(baseline->manifest, folder->manifest);
    comparison c = {baseline, folder, *request,
                    .differences = environment_differences(baseline->manifest, folder->manifest),
                    .why_no_timing = request->ignores_times ? "--no-times is given"
                                     : is_one_machine       ? NULL
                                                      : "the manifests show different hardware"};
    EACH (old, baseline->experiments)
        add_experiment(&c, &stored, old);
    require_cases(&c);
    EACH (e, folder->experiments)
        add_new_cases(&c, e);
    judge_times(&c);
    judge_groups(&c);
    if (!request->ignores_times)
        judge_instructions(&c);
    count_verdicts(&c);
    SORT(c.cases, worst_case_first);
    if (!is_one_machine)
        compare_machines(&c);
    return c;
}
