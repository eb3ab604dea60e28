/* Each solver's time to reach given errors, from a scan of its tolerance or step size. */
#include "stages/plot/kinds/scans.h"

#include <math.h>

enum { CONFIRMATIONS = 2 };

/* A lucky cancellation must not win, so the next tighter settings have to reach the error too, as
 * far as there are any. */
static const result *fastest_to(const result_list *scan, double target, const result *best) {
    for (size_t i = 0; i < scan->count; i++) {
        bool counts = calm_seconds(scan->items[i]).median > 0;
        for (size_t k = 0; k <= CONFIRMATIONS && i + k < scan->count; k++)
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

static bool ends_its_scan(const group_list *scans, const result *r) {
    EACH (scan, *scans)
        if (LAST(*scan) == r)
            return true;
    return false;
}

static void add_scan(panel *p, const group_list *scans, const result_list *scan) {
    const settings *solver = scan->items[0]->given;
    curve_look named =
        look_of(scans, scan, SCAN | ONLY(SET_PARAMS) | ONLY(SET_CONTROL) | ONLY(SET_SUPPRESS_Z));
    const char *name = named.name;
    style look = named.style;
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
            add_scan(p, &scans, scan);
    }
    PUSH(f->notes, "A point for each tolerance or step size, and a curve for each kind of error "
                   "control. Set-up "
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
        buffer note = {0};
        if (caveat)
            append(&note, caveat);
        if (ends_its_scan(&scans, best))
            append_item(&note, "; ", "no tighter setting confirms it");
        ADD_ROW(t, problem_title(e, solver), short_number(target), method_name(solver),
                !best                        ? "not reached"
                : is_adaptive_row(best->row) ? short_value(best, "rtol")
                                             : "-",
                short_value(best, "error"), short_number(seconds), short_number(seconds / sdc),
                best ? cell(best->row, "clock") : "", contents(&note), short_value(best, "dt"));
    }
}

table *tabulate_peers(const experiment *e) {
    static const double usual[] = {1e-6, 1e-8, 1e-10};
    number_list targets = targets_or(e->descriptor, usual, COUNT_OF(usual));
    table *t = new_table("problem,target,solver,rtol,error,seconds,time over SDC's,clock,note,dt");
    group_list problems = problems_of(e);
    EACH (results, problems)
        EACH (target, targets)
            add_target(e, t, results, *target);
    return t;
}
