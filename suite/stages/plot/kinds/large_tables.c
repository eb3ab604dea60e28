/* Each solver's time on the large problems, and whether parallel SDC beats the best serial one. */
#include "stages/plot/kinds/large.h"

#include <math.h>

static bool is_other_solver(const result *r) {
    return is_peer(r->given);
}

static bool is_serial(const result *r) {
    return !(value_of(r, "ranks") > 1);
}

static bool is_parallel_and_measured(const result *r) {
    return !is_serial(r) && is_measured(r);
}

static bool is_parallel_and_projected(const result *r) {
    return !is_serial(r) && !is_measured(r);
}

static const char *factor_text(double factor) {
    return isfinite(factor) && factor > 0 ? textf("%.2f", factor) : "";
}

static void add_times(const experiment *e, table *t, const result_list *size, double target) {
    arrival peer = first_arrival(size, target, is_other_solver);
    group_list scans = scans_of(size);
    EACH (scan, scans) {
        const result *first = scan->items[0];
        arrival own = arrival_at(scan, target);
        ADD_ROW(t, problem_title(e, first->given), textf("%.0f", unknowns_of(size)),
                short_number(target), solver_name(first),
                own.run ? short_number(own.seconds) : "not reached",
                factor_text(peer.seconds / own.seconds),
                own.run ? cell(own.run->row, "clock") : "");
    }
}

table *tabulate_large(const experiment *e) {
    table *t = new_table("problem,unknowns,error,solver,seconds,speed over the best peer,clock");
    group_list problems = problems_of(e);
    number_list targets = large_targets(e);
    EACH (problem, problems) {
        group_list sizes = sizes_of(problem);
        EACH (size, sizes)
            EACH (target, targets)
                add_times(e, t, size, *target);
    }
    return t;
}

/* The best parallel solver against the best serial one. */
typedef struct {
    arrival parallel, serial; /* at the largest size that both ran */
    double unknowns;          /* of that */
    double wins_from;         /* unknowns, at every size from there on; 0 if not at the largest */
} contest;

static contest contest_on(const result_list *problem, double target,
                          bool (*is_contender)(const result *)) {
    contest found = {0};
    group_list sizes = sizes_of(problem);
    EACH (size, sizes) {
        arrival parallel = first_arrival(size, target, is_contender);
        arrival serial = first_arrival(size, target, is_serial);
        if (!parallel.run || !serial.run)
            continue;
        double since = found.wins_from > 0 ? found.wins_from : unknowns_of(size);
        found = (contest){parallel, serial, unknowns_of(size),
                          parallel.seconds < serial.seconds ? since : 0};
    }
    return found;
}

static void add_contest(table *t, const char *problem, double target, contest c) {
    if (c.parallel.run)
        ADD_ROW(t, problem, short_number(target), cell(c.parallel.run->row, "clock"),
                c.wins_from > 0 ? textf("yes, from %.0f unknowns", c.wins_from) : "no",
                textf("%.0f", c.unknowns), solver_name(c.parallel.run), solver_name(c.serial.run),
                factor_text(c.serial.seconds / c.parallel.seconds));
}

table *tabulate_contests(const experiment *e) {
    table *t = new_table("problem,error,clock,parallel SDC wins,largest size,best parallel there,"
                         "best serial there,speedup");
    group_list problems = problems_of(e);
    number_list targets = large_targets(e);
    EACH (problem, problems) {
        const char *title = problem_title(e, problem->items[0]->given);
        EACH (target, targets) {
            add_contest(t, title, *target, contest_on(problem, *target, is_parallel_and_measured));
            add_contest(t, title, *target, contest_on(problem, *target, is_parallel_and_projected));
        }
    }
    return t;
}

/* A measurement decides if there is one. */
const char *large_finding(const experiment *e) {
    number_list targets = large_targets(e);
    double target = HUGE_VAL;
    EACH (each, targets)
        target = fmin(target, *each);
    buffer parts = {0};
    group_list problems = problems_of(e);
    EACH (problem, problems) {
        const char *title = problem_title(e, problem->items[0]->given);
        contest c = contest_on(problem, target, is_parallel_and_measured);
        if (!c.parallel.run &&
            !(c = contest_on(problem, target, is_parallel_and_projected)).parallel.run)
            continue;
        append_item(&parts, "; ",
                    textf("%s on %s %s %.0f unknowns (%s ranks, %s)",
                          c.wins_from > 0 ? "wins" : "loses", title,
                          c.wins_from > 0 ? "from" : "at",
                          c.wins_from > 0 ? c.wins_from : c.unknowns,
                          cell(c.parallel.run->row, "ranks"), cell(c.parallel.run->row, "clock")));
    }
    if (parts.length == 0)
        return NULL;
    return textf("Against the best serial solver to an error of %s, parallel SDC %s.%s",
                 short_number(target), contents(&parts),
                 sundials_caveat(e) ? textf(" This is with %s.", sundials_caveat(e)) : "");
}
