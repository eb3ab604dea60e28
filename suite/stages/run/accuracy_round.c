#include "stages/run/accuracy_round.h"

#include "execution/ranks/packed_settings.h"
#include "stages/run/records.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Rank 0 works too, and hands out more only between its own cases. A helper needs that many in
 * hand not to run dry. */
enum { QUEUE = 8 };
enum { TAG_CASE = 1, TAG_RECORD, TAG_STOP };
/* It begins the message that a helper sends in place of a record if the model has failed. */
#define FAILURE_MARK "!"

typedef struct {
    packed_settings settings;
    char kind[32], id[2 * MAX_TEXT_SETTING + 512];
    bool last_step;
} message;

typedef struct {
    message sent[QUEUE];
    size_t index[QUEUE];
    size_t given, returned;
} helper;

typedef struct {
    const pending_list *pending;
    delivery deliver;
    void *context;
    rank_group group;
    helper *helpers; /* by rank */
    char **records;  /* from malloc, until delivered */
    size_t begun, delivered;
} dispatcher;

static void hand_out(dispatcher *o, int rank) {
    helper *h = &o->helpers[rank];
    const pending_case *e = &o->pending->items[o->begun];
    size_t slot = h->given++ % QUEUE;
    message *m = &h->sent[slot];
    h->index[slot] = o->begun++;
    pack_settings(&e->test->settings, &m->settings);
    snprintf(m->kind, sizeof m->kind, "%s", e->descriptor->kind->name);
    snprintf(m->id, sizeof m->id, "%s", e->test->id);
    m->last_step = e->descriptor->last_step;
    /* A blocking send could meet the helper's own. Its answer shows that the slot is free again. */
    send_unawaited(m, sizeof *m, rank, TAG_CASE, o->group.comm);
    send_matrices(&e->test->settings, rank, TAG_CASE, o->group.comm);
}

static char *checked(char *memory) {
    if (!memory)
        fail(STATUS_ENVIRONMENT, "out of memory");
    return memory;
}

static void take_record(dispatcher *o, int rank) {
    helper *h = &o->helpers[rank];
    size_t slot = h->returned % QUEUE;
    MPI_Status status;
    int length;
    MPI_Probe(rank, TAG_RECORD, o->group.comm, &status);
    MPI_Get_count(&status, MPI_BYTE, &length);
    char *record = o->records[h->index[slot]] = checked(calloc((size_t)length + 1, 1));
    MPI_Recv(record, length, MPI_BYTE, rank, TAG_RECORD, o->group.comm, MPI_STATUS_IGNORE);
    h->returned++;
}

static bool has_arrived(const rank_group *g, int rank, int tag) {
    int arrived = 0;
    for (int look = 0; look < 2 && !arrived; look++) /* the first may only make progress */
        MPI_Iprobe(rank, tag, g->comm, &arrived, MPI_STATUS_IGNORE);
    return arrived;
}

static void tend_helpers(dispatcher *o) {
    for (int rank = 1; rank < o->group.size; rank++) {
        const helper *h = &o->helpers[rank];
        while (h->returned < h->given && has_arrived(&o->group, rank, TAG_RECORD))
            take_record(o, rank);
        /* Near the end, a long queue would leave the others waiting. */
        while (h->given - h->returned < QUEUE &&
               (h->given - h->returned + 1) * (size_t)o->group.size <= o->pending->count - o->begun)
            hand_out(o, rank);
    }
}

static const char *record_of(const dispatcher *o, size_t index) {
    return accuracy_record(o->pending->items[index].descriptor, o->pending->items[index].test);
}

/* A helper that has failed otherwise sends nothing, and then rank 0 meets the failure itself. */
static void deliver_next(dispatcher *o) {
    char **record = &o->records[o->delivered];
    if (**record == *FAILURE_MARK)
        fail(STATUS_FAILED, "%s", *record + 1);
    o->deliver(o->delivered, **record ? *record : record_of(o, o->delivered), o->context);
    free(*record);
    *record = NULL;
    o->delivered++;
}

static void work(void *context) {
    dispatcher *o = context;
    while (o->delivered < o->pending->count) {
        pool_mark mark = pool_now();
        tend_helpers(o);
        if (o->records[o->delivered]) {
            deliver_next(o);
        } else if (o->begun < o->pending->count) {
            o->records[o->begun] = checked(strdup(record_of(o, o->begun)));
            o->begun++;
        }
        pool_release(mark);
    }
}

static void stop_helpers(dispatcher *o) {
    for (int rank = 1; rank < o->group.size; rank++) {
        MPI_Request stop;
        MPI_Isend(NULL, 0, MPI_BYTE, rank, TAG_STOP, o->group.comm, &stop);
        while (o->helpers[rank].returned < o->helpers[rank].given)
            take_record(o, rank);
        MPI_Wait(&stop, MPI_STATUS_IGNORE);
    }
    if (o->group.size > 1)
        end_task();
    for (size_t i = 0; i < o->pending->count; i++)
        free(o->records[i]);
}

void run_accuracy_round(const pending_list *pending, delivery deliver, void *context) {
    dispatcher o = {pending, deliver, context, .group.size = 1,
                    .records = NEW(char *, pending->count)};
    if (the_ranks()->measurable > 1)
        o.group = begin_task_on_all(TASK_ACCURACY);
    o.helpers = NEW(helper, (size_t)o.group.size);
    failure why;
    bool finished = attempt(work, &o, &why);
    stop_helpers(&o);
    if (!finished)
        fail(why.status, "%s", why.message);
}

typedef struct {
    message order;
    const char *record;
} assignment;

static void carry_out(void *context) {
    assignment *a = context;
    descriptor d = {.kind = find_kind(a->order.kind), .last_step = a->order.last_step};
    test_case test = {.settings = a->order.settings.settings, .id = a->order.id};
    a->record = accuracy_record(&d, &test);
}

/* Messages from rank 0 arrive in order, so the stop comes after all cases. Once it is in sight,
 * those that are left are returned undone. */
void serve_accuracy_round(const rank_group *g) {
    for (;;) {
        assignment a = {.record = ""};
        MPI_Status status;
        MPI_Recv(&a.order, sizeof a.order, MPI_BYTE, 0, MPI_ANY_TAG, g->comm, &status);
        if (status.MPI_TAG == TAG_STOP)
            return;
        pool_mark mark = pool_now();
        unpack_settings(&a.order.settings, TAG_CASE, g->comm);
        failure why;
        if (!has_arrived(g, 0, TAG_STOP) && !attempt(carry_out, &a, &why) &&
            why.status == STATUS_FAILED)
            a.record = textf(FAILURE_MARK "rank %d: %s", g->rank, why.message);
        size_t length = strlen(a.record);
        MPI_Send(a.record, length < INT_MAX ? (int)length : 0, MPI_BYTE, 0, TAG_RECORD, g->comm);
        pool_release(mark);
    }
}
