#include "stages/plot/kinds/scans.h"

#include <stdlib.h>
#include <string.h>

static int loosest_first(const void *a, const void *b) {
    const settings *x = (*(const result *const *)a)->given, *y = (*(const result *const *)b)->given;
    if (x->rtol != y->rtol)
        return x->rtol < y->rtol ? 1 : -1;
    if (x->atol != y->atol)
        return x->atol < y->atol ? 1 : -1;
    return (x->dt < y->dt) - (x->dt > y->dt);
}

group_list problems_of(const experiment *e) {
    result_list present = present_results(e);
    return group_ignoring(&present, PROBLEM, e->descriptor->along);
}

const char *problem_title(const experiment *e, const settings *s) {
    return settings_label(
        s, parameter_value(s, e->descriptor->along) ? PROBLEM - ONLY(SET_PARAMS) : PROBLEM, ", ");
}

group_list scans_of(const result_list *results) {
    result_list distinct = without_repeats(results);
    group_list scans = group_by(&distinct, ALL_SETTINGS & ~SCAN);
    EACH (scan, scans)
        qsort(scan->items, scan->count, sizeof(const result *), loosest_first);
    return scans;
}

const char *sundials_caveat(const experiment *e) {
    return strstr(manifest_text(e->manifest, "ida"), "Debian")
               ? "Debian's SUNDIALS: unoptimised, which costs it 3 to 7 times"
               : NULL;
}

number_list targets_or(const descriptor *d, const double *usual, size_t count) {
    number_list targets = {0};
    for (size_t i = 0; i < count; i++)
        PUSH(targets, usual[i]);
    return d->targets.count > 0 ? d->targets : targets;
}

void add_scan_points(const panel *p, series *s, const result_list *scan) {
    EACH (r, *scan)
        add_point(p, s,
                  (point){calm_seconds(*r), exactly(value_of(*r, "error")),
                          .projected = !is_measured(*r)});
}
