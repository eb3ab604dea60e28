#include "stages/check/references.h"

#include "support/files.h"

#include <math.h>
#include <string.h>

/* Twelve digits, so that a key survives a spreadsheet. */
static const char *key_of(const row *r, const char *texts, const char *numbers) {
    buffer key = {0};
    text_list text_columns = split(texts, ' '), number_columns = split(numbers, ' ');
    EACH (column, text_columns)
        appendf(&key, "%s|", normal_name(cell(r, *column)));
    EACH (column, number_columns)
        appendf(&key, "%.12g|", number_in(r, *column));
    return contents(&key);
}

static const char *problem_key(const row *r) {
    return key_of(r, "problem params", "");
}

static const char *run_key(const row *r) {
    return key_of(r, "problem method preconditioner stop", "nodes dt e_tol k_max");
}

static const char *step_key(const row *r, bool last_step) {
    return textf("%s%d", key_of(r, "problem method preconditioner", "nodes dt"), last_step);
}

static const table *stored(const char *name) {
    return read_table(data_file(path_in("reference-data", name)));
}

static map index_rows(const char *name, const char *(*key)(const row *)) {
    map index = {0};
    const table *t = stored(name);
    EACH (r, t->rows)
        map_put(&index, key(r), r);
    return index;
}

references load_references(void) {
    references all = {.problems = index_rows("problems.csv", problem_key),
                      .runs = index_rows("pysdc-runs.csv", run_key),
                      .authors_runs = index_rows("authors-runs.csv", run_key),
                      .states = index_rows("final-states.csv", run_key)};
    const table *sweeps = stored("pysdc-sweeps.csv");
    EACH (r, sweeps->rows) {
        const char *key = step_key(r, number_in(r, "step") > 1);
        row_list *of_step = map_get(&all.sweeps, key);
        if (!of_step)
            map_put(&all.sweeps, key, of_step = NEW(row_list, 1));
        PUSH(*of_step, r);
    }
    return all;
}

static bool is_the_papers_algorithm(const row *r) {
    const char *start = cell(r, "start");
    const char *own_start = same_name(cell(r, "method"), "si-sdc") ? "zero" : "slope";
    return !is_adaptive_row(r) && same_name(cell(r, "inexact"), "false") &&
           (same_name(start, "default") || same_name(start, own_start));
}

static bool agree_in(const row *a, const row *b, const char *numbers) {
    return strcmp(key_of(a, "", numbers), key_of(b, "", numbers)) == 0;
}

static bool uses_authors_solver(const row *r) {
    return same_name(cell(r, "node_solver"), "authors");
}

/* The references' node solves converge. The authors' stop at a residual, which for SDC-C is an
 * error in y, and for SI-SDC in the slope. */
static double left_unsolved(const row *r) {
    static const double growth = 4; /* the quadrature weighs a node's error by up to q / d */
    static const double negligible = 1e-12; /* the references' own tolerances cover less */
    if (!uses_authors_solver(r))
        return 0;
    double left = number_in(r, "newton_tol") *
                  (same_name(cell(r, "method"), "si-sdc") ? number_in(r, "dt") : 1);
    return left > negligible ? growth * left : 0;
}

case_reference reference_for(const references *all, const experiment *e, const result *r) {
    case_reference found = {0};
    if (!r->row || is_shared_object(r->given->problem))
        return found;
    found.unsolved = left_unsolved(r->row);
    found.ends_early = found.unsolved > value_of(r, "e_tol");
    found.lags = uses_authors_solver(r->row);
    found.problem = map_get(&all->problems, problem_key(r->row));
    if (!found.problem || !is_the_papers_algorithm(r->row) ||
        !agree_in(r->row, found.problem, "t_end"))
        return found;
    found.same_error = same_name(cell(found.problem, "same_error"), "true");
    found.run = map_get(&all->runs, run_key(r->row));
    found.state = map_get(&all->states, run_key(r->row));
    if (found.lags && map_get(&all->authors_runs, run_key(r->row))) {
        found.run = map_get(&all->authors_runs, run_key(r->row));
        found.state = NULL;
        return found;
    }
    if (found.same_error && same_name(cell(r->row, "stop"), "increment") &&
        agree_in(r->row, found.problem, "e_tol k_max") && times_one_step(e->descriptor->kind)) {
        const row_list *sweeps = map_get(&all->sweeps, step_key(r->row, e->descriptor->last_step));
        found.sweeps = sweeps ? *sweeps : found.sweeps;
    }
    return found;
}

double state_scale(const case_reference *reference, size_t index, double value) {
    text_list scales =
        split(reference->problem ? cell(reference->problem, "state_scales") : "", ' ');
    double scale;
    if (scales.count > 0 &&
        parse_number(index < scales.count ? scales.items[index] : LAST(scales), &scale))
        return scale;
    return fmax(1, fabs(value));
}
