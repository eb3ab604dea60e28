#ifndef SETTING_COLUMNS_H
#define SETTING_COLUMNS_H

#include "formats/results/results.h"

/* Appends a column for each parameter and each of the settings `among` in which the results differ,
 * unless the table has one of that name. There is a result for each row. */
void add_setting_columns(table *t, const result_list *results, setting_set among);

#endif
