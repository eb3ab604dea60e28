/* Keeps a run's work as it is done, and winds the run up on a signal. */
#include "stages/run/runner.h"

#include "support/statistics.h"

#include <signal.h>

static const double seconds_between_publishing = 20;

static volatile sig_atomic_t signal_received;

static void note_signal(int number) {
    signal_received = number;
}

runner new_runner(const run_request *request) {
    struct sigaction wind_up = {.sa_handler = note_signal,
                                .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    sigaction(SIGINT, &wind_up, NULL);
    wind_up.sa_flags = SA_RESTART; /* a launcher may pass on a second one */
    sigaction(SIGTERM, &wind_up, NULL);
    return (runner){request, .next_publishing = now() + seconds_between_publishing};
}

/* Publishing rewrites whole files, so it waits long enough to stay a small part of the run. */
void publish_all(void *context) {
    runner *r = context;
    double began = now();
    EACH (e, r->experiments) {
        if (e->published != e->journal->records)
            publish(e->journal, e->path);
        e->published = e->journal->records;
    }
    r->next_publishing = now() + seconds_between_publishing + 50 * (now() - began);
}

void keep_record(runner *r, experiment_run *e, const char *record) {
    append_record(e->journal, record);
    if (signal_received)
        fail(STATUS_ENVIRONMENT, "interrupted by signal %d", (int)signal_received);
    if (now() > r->next_publishing)
        publish_all(r);
}
