/* A comparison for a CI server: a suite for each experiment, and a failure for each regression. */
#include "stages/compare/compare.h"

#include "stages/report/html.h"

#include <math.h>

typedef struct {
    const char *name;
    buffer cases;
    size_t tests, failures, skipped;
} junit_suite;

static const char *account_of(const case_comparison *c) {
    buffer text = {0};
    append(&text, case_verdict_names[c->verdict]);
    if (!isnan(c->ratio.median))
        appendf(&text, ": %s -> %s, %s times", short_seconds(main_seconds(c->before).median),
                short_seconds(main_seconds(c->after).median), short_number(c->ratio.median));
    if (*c->detail)
        append_item(&text, "; ", c->detail);
    return contents(&text);
}

/* `element` is failure, skipped or system-out. */
static void add_test(junit_suite *suite, const char *name, double seconds, const char *element,
                     const char *account) {
    bool has_passed = same_name(element, "system-out");
    appendf(&suite->cases,
            "<testcase classname=\"%s\" name=\"%s\" time=\"%.9f\"><%s%s>%s</%s></testcase>\n",
            escaped(suite->name), escaped(name), fmax(seconds, 0), element,
            has_passed ? "" : textf(" message=\"%s\"", escaped(account)), escaped(account),
            element);
    suite->tests++;
    suite->failures += same_name(element, "failure");
    suite->skipped += same_name(element, "skipped");
}

typedef struct {
    LIST(junit_suite *) list;
    map by_name;
} junit_suites;

static junit_suite *suite_named(junit_suites *all, const char *name) {
    junit_suite *suite = map_get(&all->by_name, name);
    if (!suite) {
        map_put(&all->by_name, name, suite = NEW(junit_suite, 1));
        suite->name = name;
        PUSH(all->list, suite);
    }
    return suite;
}

const char *comparison_as_junit(const comparison *c) {
    junit_suites all = {0};
    EACH (each, c->cases)
        add_test(suite_named(&all, each->experiment), each->id, main_seconds(each->after).median,
                 each->verdict <= CASE_SLOWER ? "failure"
                 : each->verdict == CASE_NEW  ? "skipped"
                                              : "system-out",
                 account_of(each));
    if (c->lacks_times)
        add_test(suite_named(&all, "sdcdae compare"), "--require-times", 0, "failure",
                 "times decide no case");
    buffer xml = {0};
    appendf(&xml,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"sdcdae compare\" "
            "tests=\"%zu\" failures=\"%zu\">\n",
            c->cases.count + c->lacks_times, c->regressions + c->lacks_times);
    EACH (suite, all.list)
        appendf(&xml,
                "<testsuite name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
                "skipped=\"%zu\">\n%s</testsuite>\n",
                escaped((*suite)->name), (*suite)->tests, (*suite)->failures, (*suite)->skipped,
                contents(&(*suite)->cases));
    append(&xml, "</testsuites>\n");
    return contents(&xml);
}
