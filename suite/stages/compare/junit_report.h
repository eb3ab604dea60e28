/* Verdicts for a CI server: a regression is a failure, and a new case is skipped. */
#ifndef JUNIT_REPORT_H
#define JUNIT_REPORT_H

#include "stages/compare/verdict.h"

typedef struct {
    LIST(struct junit_suite *) suites;
    map by_name;
    size_t tests, failures;
} junit_report;

typedef struct {
    const char *suite, *name;
    double seconds;
    case_verdict verdict;
    const char *account;
} junit_test;

#define GROUPS_SUITE "groups of cases"

void add_junit_test(junit_report *report, junit_test test);
const char *junit_as_xml(const junit_report *report, const char *title);

#endif
