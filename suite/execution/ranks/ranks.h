/* The ranks of `solve` and `run`. Rank 0 runs the program; the others wait until it calls them to
 * a task, so they cannot fall out of step. They wait asleep unless it says otherwise. */
#ifndef RANKS_H
#define RANKS_H

#include "formats/descriptor/settings.h"
#include "machine/cores.h"

#include <sdcdae/mpi.h>

typedef struct {
    int size;
    int measurable;      /* ranks that can be timed together: all, 1 if cores are shared, or 0 */
    const char *sharing; /* NULL, or how cores are shared */
    const char *binding;
    const placement *placements; /* by rank */
    int sharing_memory;          /* the most ranks among which `shared` does not fall back */
} rank_facts;

/* The ranks 0 .. size - 1, at work on one case. */
typedef struct {
    MPI_Comm comm;
    int rank, size;
    const settings *settings;
    sdc_exchange *exchange;
} rank_group;

typedef enum { TASK_SOLVE, TASK_TIME, TASK_EXCHANGE, TASK_PROBE, TASK_ACCURACY, TASK_COUNT } task;
typedef void (*task_function)(const rank_group *g);

/* Starts MPI only under a launcher. Returns on rank 0 alone; the others serve `tasks` and exit. */
void ranks_start(const task_function tasks[TASK_COUNT], bool expects_several);
void ranks_stop(void);
const rank_facts *the_ranks(void);

/* Rank 0: sets the others to the task, in which it must then take its own part. */
rank_group begin_task(task which, const settings *resolved);
/* Likewise for all ranks, with no case. */
rank_group begin_task_on_all(task which);
/* Rank 0, once that part is over. */
void end_task(void);
/* Rank 0, after a failure. In the middle of a task the others can only be aborted. */
void abort_any_task(exit_status status);
/* Rank 0: whether the others spin between tasks, if they have cores of their own. */
void keep_ranks_awake(bool awake);

/* Collective, where a group that is NULL is this rank alone. */
double among_ranks(const rank_group *g, MPI_Op operation, double value);
bool as_rank_0_says(const rank_group *g, bool answer);
/* Collective. Rank 0's values, which the others get a copy of. */
const void *from_rank_0(const rank_group *g, const void *values, size_t count, size_t size);

#endif
