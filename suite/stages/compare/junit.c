/* Verdicts for a CI server, with a suite for each experiment and one for the groups. */
#include "stages/compare/account.h"

#include "stages/report/html.h"

static void append_test(buffer *xml, const char *suite, const judgement *j) {
    bool has_failed = j->verdict <= CASE_SLOWER, is_skipped = j->verdict == CASE_NEW;
    const char *element = has_failed ? "failure" : is_skipped ? "skipped" : "system-out";
    const char *words = escaped(
        textf("%s%s%s%s", case_verdict_names[j->verdict],
              isnan(j->time.value) ? "" : textf(": %s times, %s", ratio_text(j), interval_text(j)),
              *j->detail ? "; " : "", j->detail));
    appendf(xml, "<testcase classname=\"%s\" name=\"%s\" time=\"%.9f\"><%s%s>%s</%s></testcase>\n",
            escaped(suite), escaped(j->id), fmax(j->old_seconds * exp(j->time.value), 0), element,
            has_failed || is_skipped ? textf(" message=\"%s\"", words) : "", words, element);
}

/* Returns its number of failures. */
static size_t append_suite(buffer *xml, const named_group *suite) {
    buffer tests = {0};
    size_t failures = 0, skipped = 0;
    EACH (member, suite->cases) {
        const judgement *j = *member;
        append_test(&tests, suite->name, j);
        failures += j->verdict <= CASE_SLOWER;
        skipped += j->verdict == CASE_NEW;
    }
    appendf(xml,
            "<testsuite name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
            "skipped=\"%zu\">\n%s</testsuite>\n",
            escaped(suite->name), suite->cases.count, failures, skipped, contents(&tests));
    return failures;
}

const char *account_as_junit(const account *a) {
    grouping suites = {0};
    buffer xml = {0};
    size_t failures = 0;
    EACH (j, a->judgements)
        add_to_group(&suites, (*j)->experiment ? (*j)->experiment : "groups of cases", *j);
    EACH (suite, suites.groups)
        failures += append_suite(&xml, *suite);
    return textf("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"sdcdae %s\" "
                 "tests=\"%zu\" failures=\"%zu\">\n%s</testsuites>\n",
                 a->command, a->judgements.count, failures, contents(&xml));
}
