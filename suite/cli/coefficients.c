#include "cli/arguments.h"
#include "formats/descriptor/descriptor.h"
#include "support/json.h"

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

static void print_coefficients(const settings *s, bool as_json) {
    size_t n = (size_t)s->nodes;
    double *c = NEW(double, n), *weights = NEW(double, n), *q = NEW(double, n *n);
    q_delta_list q_delta = q_deltas_of(s);
    sdc_collocation(s->nodes, c, weights, q, NULL);
    if (as_json) {
        print_json(json_pack("{so so so so}", "nodes", json_of_numbers(c, n), "weights",
                             json_of_numbers(weights, n), "q", json_of_matrix(q, n), "q_delta",
                             json_of_matrix(q_delta.values, n)));
        return;
    }
    print_rows("nodes", c, 1, n);
    print_rows("weights", weights, 1, n);
    print_rows("q", q, n, n);
    print_rows(textf("q_delta of %s%s", setting_text(s, SET_PRECONDITIONER),
                     q_delta.count > 1 ? ", first sweep" : ""),
               q_delta.values, n, n);
}

/* The diagonal is listed even where it is 0, so that no M or sweep goes missing. */
static void append_entries(buffer *csv, const settings *s) {
    q_delta_list all = q_deltas_of(s);
    size_t M = all.nodes;
    for (size_t i = 0; i < all.count * M * M; i++)
        if (all.values[i] != 0 || i / M % M == i % M)
            appendf(csv, "%zu,%zu,%zu,%s,%zu\n", M, i / M % M + 1, i % M + 1,
                    exact_number(all.values[i]), i / (M * M) + 1);
}

static node node_counts(const arguments *given) {
    node list = {.type = NODE_LIST, .key = "nodes", .place = "--nodes"};
    text_list parts = split(flag_value(given, "nodes") ? flag_value(given, "nodes") : "5", ',');
    EACH (part, parts)
        PUSH(list.children, (node){.text = *part, .place = list.place});
    return expanded_values(&list, TYPE_WHOLE);
}

static exit_status coefficients(const arguments *given) {
    bool as_csv = flag_value(given, "csv"), as_json = flag_value(given, "json");
    node counts = node_counts(given);
    if (as_csv && as_json)
        fail(STATUS_BAD_INPUT, "choose one of --csv and --json");
    if (!as_csv && counts.children.count > 1)
        fail(STATUS_BAD_INPUT, "--nodes: several values need --csv");
    buffer csv = {0};
    EACH (count, counts.children) {
        settings s = given->settings;
        const char *wrong = set_setting(&s, SET_NODES, count->text);
        if (wrong)
            refuse(count, "%s", wrong);
        load_scheme_file(&s);
        if (as_csv)
            append_entries(&csv, &s);
        else
            print_coefficients(&s, as_json);
    }
    if (as_csv)
        printf("nodes,row,col,value,sweep\n%s", contents(&csv));
    return STATUS_OK;
}

static const flag flags[] = {
    {"nodes", "N", "collocation nodes M, or with --csv several, as in 2..8; default: 5", false},
    {"json", NULL, "print one JSON object", false},
    {"csv", NULL, "print Q_delta as a preconditioner's file; FULL gives Q", false},
    {0}};

const command coefficients_command = {"coefficients",
                                      "",
                                      "Print the nodes, weights, Q and Q_delta",
                                      0,
                                      0,
                                      ONLY(SET_PRECONDITIONER),
                                      flags,
                                      coefficients};
