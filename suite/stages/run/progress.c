#include "stages/run/progress.h"

#include "support/statistics.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const double seconds_between_redraws = 0.2, seconds_between_log_lines = 5;
/* Until first visits have taken about this long, they say little about those to come. */
static const double settling_seconds = 0.5;

static const char *duration(double seconds) {
    long whole = (long)(fmax(seconds, 0) + 0.5);
    return whole < 100 ? textf("%ld s", whole) : textf("%ld min %02ld s", whole / 60, whole % 60);
}

static bool is_due(progress *p) {
    double wait = isatty(STDERR_FILENO) ? seconds_between_redraws : seconds_between_log_lines;
    if (now() - p->last_shown < wait)
        return false;
    p->last_shown = now();
    return true;
}

static void show(const char *line) {
    fprintf(stderr, isatty(STDERR_FILENO) ? "%s\033[K\r" : "%s\n", line);
}

bool is_progress_line(const char *line) {
    return strstr(line, " s gone, ");
}

void progress_begin(progress *p) {
    p->began = p->last_shown = now();
}

void progress_accuracy(progress *p, const char *experiment, size_t done, size_t all) {
    if (is_due(p))
        show(textf("accuracy, %s: %s gone, %zu of %zu cases", experiment,
                   duration(now() - p->began), done, all));
}

void progress_expect(progress *p, const visits *v) {
    p->unseen_seconds += v->left * v->expected;
}

double seconds_left(const progress *p) {
    double correction =
        (p->first_taken + settling_seconds) / (p->first_expected + settling_seconds);
    return p->seen_seconds + correction * p->unseen_seconds;
}

void progress_visit(progress *p, visits *v, double seconds, const char *experiment, int round) {
    if (v->seen == 0) {
        p->unseen_seconds -= v->left * v->expected;
        p->first_taken += seconds;
        p->first_expected += v->expected;
    }
    p->seen_seconds += (v->left - 1) * seconds - v->left * v->seen;
    v->seen = seconds;
    v->left--;
    if (is_due(p))
        show(textf("timing round %d of %d, %s: %s gone, about %s left", round, p->rounds,
                   experiment, duration(now() - p->began), duration(seconds_left(p))));
}

double seconds_of_a_visit(const visits *v) {
    return v->seen > 0 ? v->seen : v->expected;
}

void progress_retake(progress *p, const char *experiment, double budget_left) {
    if (is_due(p))
        show(textf("repeating disturbed samples, %s: %s gone, at most %s left", experiment,
                   duration(now() - p->began), duration(budget_left)));
}

void progress_end(const progress *p) {
    fprintf(stderr, "finished in %s%s\n", duration(now() - p->began),
            isatty(STDERR_FILENO) ? "\033[K" : "");
}
