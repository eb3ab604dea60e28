#include "cli/arguments.h"
#include "support/json.h"

#include <sdcdae/sdcdae.h>

static json_t *json_of_matrix(const double *rows, size_t n) {
    json_t *matrix = json_array();
    for (size_t m = 0; m < n; m++)
        json_array_append_new(matrix, json_of_numbers(rows + m * n, n));
    return matrix;
}

static void print_rows(const char *name, const double *values, size_t rows, size_t n) {
    puts(name);
    for (size_t i = 0; i < rows * n; i++)
        printf(i % n == n - 1 ? "%25.17g\n" : "%25.17g", values[i]);
}

static exit_status coefficients(const arguments *given) {
    const settings *s = &given->settings;
    size_t n = (size_t)s->nodes;
    double *c = NEW(double, n), *weights = NEW(double, n);
    double *q = NEW(double, n *n), *q_delta = NEW(double, n *n);
    sdc_error error;
    if (sdc_collocation(s->nodes, c, weights, q, &error) != SDC_OK ||
        sdc_q_delta((sdc_preconditioner)s->preconditioner, s->nodes, 1, q_delta, &error) != SDC_OK)
        fail(STATUS_BAD_INPUT, "%s", error.message);
    if (flag_value(given, "json")) {
        print_json(json_pack("{so so so so}", "nodes", json_of_numbers(c, n), "weights",
                             json_of_numbers(weights, n), "q", json_of_matrix(q, n), "q_delta",
                             json_of_matrix(q_delta, n)));
        return STATUS_OK;
    }
    print_rows("nodes", c, 1, n);
    print_rows("weights", weights, 1, n);
    print_rows("q", q, n, n);
    print_rows(textf("q_delta of %s%s", setting_text(s, SET_PRECONDITIONER),
                     s->preconditioner == SDC_MIN_SR_FLEX ? ", first sweep" : ""),
               q_delta, n, n);
    return STATUS_OK;
}

static const flag flags[] = {{"json", NULL, "print one JSON object", false}, {0}};

const command coefficients_command = {"coefficients",
                                      "",
                                      "Print the nodes, weights, Q and Q_delta",
                                      0,
                                      0,
                                      ONLY(SET_NODES) | ONLY(SET_PRECONDITIONER),
                                      flags,
                                      coefficients};
