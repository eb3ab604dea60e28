#include "formats/descriptor/coefficients.h"

#include <math.h>
#include <string.h>

static const sdc_butcher_table *butcher_table_of(const settings *s) {
    if (s->method != METHOD_TABLE)
        return is_runge_kutta(s)
                   ? sdc_butcher_table_of((sdc_runge_kutta)(s->method - METHOD_SDIRK2))
                   : NULL;
    size_t M = (size_t)s->nodes;
    sdc_butcher_table *own = NEW(sdc_butcher_table, 1);
    *own = (sdc_butcher_table){s->nodes, s->q_delta, s->q_delta + M * M, s->q_delta + M * M + M};
    return own;
}

sdc_options scheme_options(const settings *s) {
    sdc_options options = sdc_default_options();
    options.preconditioner = (sdc_preconditioner)s->preconditioner;
    if (s->preconditioner == SDC_CUSTOM) {
        options.q_delta = s->q_delta;
        options.q_delta_count = s->q_delta_count;
    }
    options.node_family = (sdc_node_family)s->node_family;
    options.nodes = s->nodes;
    options.butcher_table = butcher_table_of(s);
    return options;
}

coefficients coefficients_of(const settings *s) {
    sdc_options options = scheme_options(s);
    size_t M = (size_t)s->nodes;
    size_t count = s->preconditioner == SDC_CUSTOM        ? (size_t)s->q_delta_count
                   : s->preconditioner == SDC_MIN_SR_FLEX ? M + 1
                                                          : 1;
    double *c = NEW(double, M), *weights = NEW(double, M), *q = NEW(double, M *M);
    double *q_deltas = NEW(double, count *M *M);
    sdc_error error;
    /* A file's matrices, which may be a thousand, are known already. */
    for (size_t k = 0; k < (options.q_delta ? 1 : count); k++)
        if (sdc_options_coefficients(&options, (int)k + 1, c, weights, q, q_deltas + k * M * M,
                                     &error) != SDC_OK)
            fail(STATUS_BAD_INPUT, "%s", error.message);
    return (coefficients){M, count, c, weights, q, options.q_delta ? options.q_delta : q_deltas};
}

const double *q_delta_of_sweep(const coefficients *all, size_t sweep) {
    return all->q_deltas + (sweep < all->count ? sweep : all->count - 1) * all->nodes * all->nodes;
}

int idle_nodes(const settings *s) {
    const sdc_butcher_table *butcher = butcher_table_of(s);
    return butcher ? butcher->c[0] == 0 && butcher->a[0] == 0 : s->node_family == SDC_LOBATTO;
}

/* A rooted tree's elementary weight at each stage, and its density (Hairer, Norsett and Wanner,
 * Solving Ordinary Differential Equations I, section II.2). */
typedef struct {
    int order;
    double density, at_stage[SDC_MAX_NODES];
} rooted_tree;

static rooted_tree grafted(const coefficients *table, rooted_tree stem, const rooted_tree *branch) {
    for (size_t m = 0; m < table->nodes; m++) {
        double sum = 0;
        for (size_t j = 0; j < table->nodes; j++)
            sum += table->q[m * table->nodes + j] * branch->at_stage[j];
        stem.at_stage[m] *= sum;
    }
    stem.density *= branch->density * (stem.order + branch->order) / stem.order;
    stem.order += branch->order;
    return stem;
}

static bool meets_condition(const coefficients *table, const rooted_tree *tree) {
    const double slack = 1e-4; /* for a table that is printed with six digits */
    double sum = 0;
    for (size_t m = 0; m < table->nodes; m++)
        sum += table->weights[m] * tree->at_stage[m];
    return fabs(sum * tree->density - 1) < slack;
}

/* Each tree of an order is one of a lower order with another grafted onto its root. */
static int order_of_table(const coefficients *table) {
    enum { HIGHEST_ORDER = 8 };
    LIST(rooted_tree) trees = {0};
    rooted_tree root = {1, 1, {0}};
    for (size_t m = 0; m < table->nodes; m++)
        root.at_stage[m] = 1;
    PUSH(trees, root);
    for (int order = 2; order <= HIGHEST_ORDER; order++) {
        size_t known = trees.count;
        for (size_t i = 0; i < known * known; i++) {
            if (trees.items[i / known].order + trees.items[i % known].order != order)
                continue;
            rooted_tree tree = grafted(table, trees.items[i / known], &trees.items[i % known]);
            if (!meets_condition(table, &tree))
                return order - 1;
            PUSH(trees, tree);
        }
    }
    return HIGHEST_ORDER;
}

int order_of_scheme(const settings *s) {
    if (!is_runge_kutta(s))
        return 2 * s->nodes - (s->node_family == SDC_GAUSS   ? 0
                               : s->node_family == SDC_RADAU ? 1
                                                             : 2);
    coefficients table = coefficients_of(s);
    return order_of_table(&table);
}

const char *how_matrices_differ(const settings *before, const settings *after) {
    if (!scheme_file_path(before) || !scheme_file_path(after))
        return NULL;
    if (after->method == METHOD_TABLE)
        return before->nodes == after->nodes &&
                       memcmp(before->q_delta, after->q_delta, matrix_bytes(after)) == 0
                   ? NULL
                   : textf("the Butcher table in %s differs", setting_text(after, SET_METHOD));
    coefficients old = coefficients_of(before), current = coefficients_of(after);
    size_t M = old.nodes;
    for (size_t sweep = 0; sweep < old.count || sweep < current.count; sweep++) {
        const double *a = q_delta_of_sweep(&old, sweep), *b = q_delta_of_sweep(&current, sweep);
        for (size_t i = 0; i < M * M; i++)
            if (a[i] != b[i])
                return textf("the matrix in %s differs: row %zu, col %zu of sweep %zu, %s -> %s",
                             setting_text(after, SET_PRECONDITIONER), i / M + 1, i % M + 1,
                             sweep + 1, exact_number(a[i]), exact_number(b[i]));
    }
    return NULL;
}
