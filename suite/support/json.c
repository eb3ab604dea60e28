#include "support/json.h"

#include "support/text.h"

#include <math.h>

json_t *json_of_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_of_numbers(const double *values, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, json_of_number(values[i]));
    return array;
}

json_t *json_of_text(const char *text) {
    return json_string(as_utf8(text));
}

json_t *json_of_texts(const text_list *texts) {
    json_t *array = json_array();
    EACH (text, *texts)
        json_array_append_new(array, json_of_text(*text));
    return array;
}

const char *json_as_text(const json_t *value) {
    if (json_is_string(value))
        return json_string_value(value);
    const char *text = value ? json_dumps(value, JSON_ENCODE_ANY) : NULL;
    return text ? text : "";
}

void print_json(const json_t *value) {
    json_dumpf(value, stdout, JSON_REAL_PRECISION(17));
    putchar('\n');
}
