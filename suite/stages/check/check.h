#ifndef CHECK_H
#define CHECK_H

#include "formats/results/results.h"

typedef struct {
    size_t passed, missed, unchecked; /* cases */
    size_t comparisons;
    text_list misses, unchecked_cases;
} check_outcome;

/* Against reference-data, with an outcome for each experiment. */
check_outcome *check_results(const result_folder *folder);
const char *totals_in_words(const result_folder *folder, const check_outcome *outcomes);

#endif
