#include "control/guards.h"

#include <stdlib.h>

/* In the order in which they are asked. Those that look for a trace's sign come before `overshoot`
 * moves it. `branch` is last, so that it knows an attempt which it accepts to be the step. */
static const sdc_guard *const table[] = {
    &sdc_guard_noise,      &sdc_guard_jacobian, &sdc_guard_round_off, &sdc_guard_steep_constraint,
    &sdc_guard_chattering, &sdc_guard_time,     &sdc_guard_pulses,    &sdc_guard_instability,
    &sdc_guard_traces,     &sdc_guard_poles,    &sdc_guard_rest,      &sdc_guard_overshoot,
    &sdc_guard_branch};

typedef struct sdc_guard_at_work {
    const sdc_guard *guard;
    void *state;
    sdc_probe probe;
} guard_at_work;

typedef struct sdc_question {
    sdc_ruling (*ask)(void *state, const sdc_situation *now);
    const guard_at_work *of;
} question;

/* A build for scripts/guard-trial leaves out the guard that the environment names. */
static bool applies(const sdc_guard *guard, const sdc_step *s) {
#ifdef SDC_GUARD_SWITCHES
    const char *name = getenv("SDCDAE_WITHOUT_GUARD");
    if (name && strcmp(name, guard->name) == 0)
        return false;
#endif
    return (sdc_may_have_constraints(&s->problem) || !guard->needs_z) &&
           (s->bounds || !guard->needs_bounds);
}

/* A step can take under a microsecond, so only the guards that answer are listed. */
static question *list_questions(const sdc_guards *guards, sdc_occasion occasion,
                                sdc_memory *memory) {
    question *list = sdc_allocate(memory, guards->count + 1, sizeof *list), *next = list;
    for (const guard_at_work *g = guards->at_work; list && g < guards->at_work + guards->count;
         g++) {
        const question all[] = {
            {g->guard->when_crawling, g}, {g->guard->before_attempt, g}, {g->guard->judge, g}};
        if (all[occasion].ask)
            *next++ = all[occasion];
    }
    return list;
}

void sdc_guards_init(sdc_guards *guards, sdc_step *s) {
    size_t all = sizeof table / sizeof *table;
    guards->at_work = sdc_allocate(&s->memory, all, sizeof *guards->at_work);
    for (size_t k = 0; k < all; k++) {
        void *state = sdc_allocate(&s->memory, table[k]->state_size, 1);
        if (!s->memory.failed && applies(table[k], s) &&
            (!table[k]->init || table[k]->init(state, s)))
            guards->at_work[guards->count++] = (guard_at_work){table[k], state, sdc_new_probe(s)};
    }
    for (sdc_occasion occasion = 0; occasion < OCCASIONS; occasion++)
        guards->questions[occasion] = list_questions(guards, occasion, &s->memory);
}

void sdc_guards_start_run(const sdc_guards *guards, bool continues) {
    for (const guard_at_work *g = guards->at_work; g < guards->at_work + guards->count; g++)
        if (g->guard->start_run)
            g->guard->start_run(g->state, g->probe.step, continues);
        else
            memset(g->state, 0, g->guard->state_size);
}

void sdc_guards_start_piece(const sdc_guards *guards) {
    for (const guard_at_work *g = guards->at_work; g < guards->at_work + guards->count; g++)
        if (g->guard->start_piece)
            g->guard->start_piece(g->state, &g->probe);
}

sdc_ruling sdc_ask_guards(const sdc_guards *guards, sdc_occasion occasion, sdc_situation *now) {
    const sdc_probe *own = now->probe;
    sdc_ruling ruling = sdc_accept();
    double longest = HUGE_VAL;
    for (const question *q = guards->questions[occasion]; q->ask && ruling.action == ACCEPT; q++) {
        now->probe = &q->of->probe;
        ruling = q->ask(q->of->state, now);
        longest = ruling.h > 0 ? smaller(longest, ruling.h) : longest;
    }
    now->probe = own;
    return ruling.action == ACCEPT ? (sdc_ruling){ACCEPT, .h = longest} : ruling;
}
