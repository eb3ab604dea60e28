#include "execution/timing/instructions.h"

#include "machine/instruction_counter.h"

#include <malloc.h>
#include <math.h>
#include <pthread.h>

typedef struct {
    const settings *settings;
    region region;
    const char *counts_path;
    double instructions;
} counting;

static void run_once(void *context) {
    time_job(context, 1);
}

static void count_job(void *context) {
    counting *c = context;
    c->instructions =
        count_instructions(run_once, new_job(c->settings, &c->region, NULL), c->counts_path);
}

static void *count_and_release(void *context) {
    pool_mark mark = pool_now();
    failure why;
    if (!attempt(count_job, context, &why))
        warn("a case's instructions were not counted: %s", why.message);
    pool_release(mark);
    return NULL;
}

/* A vectorised loop first compares its arrays' addresses, so their order moves a count by up to
 * 0.2%. A thread has a heap of its own, where that order does not hang on the cases before. */
double instructions_of_plan(const plan *p, const settings *s, const char *counts_path) {
    counting c = {s, region_to_time(p, s), counts_path, NAN};
    c.region.sweeps_between_pauses = 0;
#ifdef __GLIBC__
    malloc_trim(0); /* which joins the pieces that the last such thread left */
#endif
    pthread_t thread;
    if (pthread_create(&thread, NULL, count_and_release, &c) == 0)
        pthread_join(thread, NULL);
    return c.instructions;
}
