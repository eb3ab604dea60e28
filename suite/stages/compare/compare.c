#include "stages/compare/compare.h"

#include "formats/results/analysis.h"
#include "formats/results/readings.h"

#include <math.h>
#include <string.h>

static double speedup_of(const experiment *e, const result *r) {
    return value_of(r, "ranks") > 1 ? speedup_over(baseline_of(e, r, 0), r).timed.median : NAN;
}

static case_comparison blank(const experiment *e, const result *r, case_verdict verdict) {
    case_comparison c = {new_judgement(e->descriptor->name, r->test->id),
                         .timing = CASE_SAME_NUMBERS,
                         .ratio = {NAN, NAN, NAN, NAN},
                         .calibrated_ratio = NAN,
                         .p_value = NAN,
                         .instruction_ratio = NAN,
                         .speedup_before = NAN,
                         .speedup_after = NAN};
    c.judged.verdict = verdict;
    return c;
}

static bool is_described(const experiment *e, const result *r) {
    return e && map_get(&e->by_key, r->test->key);
}

static case_comparison as_missing(const comparison *all, case_comparison c, const experiment *e) {
    c.is_undescribed = !is_described(e, c.before);
    c.judged.detail = !e                 ? "the experiment was not run"
                      : c.is_undescribed ? "the descriptors differ"
                                         : "no row with these settings";
    EACH (name, all->folder->lost)
        c.is_undescribed &= strcmp(*name, c.judged.experiment) != 0;
    return c;
}

static case_comparison compare_case(const comparison *all, const references *stored,
                                    const experiment *baseline, const result *before,
                                    const experiment *e) {
    case_comparison c = blank(baseline, before, CASE_MISSING);
    c.before = before;
    if (!e || !(c.after = find_result(e, before->given)))
        return as_missing(all, c, e);
    case_reference reference = reference_for(stored, baseline, before);
    judgement *j = &c.judged;
    j->verdict = verdict_on_numbers(&reference, before, c.after, &j->detail);
    if (!is_ok(before) || !is_ok(c.after))
        return c;
    if (!all->request.ignores_times && before->samples.count > 0 && c.after->samples.count == 0) {
        j->verdict = CASE_MISSING;
        j->detail = "no timing samples";
    }
    double error = value_of(j->verdict == CASE_CHANGED ? c.after : before, "error");
    j->errors = compare_errors(value_of(before, "error"), error, before->given->rtol);
    c.speedup_before = speedup_of(baseline, before);
    c.speedup_after = speedup_of(e, c.after);
    return c;
}

static bool is_wanted(comparison *all, const experiment *e, const result *r) {
    return is_chosen(&all->request.filter, e->descriptor->name, r->test->id) && r->row;
}

static void add_case(comparison *all, case_comparison c) {
    if (all->request.common_only && c.is_undescribed)
        all->left_out++;
    else
        PUSH(all->cases, c);
}

static void add_experiment(comparison *all, const references *stored, const experiment *old) {
    const experiment *e = find_experiment(all->folder, old->descriptor->name);
    kernel_times kernels_before = kernels_of(old), kernels_after = kernels_of(e ? e : old);
    bool lacks_cases = false;
    EACH (before, old->results) {
        if (!is_wanted(all, old, before))
            continue;
        case_comparison c = compare_case(all, stored, old, before, e);
        judge_time(all, &c, &kernels_before, &kernels_after);
        add_case(all, c);
        lacks_cases |= e && !is_described(e, before);
    }
    if (lacks_cases)
        PUSH(all->descriptor_changes,
             textf("%s: %s", old->descriptor->name, how_descriptors_differ(old, e)));
}

static void add_new_cases(comparison *all, const experiment *e) {
    const experiment *old = find_experiment(all->baseline, e->descriptor->name);
    kernel_times kernels = kernels_of(e);
    EACH (r, e->results) {
        if (!is_wanted(all, e, r) || (old && find_result(old, r->given)))
            continue;
        case_comparison c = blank(e, r, CASE_NEW);
        c.after = r;
        judge_time(all, &c, &kernels, &kernels);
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

static void settle_verdicts(comparison *all) {
    bool times_decide = false;
    EACH (c, all->cases) {
        if (c->judged.verdict == CASE_SAME_NUMBERS)
            c->judged.verdict = c->timing;
        if (c->judged.verdict == CASE_INCONCLUSIVE &&
            (c->time_before.samples.count < LEAST_READINGS ||
             c->time_after.samples.count < LEAST_READINGS))
            c->judged.detail = "too few samples were calm (undisturbed)";
        times_decide |= c->timing != CASE_SAME_NUMBERS && c->timing != CASE_INCONCLUSIVE;
    }
    all->lacks_times = all->request.requires_times && !times_decide;
    SORT(all->cases, worst_first);
    SORT(all->groups, worst_first);
    EACH (c, all->cases)
        PUSH(all->judgements, &c->judged);
    EACH (g, all->groups)
        PUSH(all->judgements, g);
}

/* Whoever names a threshold for other hardware means to hold it to that. */
static const char *why_no_timing(const comparison_request *request, bool is_one_machine) {
    if (request->ignores_times)
        return "--no-times is given";
    return is_one_machine || request->takes_raw_times || request->has_own_threshold
               ? NULL
               : "the manifests show different hardware";
}

comparison compare_results(const result_folder *baseline, const result_folder *folder,
                           const comparison_request *request) {
    if (baseline->lost.count > 0)
        fail(STATUS_BAD_INPUT, "the baseline %s has lost its experiment %s", baseline->path,
             baseline->lost.items[0]);
    references stored = load_references();
    bool is_one_machine = same_hardware(baseline->manifest, folder->manifest);
    comparison c = {baseline, folder, *request,
                    .differences = environment_differences(baseline->manifest, folder->manifest),
                    .why_no_timing = why_no_timing(request, is_one_machine)};
    c.request.takes_raw_times |= !is_one_machine;
    c.request.common_only |= is_quick_run(baseline->manifest) != is_quick_run(folder->manifest);
    EACH (old, baseline->experiments)
        add_experiment(&c, &stored, old);
    require_matches(&c.request.filter, textf("case of %s", baseline->path));
    require_cases(&c);
    EACH (e, folder->experiments)
        add_new_cases(&c, e);
    judge_groups(&c);
    if (!request->ignores_times)
        judge_instructions(&c);
    settle_verdicts(&c);
    if (!is_one_machine)
        compare_machines(&c);
    return c;
}
