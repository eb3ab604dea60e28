#include "formats/references/question.h"

#include "formats/results/results.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* With a Jacobian from differences, FULL takes a few sweeps to reach round-off. */
enum { SWEEPS_OF_FULL = 4 };

const char *key_of(const row *r, const char *texts, const char *numbers) {
    buffer key = {0};
    text_list text_columns = split(texts, ' '), number_columns = split(numbers, ' ');
    EACH (column, text_columns)
        appendf(&key, "%s|", normal_name(cell(r, *column)));
    EACH (column, number_columns)
        appendf(&key, "%.12g|", number_in(r, *column));
    return contents(&key);
}

const char *question_key(const row *r) {
    return key_of(r, "problem params method preconditioner stop start node_solver perturbed",
                  "nodes dt t_end e_tol k_max");
}

static bool has_text(const row *r, const char *column, const char *text) {
    return same_name(cell(r, column), text);
}

static const char *parameter_in(const row *used, const char *key) {
    const char *value = parameter_value(&(settings){.params = cell(used, "params")}, key);
    return value ? value : "";
}

generator_problem problem_in(const settings *given, const row *used) {
    static const char *const sizes[] = {"size", "modes", "nx"};
    if (is_code_file(given->problem))
        return (generator_problem){0};
    generator_problem problem = {.name = normal_name(cell(used, "problem")),
                                 .stores_modes = same_name(parameter_in(used, "state"), "fourier"),
                                 .published =
                                     same_name(parameter_in(used, "reference"), "published")};
    double size;
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        if (parse_number(parameter_in(used, sizes[i]), &size) && size >= 1 && size <= MAX_STEPS)
            problem.size = (size_t)size;
    return problem;
}

static const char *refusal_of(const descriptor *d, const generator_problem *problem,
                              const row *used) {
    if (!problem->name || !generator_reaches(problem->name, 0))
        return "the generator does not have this problem";
    if (is_adaptive_row(used))
        return "the generator takes fixed steps only";
    if (!(number_in(used, "t_end") > 0) ||
        !generator_reaches(problem->name, number_in(used, "t_end")))
        return "the generator does not have the solution at this t_end";
    if (has_text(used, "inexact", "true") || has_text(used, "start", "extrapolate"))
        return "the generator has neither inexact node solves nor the extrapolated start";
    bool is_linear =
        !same_name(problem->name, "andrews") && !same_name(problem->name, "reaction-diffusion");
    if (has_text(used, "preconditioner", "FULL") &&
        !(is_linear && number_in(used, "k_max") >= SWEEPS_OF_FULL))
        return "the generator has FULL only where it reaches the collocation solution of a linear "
               "problem";
    if (d->kind->amplification && problem->stores_modes)
        return "the generator perturbs grid values, and not Fourier modes";
    return NULL;
}

static generator_case case_for(const descriptor *d, const settings *given, const row *used) {
    bool semi_integrating = has_text(used, "method", "si-sdc");
    bool follows_authors =
        has_text(used, "problem", "andrews") && has_text(used, "node_solver", "authors");
    bool is_custom = given->preconditioner == SDC_CUSTOM;
    int built_in = find_name(cell(used, "preconditioner"), setting_table[SET_PRECONDITIONER].names);
    double nodes = number_in(used, "nodes"), k_max = number_in(used, "k_max"),
           dt = number_in(used, "dt");
    if (!(nodes >= 1 && nodes <= GENERATOR_MAX_NODES && k_max >= 1 &&
          k_max <= setting_table[SET_K_MAX].most && dt > 0 &&
          number_in(used, "t_end") / dt <= MAX_STEPS &&
          (is_custom ? nodes == given->nodes : built_in >= 0)))
        fail(STATUS_BAD_INPUT, "%s:%zu: no run has this preconditioner, nodes, dt, t_end and k_max",
             used->owner->path, used->line);
    return (generator_case){
        .problem = problem_in(given, used),
        .semi_integrating = semi_integrating,
        .starts_from_zero =
            has_text(used, "start", "default") ? semi_integrating : has_text(used, "start", "zero"),
        .preconditioner = is_custom ? "" : setting_table[SET_PRECONDITIONER].names[built_in],
        .matrices = is_custom ? given->q_delta : NULL,
        .matrix_count = given->q_delta_count,
        .nodes = (int)nodes,
        .k_max = (int)k_max,
        .dt = dt,
        .t_end = number_in(used, "t_end"),
        .e_tol = number_in(used, "e_tol"),
        .stops_on_error = has_text(used, "stop", "error"),
        .authors_tolerance = follows_authors ? number_in(used, "newton_tol") : 0,
        .measures_amplification = d->kind->amplification};
}

/* A user's matrices go by their hash, since a file may change and keep its name. The padding of the
 * synthetic problem changes no value. */
static const row *row_for(const generator_case *c, const settings *given, const row *used) {
    table *t = new_table(QUESTION_COLUMNS);
    ADD_ROW(t, c->problem.name,
            same_name(c->problem.name, "synthetic") ? textf("size=%zu", c->problem.size)
                                                    : normal_name(cell(used, "params")),
            c->semi_integrating ? "si-sdc" : "sdc-c",
            c->matrices ? textf("matrices-%016" PRIx64, hash_of(c->matrices, matrix_bytes(given)))
                        : c->preconditioner,
            exact_number(c->nodes), exact_number(c->dt), exact_number(c->t_end),
            c->stops_on_error ? "error" : "increment", exact_number(c->e_tol),
            exact_number(c->k_max), c->starts_from_zero ? "zero" : "slope",
            c->authors_tolerance > 0 ? textf("authors-%.12g", c->authors_tolerance) : "converged",
            c->measures_amplification ? "true" : "false");
    return t->rows.items;
}

question question_for(const descriptor *d, const settings *given, const row *used) {
    generator_problem problem = problem_in(given, used);
    question q = {.refusal = refusal_of(d, &problem, used)};
    if (q.refusal)
        return q;
    q.of = case_for(d, given, used);
    const row *described = row_for(&q.of, given, used);
    q.cells = described->cells;
    q.key = question_key(described);
    q.needs_first_step = times_one_step(d->kind) && !d->last_step;
    q.needs_last_step = times_one_step(d->kind) && d->last_step;
    return q;
}
