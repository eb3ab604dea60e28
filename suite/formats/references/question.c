#include "formats/references/question.h"

#include "formats/descriptor/coefficients.h"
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
    if (!parse_number(parameter_in(used, "stiffness"), &problem.stiffness))
        problem.stiffness = 0;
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

static const char *const start_names[] = {"slope", "zero", "copy", "euler", NULL};

static generator_start start_in(const row *used) {
    int named = find_name(cell(used, "start"), start_names);
    return named >= 0 ? (generator_start)named
           : has_text(used, "method", "si-sdc") || has_text(used, "method", "fi-sdc") ? FROM_ZERO
                                                                                      : FROM_SLOPE;
}

/* Numbers that no formula gives are the generator's input. It checks those of MIN-SR-S. */
static void add_coefficients(generator_case *c, settings scheme) {
    size_t M = (size_t)scheme.nodes;
    if (scheme.preconditioner == SDC_MIN_SR_FLEX || scheme.preconditioner == SDC_MIN_SR_S) {
        scheme.preconditioner = SDC_MIN_SR_S;
        const double *matrix = coefficients_of(&scheme).q_deltas;
        double *diagonal = NEW(double, M);
        for (size_t m = 0; m < M; m++)
            diagonal[m] = matrix[m * (M + 1)];
        c->min_sr_s = diagonal;
    } else if (is_runge_kutta(&scheme)) {
        coefficients all = coefficients_of(&scheme);
        double *table_rows = memcpy(NEW(double, (M + 2) * M), all.q, M * M * sizeof(double));
        memcpy(table_rows + M * M, all.weights, M * sizeof(double));
        memcpy(table_rows + M * M + M, all.c, M * sizeof(double));
        c->matrices = table_rows;
        c->matrix_count = 1;
    } else if (scheme.preconditioner >= SDC_CUSTOM) {
        coefficients all = coefficients_of(&scheme);
        c->matrices = all.q_deltas;
        c->matrix_count = (int)all.count;
    }
}

/* The fast mode may have chosen the nodes and the preconditioner. */
static settings scheme_in(const settings *given, const row *used) {
    settings scheme = *given;
    bool is_fixed = scheme_file_path(given) || is_runge_kutta(given);
    double nodes = number_in(used, "nodes"), k_max = number_in(used, "k_max"),
           dt = number_in(used, "dt");
    if (!is_fixed)
        scheme.preconditioner =
            find_name(cell(used, "preconditioner"), setting_table[SET_PRECONDITIONER].names);
    if (!(nodes >= 1 && nodes <= GENERATOR_MAX_NODES && k_max >= 1 &&
          k_max <= setting_table[SET_K_MAX].most && dt > 0 &&
          number_in(used, "t_end") / dt <= MAX_STEPS &&
          (is_fixed ? nodes == given->nodes
                    : scheme.preconditioner >= 0 && scheme.preconditioner != SDC_CUSTOM) &&
          (nodes >= 2 || given->node_family != SDC_LOBATTO)))
        fail(STATUS_BAD_INPUT, "%s:%zu: no run has this preconditioner, nodes, dt, t_end and k_max",
             used->owner->path, used->line);
    scheme.nodes = (int)nodes;
    return scheme;
}

static generator_case case_for(const descriptor *d, const settings *given, const row *used) {
    settings scheme = scheme_in(given, used);
    bool follows_authors =
        has_text(used, "problem", "andrews") && has_text(used, "node_solver", "authors");
    int stop = find_name(cell(used, "stop"), setting_table[SET_STOP].names);
    generator_case c = {
        .problem = problem_in(given, used),
        .method = is_sdc(given) ? (generator_method)given->method : RUNGE_KUTTA,
        .family = (generator_family)given->node_family,
        .start = start_in(used),
        .preconditioner =
            is_sdc(given) ? setting_table[SET_PRECONDITIONER].names[scheme.preconditioner] : "",
        .nodes = scheme.nodes,
        .k_max = (int)number_in(used, "k_max"),
        .dt = number_in(used, "dt"),
        .t_end = number_in(used, "t_end"),
        .e_tol = number_in(used, "e_tol"),
        .stop = stop > 0 ? (generator_stop)stop : ON_INCREMENT,
        .authors_tolerance = follows_authors ? number_in(used, "newton_tol") : 0,
        .measures_amplification = d->kind->amplification};
    add_coefficients(&c, scheme);
    return c;
}

/* Nodes other than Radau's are named with the method, so that older tables have all columns. */
static const char *method_of(const settings *given) {
    if (given->method == METHOD_TABLE)
        return "runge-kutta";
    return textf("%s%s%s", setting_text(given, SET_METHOD), given->node_family ? "-" : "",
                 given->node_family ? setting_text(given, SET_NODE_FAMILY) : "");
}

/* A user's matrices go by their hash, since a file may change and keep its name. The padding of the
 * synthetic problem changes no value. */
static const row *row_for(const generator_case *c, const settings *given, const row *used) {
    table *t = new_table(QUESTION_COLUMNS);
    ADD_ROW(t, c->problem.name,
            same_name(c->problem.name, "synthetic") ? textf("size=%zu", c->problem.size)
                                                    : normal_name(cell(used, "params")),
            method_of(given),
            scheme_file_path(given)
                ? textf("matrices-%016" PRIx64, hash_of(given->q_delta, matrix_bytes(given)))
                : c->preconditioner,
            exact_number(c->nodes), exact_number(c->dt), exact_number(c->t_end),
            setting_table[SET_STOP].names[c->stop], exact_number(c->e_tol), exact_number(c->k_max),
            start_names[c->start],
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
