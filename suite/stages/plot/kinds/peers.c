/* Each solver's time to reach given errors, from a scan of its tolerance. */
#include "stages/plot/kinds/scans.h"

#include <math.h>

enum { CONFIRMATIONS = 2 };

/* A lucky cancellation must not win, so the next tighter settings have to reach the error too. */
static const result *fastest_to(const result_list *scan, double target, const result *best) {
    for (size_t i = 0; i + CONFIRMATIONS < scan->count; i++) {
        bool counts = calm_seconds(scan->items[i]).median > 0;
        for (size_t k = 0; k <= CONFIRMATIONS; k++)
            counts = counts && is_ok(scan->items[i + k]) &&
                     value_of(scan->items[i + k], "error") <= target;
        if (counts && !(calm_seconds(scan->items[i]).median >= calm_seconds(best).median))
            best = scan->items[i];
    }
    return best;
}

static const result *best_of_method(const group_list *scans, const settings *method,
                                    double target) {
    const result *best = NULL;
    EACH (scan, *scans)
        if (same_method(scan->items[0]->given, method))
            best = fastest_to(scan, target, best);
    return best;
}

static void add_scan(panel *p, const result_list *scan) {
    const settings *solver = scan->items[0]->given;
    const char *name = scheme_name(solver);
    style look = style_of_scheme(solver);
    if (solver->control) {
        name = textf("%s, control at step ends", name);
        look.marker = PENTAGON;
    }
    if (solver->suppress_z) {
        name = textf("%s, not of z", solver->control ? name : textf("%s, control of y", name));
        look.shape = SHAPE_DOTTED;
    }
    add_scan_points(p, add_series(p, name, look), scan);
}

void draw_peers(const experiment *e, figure *f) {
    group_list problems = problems_of(e);
    f->panel_height = 2.3;
    EACH (results, problems) {
        panel *p = add_panel(f, problem_title(e, results->items[0]->given), run_time_axis,
                             error_axis_of(results->items[0]));
        group_list scans = scans_of(results);
        EACH (scan, scans)
            add_scan(p, scan);
    }
    PUSH(f->notes, "A point for each tolerance, and a curve for each kind of error control. Set-up "
                   "is excluded for all solvers.");
    if (sundials_caveat(e))
        PUSH(f->notes,
             "IDA is as Debian builds it, without optimisation, which costs it 3 to 7 times.");
}

static void add_target(const experiment *e, table *t, const result_list *results, double target) {
    group_list scans = scans_of(results), methods = group_by(results, ONLY(SET_METHOD));
    double sdc = fmin(
        calm_seconds(best_of_method(&scans, &(settings){.method = METHOD_SDC_C}, target)).median,
        calm_seconds(best_of_method(&scans, &(settings){.method = METHOD_SI_SDC}, target)).median);
    EACH (method, methods) {
        const settings *solver = method->items[0]->given;
        const result *best = best_of_method(&scans, solver, target);
        double seconds = calm_seconds(best).median;
        const char *caveat = solver->method == METHOD_IDA || solver->method == METHOD_CVODE
                                 ? sundials_caveat(e)
                                 : NULL;
        ADD_ROW(t, problem_title(e, solver), short_number(target), method_name(solver),
                best ? short_value(best, "rtol") : "not reached", short_value(best, "error"),
                short_number(seconds), short_number(seconds / sdc),
                best ? cell(best->row, "clock") : "", caveat ? caveat : "");
    }
}

table *tabulate_peers(const experiment *e) {
    static const double usual[] = {1e-6, 1e-8, 1e-10};
    number_list targets = targets_or(e->descriptor, usual, COUNT_OF(usual));
    table *t = new_table("problem,target,solver,rtol,error,seconds,time over SDC's,clock,note");
    group_list problems = problems_of(e);
    EACH (results, problems)
        EACH (target, targets)
            add_target(e, t, results, *target);
    return t;
}
