#include "stages/check/references.h"

#include "support/files.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const char *problem_key(const row *r) {
    return key_of(r, "problem params", "");
}

static const char *run_key(const row *r) {
    return key_of(r, "problem method preconditioner stop", "nodes dt e_tol k_max");
}

static const char *step_key(const row *r, bool last_step) {
    return textf("%s%d", key_of(r, "problem method preconditioner", "nodes dt"), last_step);
}

static const char *problem_name(const row *r) {
    return normal_name(cell(r, "problem"));
}

static const char *problem_and_size(const row *r) {
    return textf("%s side=%s", problem_name(r), cell(r, "side"));
}

static const char *stored_step_key(const row *r) {
    return step_key(r, number_in(r, "step") > 1);
}

static map index_rows(const char *name, const char *(*key)(const row *)) {
    map index = {0};
    const table *t = reference_data(name);
    EACH (r, t->rows)
        map_put(&index, key(r), r);
    return index;
}

/* The map holds a list of rows for each key. */
static void group_rows(map *groups, const table *t, const char *(*key)(const row *)) {
    EACH (r, t->rows) {
        const char *own_key = key(r);
        row_list *group = map_get(groups, own_key);
        if (!group)
            map_put(groups, own_key, group = NEW(row_list, 1));
        PUSH(*group, r);
    }
}

void add_answers(references *all, const table *answers) {
    group_rows(&all->answers, answers, question_key);
}

references load_references(void) {
    references all = {.problems = index_rows("problems.csv", problem_key),
                      .runs = index_rows("pysdc-runs.csv", run_key),
                      .authors_runs = index_rows("authors-runs.csv", run_key),
                      .error_measures = index_rows("error-measures.csv", problem_name)};
    group_rows(&all.sweeps, reference_data("pysdc-sweeps.csv"), stored_step_key);
    group_rows(&all.end_values, reference_data("end-values.csv"), problem_name);
    group_rows(&all.end_values, reference_data("test-set.csv"), problem_name);
    group_rows(&all.end_values, reference_data("large.csv"), problem_and_size);
    text_list files = list_folder(data_file("reference-data/generated"));
    EACH (file, files)
        if (ends_with(*file, ".csv"))
            add_answers(&all, reference_data(path_in("generated", *file)));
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
    if (!uses_authors_solver(r))
        return 0;
    return growth * number_in(r, "newton_tol") *
           (same_name(cell(r, "method"), "si-sdc") ? number_in(r, "dt") : 1);
}

/* The generator follows the authors' rule on Andrews' mechanism. For FULL it has the collocation
 * solution. Each step may miss that by e_tol, and by the round-off of the state that it starts
 * from, which FULL does not damp as sweeps do. The linear problems start from values up to 2. */
static double allowance_for(const question *q, const row *r) {
    if (same_name(q->of.preconditioner, "FULL"))
        return ceil(q->of.t_end / q->of.dt) * (q->of.e_tol + 2 * DBL_EPSILON);
    /* What each step leaves adds up for as long as the slowest mode takes to decay. */
    return q->of.authors_tolerance > 0 ? 0 : left_unsolved(r) / -expm1(-4 * M_PI * M_PI * q->of.dt);
}

/* A step that the generator could not complete, or has no sweeps for, is empty in every answer. */
static bool has_needed_step(const question *q, const generated_reference *answer) {
    if (answer->status != EXPECT_OK || same_name(q->of.preconditioner, "FULL"))
        return true;
    return (!q->needs_first_step || answer->first_step.errors.count > 0) &&
           (!q->needs_last_step || answer->last_step.errors.count > 0);
}

static void find_generated(const references *all, const experiment *e, const result *r,
                           case_reference *found) {
    question q = question_for(e->descriptor, r->given, r->row);
    if ((found->refusal = q.refusal))
        return;
    const row_list *answers = map_get(&all->answers, q.key);
    found->allowance = allowance_for(&q, r->row);
    found->lacks_generated = true;
    for (size_t i = 0; answers && i < answers->count && found->lacks_generated; i++) {
        generated_reference *answer = NEW(generated_reference, 1);
        *answer = reference_in(answers->items[i]);
        found->generated = answer;
        found->lacks_generated = !has_needed_step(&q, answer);
    }
}

static void find_pysdc(const references *all, const experiment *e, const result *r,
                       case_reference *found) {
    static const double negligible = 4e-12; /* pySDC's tolerances cover less */
    found->unsolved = left_unsolved(r->row) > negligible ? left_unsolved(r->row) : 0;
    found->ends_early = found->unsolved > value_of(r, "e_tol");
    found->lags = uses_authors_solver(r->row);
    found->problem = map_get(&all->problems, problem_key(r->row));
    if (!found->problem || !is_the_papers_algorithm(r->row) || r->given->node_family != SDC_RADAU ||
        !agree_in(r->row, found->problem, "t_end"))
        return;
    found->same_error =
        same_name(cell(found->problem, "same_error"), "true") && !is_scored_at_nodes(e, r);
    found->run = map_get(&all->runs, run_key(r->row));
    if (found->lags && map_get(&all->authors_runs, run_key(r->row))) {
        found->run = map_get(&all->authors_runs, run_key(r->row));
        return;
    }
    if (found->same_error && same_name(cell(r->row, "stop"), "increment") &&
        agree_in(r->row, found->problem, "e_tol k_max") && times_one_step(e->descriptor->kind)) {
        const row_list *sweeps = map_get(&all->sweeps, step_key(r->row, e->descriptor->last_step));
        found->sweeps = sweeps ? *sweeps : found->sweeps;
    }
}

case_reference reference_for(const references *all, const experiment *e, const result *r) {
    case_reference found = {0};
    if (r->row && !is_code_file(r->given->problem)) {
        find_generated(all, e, r, &found);
        if (!is_runge_kutta(r->given))
            find_pysdc(all, e, r, &found);
    }
    return found;
}
