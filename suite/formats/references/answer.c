#include "formats/references/answer.h"

#include "formats/results/results.h"

#include <float.h>
#include <math.h>
#include <string.h>

const char *const quantity_columns[QUANTITY_COUNT] = {"error", "error_y",    "error_z",
                                                      "lte",   "linf_error", "amplification"};

static const char *const status_names[] = {"ok", "diverged", "either", NULL};

const char *answers_header(void) {
    buffer header = {0};
    append(&header, QUESTION_COLUMNS ",status,steps,sweeps");
    for (size_t i = 0; i < QUANTITY_COUNT; i++)
        appendf(&header, ",%s,%s_tolerance", quantity_columns[i], quantity_columns[i]);
    append(&header, ",round_off_decides,first_step_sweeps,first_step,first_step_tolerance,"
                    "last_step_sweeps,last_step,last_step_tolerance,state,state_tolerance\n");
    return contents(&header);
}

static long exponent_of(double value) {
    return strtol(strchr(textf("%.17e", value), 'e') + 1, NULL, 10);
}

/* Down to the place after the tolerance's first digit. */
static const char *value_text(expected_value v) {
    if (isnan(v.tolerance))
        return "";
    long decimals = exponent_of(v.value) - exponent_of(v.tolerance) + 1;
    if (v.value == 0 || decimals < -1)
        return "0";
    return textf("%.*e", (int)fmin(fmax((double)decimals, 0), DBL_DECIMAL_DIG - 1), v.value);
}

/* Rounded up to one digit, with room for the rounding of the value. */
static const char *tolerance_text(expected_value v) {
    const double with_rounding = 1.05;
    if (isnan(v.tolerance))
        return "";
    const char *digits = textf("%.17e", fmax(v.tolerance * with_rounding, DBL_MIN));
    long exponent = strtol(strchr(digits, 'e') + 1, NULL, 10);
    return *digits == '9' ? textf("1e%ld", exponent + 1)
                          : textf("%de%ld", *digits - '0' + 1, exponent);
}

static const char *count_text(expected_count count) {
    return count.most == 0             ? ""
           : count.least == count.most ? textf("%ld", count.most)
                                       : textf("%ld..%ld", count.least, count.most);
}

static void add_values(text_list *cells, expected_values all) {
    buffer values = {0}, tolerances = {0};
    for (size_t i = 0; i < all.count && !isnan(all.items[i].tolerance); i++) {
        append_item(&values, " ", value_text(all.items[i]));
        append_item(&tolerances, " ", tolerance_text(all.items[i]));
    }
    PUSH(*cells, contents(&values));
    PUSH(*cells, contents(&tolerances));
}

static void add_step(text_list *cells, expected_step step) {
    PUSH(*cells, count_text(step.sweeps));
    add_values(cells, step.errors);
}

/* A large state as the means of equal blocks, as states.csv has it. */
static expected_values in_blocks(expected_values state) {
    size_t n = state.count, count = n < MAX_STATE_VALUES ? n : MAX_STATE_VALUES;
    expected_values blocks = {NEW(expected_value, count), count};
    for (size_t block = 0; block < count; block++) {
        size_t first = block * n / count, end = (block + 1) * n / count;
        long double sum = 0;
        for (size_t i = first; i < end; i++) {
            sum += state.items[i].value;
            blocks.items[block].tolerance =
                fmax(blocks.items[block].tolerance, state.items[i].tolerance);
        }
        blocks.items[block].value = (double)(sum / (long double)(end - first));
    }
    return blocks;
}

const char *answer_line(const question *q, const generated_reference *made) {
    text_list cells = {0};
    buffer line = {0}, bounded = {0};
    EACH (text, q->cells)
        PUSH(cells, *text);
    PUSH(cells, status_names[made->status]);
    PUSH(cells, textf("%ld", made->steps));
    PUSH(cells, count_text(made->sweeps));
    for (size_t i = 0; i < QUANTITY_COUNT; i++) {
        PUSH(cells, value_text(made->quantities[i]));
        PUSH(cells, tolerance_text(made->quantities[i]));
        if (round_off_decides(made->quantities[i]))
            append_item(&bounded, " ", quantity_columns[i]);
    }
    PUSH(cells, contents(&bounded));
    add_step(&cells, q->needs_first_step ? made->first_step : (expected_step){0});
    add_step(&cells, q->needs_last_step ? made->last_step : (expected_step){0});
    add_values(&cells, in_blocks(made->final_state));
    append_csv_row(&line, cells.items, cells.count);
    return contents(&line);
}

static double number_from(const row *answer, const char *column, const char *text) {
    double value;
    if (!parse_number(text, &value) || !isfinite(value))
        fail(STATUS_BAD_INPUT, "%s:%zu: %s has '%.60s', which is not a number", answer->owner->path,
             answer->line, column, text);
    return value;
}

static long whole_from(const row *answer, const char *column, const char *text) {
    const double beyond_any_run = 1e15;
    return (long)fmax(0, fmin(number_from(answer, column, text), beyond_any_run));
}

static expected_count count_in(const row *answer, const char *column) {
    const char *text = cell(answer, column), *dots = strstr(text, "..");
    if (!*text)
        return (expected_count){0};
    return (expected_count){
        whole_from(answer, column, dots ? copy_of(text, (size_t)(dots - text)) : text),
        whole_from(answer, column, dots ? dots + strlen("..") : text)};
}

static expected_values values_in(const row *answer, const char *column) {
    const char *tolerance_column = textf("%s_tolerance", column);
    text_list values = split(cell(answer, column), ' '),
              tolerances = split(cell(answer, tolerance_column), ' ');
    if (values.count != tolerances.count)
        fail(STATUS_BAD_INPUT, "%s:%zu: %s has %zu values but %zu tolerances", answer->owner->path,
             answer->line, column, values.count, tolerances.count);
    expected_values all = {NEW(expected_value, values.count), values.count};
    for (size_t i = 0; i < all.count; i++)
        all.items[i] = (expected_value){number_from(answer, column, values.items[i]),
                                        number_from(answer, tolerance_column, tolerances.items[i])};
    return all;
}

generated_reference reference_in(const row *answer) {
    int status = find_name(cell(answer, "status"), status_names);
    if (status < 0)
        fail(STATUS_BAD_INPUT, "%s:%zu: %s", answer->owner->path, answer->line,
             unknown_name("status", cell(answer, "status"), status_names));
    generated_reference read = {
        .status = (expected_status)status,
        .steps = count_in(answer, "steps").most,
        .sweeps = count_in(answer, "sweeps"),
        .first_step = {count_in(answer, "first_step_sweeps"), values_in(answer, "first_step")},
        .last_step = {count_in(answer, "last_step_sweeps"), values_in(answer, "last_step")},
        .final_state = values_in(answer, "state")};
    for (size_t i = 0; i < QUANTITY_COUNT; i++)
        read.quantities[i] =
            (expected_value){number_in(answer, quantity_columns[i]),
                             number_in(answer, textf("%s_tolerance", quantity_columns[i]))};
    return read;
}
