#include "formats/descriptor/coefficients.h"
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
    coefficients all = coefficients_of(s);
    size_t n = all.nodes;
    if (as_json) {
        print_json(json_pack("{so so so so si}", "nodes", json_of_numbers(all.c, n), "weights",
                             json_of_numbers(all.weights, n), "q", json_of_matrix(all.q, n),
                             "q_delta", json_of_matrix(all.q_deltas, n), "order",
                             order_of_scheme(s)));
        return;
    }
    print_rows("nodes", all.c, 1, n);
    print_rows("weights", all.weights, 1, n);
    print_rows("q", all.q, n, n);
    if (is_sdc(s))
        print_rows(textf("q_delta of %s%s", setting_text(s, SET_PRECONDITIONER),
                         all.count > 1 ? ", first sweep" : ""),
                   all.q_deltas, n, n);
    printf("order %d\n", order_of_scheme(s));
}

static void print_butcher_table(const settings *s) {
    coefficients all = coefficients_of(s);
    puts("row,col,value");
    for (size_t m = 0; m < all.nodes; m++) {
        printf("%zu,c,%s\n", m + 1, exact_number(all.c[m]));
        for (size_t j = 0; j <= m; j++)
            printf("%zu,%zu,%s\n", m + 1, j + 1, exact_number(all.q[m * all.nodes + j]));
    }
    for (size_t j = 0; j < all.nodes; j++)
        printf("b,%zu,%s\n", j + 1, exact_number(all.weights[j]));
}

/* The diagonal is listed even where it is 0, so that no M or sweep goes missing. */
static void append_entries(buffer *csv, const settings *s) {
    coefficients all = coefficients_of(s);
    size_t M = all.nodes;
    for (size_t i = 0; i < all.count * M * M; i++)
        if (all.q_deltas[i] != 0 || i / M % M == i % M)
            appendf(csv, "%zu,%zu,%zu,%s,%zu\n", M, i / M % M + 1, i % M + 1,
                    exact_number(all.q_deltas[i]), i / (M * M) + 1);
}

static node node_counts(const arguments *given) {
    node list = {.type = NODE_LIST, .key = "nodes", .place = "--nodes"};
    text_list parts = split(flag_value(given, "nodes") ? flag_value(given, "nodes") : "5", ',');
    EACH (part, parts)
        PUSH(list.children, (node){.text = *part, .place = list.place});
    return expanded_values(&list, TYPE_WHOLE);
}

static exit_status print_scheme(const arguments *given) {
    bool as_csv = flag_value(given, "csv"), as_json = flag_value(given, "json");
    node counts = node_counts(given);
    if (as_csv && as_json)
        fail(STATUS_BAD_INPUT, "choose one of --csv and --json");
    if (!as_csv && counts.children.count > 1)
        fail(STATUS_BAD_INPUT, "--nodes: several values need --csv");
    if (is_peer(&given->settings))
        fail(STATUS_BAD_INPUT,
             "%s is neither SDC nor a Runge-Kutta method with fixed steps, so it has no "
             "coefficients here",
             method_name(&given->settings));
    buffer csv = {0};
    EACH (count, counts.children) {
        settings s = given->settings;
        const char *wrong = set_setting(&s, SET_NODES, count->text);
        if (wrong)
            refuse(count, "%s", wrong);
        s = without_idle_settings(&s);
        load_scheme_file(&s);
        if (as_csv && is_runge_kutta(&s)) {
            print_butcher_table(&s);
            return STATUS_OK;
        }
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
    {"csv", NULL, "print Q_delta or the Butcher table as a file to read back; FULL gives Q", false},
    {0}};

const command coefficients_command = {
    "coefficients", "",          "Print the nodes, weights, Q and Q_delta", 0, 0, SCHEME,
    flags,          print_scheme};
