/* A comparison for a CI server, with a suite for each experiment. */
#include "stages/compare/compare.h"

#include "stages/compare/junit_report.h"

#include <math.h>

static const char *account_of(const case_comparison *c) {
    buffer text = {0};
    append(&text, case_verdict_names[c->verdict]);
    if (!isnan(c->ratio.median))
        appendf(&text, ": %s -> %s, %s times", short_seconds(exp(c->time_before.value)),
                short_seconds(exp(c->time_after.value)), short_number(c->ratio.median));
    if (*c->detail)
        append_item(&text, "; ", c->detail);
    return contents(&text);
}

const char *comparison_as_junit(const comparison *c) {
    junit_report report = {0};
    EACH (each, c->cases)
        add_junit_test(&report,
                       (junit_test){each->experiment, each->id, exp(each->time_after.value),
                                    each->verdict, account_of(each)});
    EACH (g, c->groups)
        add_junit_test(&report,
                       (junit_test){GROUPS_SUITE, g->name, 0, g->verdict,
                                    textf("%s: %s times, %s", case_verdict_names[g->verdict],
                                          short_number(g->ratio.median), interval_of(g->ratio))});
    if (c->lacks_times)
        add_junit_test(&report, (junit_test){"sdcdae compare", "--require-times", 0, CASE_MISSING,
                                             "times decide no case"});
    return junit_as_xml(&report, "sdcdae compare");
}
