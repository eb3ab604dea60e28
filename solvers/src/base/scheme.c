#include "base/scheme.h"

#include "base/coefficients.h"
#include "base/custom.h"
#include "base/error.h"
#include "base/vector.h"

/* Tables that are printed with six digits have sums this near to what they should be. */
static const double slack_of_sums = 1e-5;
/* A node that is the sum of its row may miss 1 by this much round-off. */
static const double slack_of_nodes = 1e-14;

sdc_options sdc_whole_options(const sdc_options *given) {
    sdc_options o = sdc_default_options();
    size_t size = given->size > 0 ? given->size : offsetof(sdc_options, linear_solver);
    memcpy(&o, given, size < sizeof o ? size : sizeof o);
    if (!o.butcher_table)
        return o;
    o.nodes = o.butcher_table->stages;
    o.k_max = 1;
    o.e_tol = 0;
    o.start = SDC_START_ZERO;
    o.method = SDC_METHOD_C;
    o.preconditioner = SDC_LU;
    o.q_delta = NULL;
    o.node_family = SDC_RADAU;
    o.stop = SDC_STOP_INCREMENT;
    o.reuse_jacobian |= o.inexact;
    o.inexact = o.batch = false;
    return o;
}

static double sum_of(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

static sdc_status check_table(const sdc_butcher_table *table, sdc_error *error) {
    size_t M = (size_t)table->stages;
    if (table->stages < 1 || M > SDC_MAX_NODES || !table->a || !table->b || !table->c)
        return sdc_fail(error, SDC_INVALID,
                        "a Butcher table needs a, b, c and from 1 to %d stages; this one has %d",
                        SDC_MAX_NODES, table->stages);
    for (size_t i = 0; i < M * M; i++)
        if (!isfinite(table->a[i]) || (i % M > i / M && table->a[i] != 0))
            return sdc_fail(error, SDC_INVALID,
                            "the Butcher table has %g in row %zu, column %zu; it must be finite "
                            "and lower triangular",
                            table->a[i], i / M + 1, i % M + 1);
    if (!all_finite(table->c, M))
        return sdc_fail(error, SDC_INVALID, "a node of the Butcher table is not finite");
    if (!(fabs(sum_of(table->b, M) - 1) <= slack_of_sums))
        return sdc_fail(error, SDC_INVALID,
                        "the weights of the Butcher table add up to %g, and no method converges "
                        "unless that is 1",
                        sum_of(table->b, M));
    return SDC_OK;
}

sdc_status sdc_check_scheme(const sdc_options *o, sdc_error *error) {
    if (o->butcher_table)
        return check_table(o->butcher_table, error);
    sdc_status status =
        sdc_check_preconditioner(o->preconditioner, o->node_family, o->nodes, error);
    return status == SDC_OK ? sdc_check_custom(o, error) : status;
}

static void fill_from_table(sdc_scheme *scheme, const sdc_butcher_table *table) {
    size_t M = (size_t)table->stages;
    copy(scheme->c, table->c, M);
    copy(scheme->weights, table->b, M);
    copy(scheme->q, table->a, M * M);
    copy(scheme->q_delta, table->a, M * M);
    scheme->starts_at_node = table->c[0] == 0 && table->a[0] == 0;
    scheme->ends_at_node = fabs(table->c[M - 1] - 1) <= slack_of_nodes;
    for (size_t j = 0; j < M; j++)
        scheme->ends_at_node &= table->b[j] == table->a[(M - 1) * M + j];
}

static void fill_from_rule(sdc_scheme *scheme, const sdc_options *o, size_t M) {
    sdc_rule rule;
    sdc_compute_rule(&rule, o->node_family, (int)M);
    sdc_round_collocation(&rule, scheme->c, scheme->q);
    scheme->starts_at_node = o->node_family == SDC_LOBATTO;
    scheme->ends_at_node = o->node_family != SDC_GAUSS;
    for (size_t j = 0; j < M; j++)
        scheme->weights[j] =
            scheme->ends_at_node ? scheme->q[(M - 1) * M + j] : (double)rule.weights[j];
    copy(scheme->q_delta, o->q_delta, sdc_q_delta_count(o) * M * M);
    for (size_t k = 0; !o->q_delta && k < sdc_q_delta_count(o); k++)
        sdc_fill_q_delta(&rule, o->preconditioner == SDC_FULL ? SDC_LU : o->preconditioner,
                         (int)k + 1, scheme->q_delta + k * M * M);
}

sdc_scheme sdc_new_scheme(const sdc_options *o, size_t M, sdc_memory *memory) {
    double *room = sdc_doubles(memory, 2 * M + (1 + sdc_q_delta_count(o)) * M * M);
    if (!room)
        return (sdc_scheme){0};
    sdc_scheme scheme = {room, room + M, room + 2 * M, .q_delta = room + 2 * M + M * M};
    if (o->butcher_table)
        fill_from_table(&scheme, o->butcher_table);
    else
        fill_from_rule(&scheme, o, M);
    return scheme;
}

sdc_status sdc_options_coefficients(const sdc_options *given, int sweep, double *c, double *weights,
                                    double *q, double *q_delta, sdc_error *error) {
    sdc_options o = given ? sdc_whole_options(given) : sdc_default_options();
    if (sdc_check_scheme(&o, error) != SDC_OK)
        return SDC_INVALID;
    if (sweep < 1)
        return sdc_fail(error, SDC_INVALID, "sweep is %d; sweeps count from 1", sweep);
    sdc_memory memory = {0};
    size_t M = (size_t)o.nodes, count = sdc_q_delta_count(&o);
    size_t k = (size_t)sweep < count ? (size_t)sweep : count;
    sdc_scheme scheme = sdc_new_scheme(&o, M, &memory);
    if (!scheme.c)
        return sdc_fail(error, SDC_NO_MEMORY, "out of memory");
    copy(c, scheme.c, M);
    copy(weights, scheme.weights, M);
    copy(q, scheme.q, M * M);
    copy(q_delta, o.preconditioner == SDC_FULL ? scheme.q : scheme.q_delta + (k - 1) * M * M,
         M * M);
    sdc_free_all(&memory);
    return SDC_OK;
}

sdc_status sdc_collocation(int nodes, double *c, double *weights, double *q, sdc_error *error) {
    sdc_options options = {sizeof options, .preconditioner = SDC_PICARD, .nodes = nodes};
    return sdc_options_coefficients(&options, 1, c, weights, q, NULL, error);
}

sdc_status sdc_q_delta(sdc_preconditioner preconditioner, int nodes, int sweep, double *q_delta,
                       sdc_error *error) {
    sdc_options options = {sizeof options, .preconditioner = preconditioner, .nodes = nodes};
    if (preconditioner == SDC_CUSTOM)
        return sdc_fail(error, SDC_INVALID, "the matrices of SDC_CUSTOM are the caller's own");
    return sdc_options_coefficients(&options, sweep, NULL, NULL, NULL, q_delta, error);
}
