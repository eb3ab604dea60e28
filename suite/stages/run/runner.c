/* Keeps a run's work as it is done, and winds the run up on a signal. */
#include "stages/run/runner.h"

#include "support/interrupt.h"
#include "support/statistics.h"

static const double seconds_between_publishing = 20;

runner new_runner(const run_request *request) {
    catch_interrupts();
    return (runner){request, .next_publishing = now() + seconds_between_publishing};
}

/* Publishing rewrites whole files, so it waits long enough to stay a small part of the run. */
void publish_all(void *context) {
    runner *r = context;
    double began = now();
    EACH (e, r->experiments) {
        if (e->published != e->journal->records)
            publish(e->journal, e->instructions, e->path);
        e->published = e->journal->records;
    }
    r->next_publishing = now() + seconds_between_publishing + 50 * (now() - began);
}

void keep_record(runner *r, experiment_run *e, const char *record) {
    append_record(e->journal, record);
    fail_if_interrupted();
    if (now() > r->next_publishing)
        publish_all(r);
}
