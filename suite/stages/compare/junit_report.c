#include "stages/compare/junit_report.h"

#include "stages/report/html.h"

#include <math.h>

typedef struct junit_suite {
    const char *name;
    buffer cases;
    size_t tests, failures, skipped;
} junit_suite;

static junit_suite *suite_named(junit_report *report, const char *name) {
    junit_suite *suite = map_get(&report->by_name, name);
    if (!suite) {
        map_put(&report->by_name, name, suite = NEW(junit_suite, 1));
        suite->name = name;
        PUSH(report->suites, suite);
    }
    return suite;
}

void add_junit_test(junit_report *report, junit_test test) {
    junit_suite *suite = suite_named(report, test.suite);
    bool has_failed = test.verdict <= CASE_SLOWER, is_skipped = test.verdict == CASE_NEW;
    const char *element = has_failed ? "failure" : is_skipped ? "skipped" : "system-out";
    const char *account = escaped(test.account);
    appendf(&suite->cases,
            "<testcase classname=\"%s\" name=\"%s\" time=\"%.9f\"><%s%s>%s</%s></testcase>\n",
            escaped(suite->name), escaped(test.name), fmax(test.seconds, 0), element,
            has_failed || is_skipped ? textf(" message=\"%s\"", account) : "", account, element);
    suite->tests++;
    suite->failures += has_failed;
    suite->skipped += is_skipped;
    report->tests++;
    report->failures += has_failed;
}

const char *junit_as_xml(const junit_report *report, const char *title) {
    buffer xml = {0};
    appendf(&xml,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"%s\" "
            "tests=\"%zu\" failures=\"%zu\">\n",
            title, report->tests, report->failures);
    EACH (suite, report->suites)
        appendf(&xml,
                "<testsuite name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
                "skipped=\"%zu\">\n%s</testsuite>\n",
                escaped((*suite)->name), (*suite)->tests, (*suite)->failures, (*suite)->skipped,
                contents(&(*suite)->cases));
    append(&xml, "</testsuites>\n");
    return contents(&xml);
}
