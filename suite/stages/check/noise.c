#include "stages/check/noise.h"

#include <math.h>
#include <string.h>

/* An idle machine takes under 2% of a core, and one busy process a third or more. */
static const double busy_limit = 0.15;
/* The samples' spread covers a disturbance that hits one of them, or no more than this share. */
static const double disturbed_limit = 0.25;
/* Two threads of one physical core slow each other 1.4 times. This is half of that. */
static const double crowding_limit = 1.2;

/* Folders from before the probe have neither column. */
static number_list probes_of(const result *r, const char *column) {
    number_list values = {0};
    EACH (sample, r->samples)
        if (has_column((*sample)->owner, column) && is_main_sample(*sample) &&
            !isnan(number_in(*sample, column)))
            PUSH(values, number_in(*sample, column));
    return values;
}

/* Case by case, since the few that are measured can decide among many that are projected. */
const char *why_contended(const result *r) {
    number_list busy = probes_of(r, "busy"), crowding = probes_of(r, "crowding");
    size_t disturbed = 0;
    EACH (lost, busy)
        disturbed += *lost > busy_limit;
    if (disturbed > 1 && (double)disturbed > disturbed_limit * (double)busy.count)
        return textf("the machine was busy: other work took part of a core during %zu of a case's "
                     "%zu samples",
                     disturbed, busy.count);
    if (spread_of(&crowding).median > crowding_limit)
        return textf("the cores slow each other, or one is the slower: with all ranks at work, the "
                     "slowest took %.2g times as long as one alone",
                     spread_of(&crowding).median);
    return NULL;
}

const char *why_times_are_unfit(const json_t *manifest, const result_list *cases) {
    EACH (r, *cases)
        if (same_name(cell((*r)->row, "clock"), "shared"))
            return textf("nothing was measured, because %s",
                         manifest_text(manifest, "shared_cores"));
    EACH (r, *cases)
        if (value_of(*r, "ranks") > 1 && !has_exchange_cost(manifest))
            return "without two ranks on cores of their own, exchanges could not be timed";
    map seen = {0};
    EACH (r, *cases) {
        const char *key = textf("%p", (const void *)*r);
        const char *why = map_get(&seen, key) ? NULL : why_contended(*r);
        if (why)
            return why;
        map_put(&seen, key, *r);
    }
    return NULL;
}
