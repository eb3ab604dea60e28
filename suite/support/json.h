/* Conveniences over Jansson. */
#ifndef JSON_H
#define JSON_H

#include "support/pool.h"

#include <jansson.h>

/* null unless finite. */
json_t *json_of_number(double value);
json_t *json_of_numbers(const double *values, size_t count);
/* Bytes that are not UTF-8 become '?'. */
json_t *json_of_text(const char *text);
json_t *json_of_texts(const text_list *texts);
/* Any value as people would read it; empty for none. */
const char *json_as_text(const json_t *value);
void print_json(const json_t *value);

#endif
