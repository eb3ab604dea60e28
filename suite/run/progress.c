#include "run/progress.h"

#include "support/statistics.h"
#include "support/text.h"

#include <stdio.h>
#include <unistd.h>

static const char *duration(double seconds) {
    long whole = (long)(seconds + 0.5);
    return whole < 100 ? textf("%ld s", whole) : textf("%ld min %02ld s", whole / 60, whole % 60);
}

static double cost_of_visit(const progress *p, phase which) {
    return p->done[which] > 0 ? p->seconds[which] / (double)p->done[which] : 0;
}

/* Until timing has begun, a timing visit is taken for a warm-up and a sample. */
static double seconds_left(const progress *p) {
    double accuracy = cost_of_visit(p, PHASE_ACCURACY);
    double timing = p->done[PHASE_TIMING] > 0 ? cost_of_visit(p, PHASE_TIMING) : 2 * accuracy;
    return accuracy * (double)p->left[PHASE_ACCURACY] + timing * (double)p->left[PHASE_TIMING];
}

void progress_begin(progress *p) {
    p->began = p->last_visit = now();
}

void progress_visit(progress *p, const char *experiment, int round) {
    phase which = round == 0 ? PHASE_ACCURACY : PHASE_TIMING;
    double time = now();
    bool on_terminal = isatty(STDERR_FILENO);
    p->left[which]--;
    p->done[which]++;
    p->seconds[which] += time - p->last_visit;
    p->last_visit = time;
    if (time - p->last_shown < (on_terminal ? 0.2 : 10))
        return;
    p->last_shown = time;
    fprintf(stderr,
            on_terminal ? "%s, %s: %s gone, about %s left\033[K\r"
                        : "%s, %s: %s gone, about %s left\n",
            round == 0 ? "accuracy" : textf("timing round %d of %d", round, p->rounds), experiment,
            duration(time - p->began), duration(seconds_left(p)));
}

void progress_end(const progress *p) {
    fprintf(stderr, "finished in %s%s\n", duration(now() - p->began),
            isatty(STDERR_FILENO) ? "\033[K" : "");
}
