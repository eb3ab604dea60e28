#include "check/noise.h"

#include <math.h>
#include <string.h>

/* An idle machine takes under 2% of a core, and one busy process a third or more. */
static const double busy_limit = 0.15;
/* The quartiles of the samples absorb a disturbance that hits fewer of them than this. */
static const double disturbed_limit = 0.25;
/* Two threads of one physical core slow each other 1.4 times. This is half of that. */
static const double crowding_limit = 1.2;

/* Folders from before the probe have neither column. */
static void add_probes(number_list *values, const result *r, const char *column) {
    EACH (sample, r->samples)
        if (has_column((*sample)->owner, column) && is_main_sample(*sample) &&
            !isnan(number_in(*sample, column)))
            PUSH(*values, number_in(*sample, column));
}

static const char *why_contended(const result_list *cases) {
    number_list busy = {0}, crowding = {0};
    map seen = {0};
    EACH (r, *cases) {
        const char *key = textf("%p", (const void *)*r);
        if (map_get(&seen, key))
            continue;
        map_put(&seen, key, *r);
        add_probes(&busy, *r, "busy");
        if (is_measured(*r) && value_of(*r, "ranks") > 1)
            add_probes(&crowding, *r, "crowding");
    }
    double disturbed = 0;
    EACH (lost, busy)
        disturbed += (*lost > busy_limit) / (double)busy.count;
    if (disturbed > disturbed_limit)
        return textf("the machine was busy: other work took part of a core during %.0f%% of the "
                     "samples",
                     100 * disturbed);
    if (spread_of(&crowding).median > crowding_limit)
        return textf("the cores slow each other %.2g times, as two threads of one core do",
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
    return why_contended(cases);
}
