#include "execution/ranks/ranks.h"

#include "execution/ranks/packed_settings.h"
#include "machine/description.h"
#include "machine/launcher.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { EXCHANGE_KINDS = SDC_SHARED + 1 };

/* Orders that are no task. */
enum { ORDER_TO_LEAVE = TASK_COUNT, ORDER_TO_SPIN, ORDER_TO_SLEEP };

typedef struct {
    int task;
    packed_settings settings;
} order;

static rank_facts facts = {.size = 1, .measurable = 1, .sharing_memory = 1, .binding = "none"};
static bool has_mpi, is_in_task;
static int world_rank;
static MPI_Comm comms[SDC_MAX_NODES + 1];
static sdc_exchange *exchanges[SDC_MAX_NODES + 1][EXCHANGE_KINDS];

const rank_facts *the_ranks(void) {
    return &facts;
}

/* Above its eager limit of 4 KiB, Open MPI makes a system call for each message on one host, which
 * costs more than a node solve of the PDAE. The component was renamed in version 5, where the old
 * name would override a user's value under the new one. */
static void raise_eager_limit(void) {
    const char *names[] = {"OMPI_MCA_btl_vader_eager_limit", "OMPI_MCA_btl_sm_eager_limit"};
    if (getenv(names[0]) || getenv(names[1]))
        return;
#if defined(OMPI_MAJOR_VERSION)
    setenv(names[OMPI_MAJOR_VERSION >= 5], "32768", 0);
#endif
}

static void start_mpi(bool expects_several) {
    launch_facts launched = how_launched(expects_several);
    if (launched.ranks == 0 || launched.ranks == 1)
        return;
    raise_eager_limit();
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &world_rank);
    MPI_Comm_size(MPI_COMM_WORLD, &facts.size);
    has_mpi = true;
    for (size_t size = 0; size < COUNT_OF(comms); size++)
        comms[size] = MPI_COMM_NULL;
    if (facts.size > 1 || launched.ranks < 0)
        return;
    fail(STATUS_ENVIRONMENT,
         "the launcher started %ld ranks (%s), but MPI sees each one alone: it is the launcher of "
         "another MPI. Use the mpiexec of %s, or srun with a matching --mpi",
         launched.ranks, launched.variable, describe_mpi());
}

static void share_placements(placement *placements) {
    if (has_mpi)
        MPI_Allgather(MPI_IN_PLACE, 0, MPI_BYTE, placements, sizeof *placements, MPI_BYTE,
                      MPI_COMM_WORLD);
}

static void warn_of_placement(const placement *placements) {
    if (is_topology_synthetic())
        warn("HWLOC_SYNTHETIC is set, so the cores are pretended and the times mean nothing");
    else if (same_host(&placements[0], &placements[1]) &&
             placements[0].location.socket != placements[1].location.socket)
        warn("the first two ranks are on different sockets, which slows M = 2; start them unbound, "
             "as with mpiexec --bind-to none, and sdcdae places them");
}

static void place_ranks(void) {
    placement *placements = NEW(placement, (size_t)facts.size), *here = &placements[world_rank];
    int *core_of_rank = NEW(int, (size_t)facts.size);
    *here = own_placement();
    snprintf(here->cpu, sizeof here->cpu, "%s", describe_cpu());
    share_placements(placements);
    if (facts.size > 1)
        choose_cores(placements, facts.size, world_rank);
    share_placements(placements);
    facts.placements = placements;
    facts.sharing = assign_cores(placements, facts.size, core_of_rank);
    facts.measurable = !facts.sharing ? facts.size : here->quota >= 1 ? 1 : 0;
    if (facts.sharing || facts.size == 1)
        return;
    bind_to_core(core_of_rank[world_rank]);
    here->location = location_of_core(core_of_rank[world_rank]);
    share_placements(placements);
    if (world_rank == 0)
        warn_of_placement(placements);
    buffer binding = {0};
    for (int rank = 0; rank < facts.size; rank++)
        append_item(&binding, ",", textf("%d", core_of_rank[rank]));
    facts.binding = textf("one rank a core: %s", contents(&binding));
}

static MPI_Comm comm_of_size(int size) {
    if (comms[size] == MPI_COMM_NULL) {
        MPI_Group world, first;
        int range[1][3] = {{0, size - 1, 1}};
        MPI_Comm_group(MPI_COMM_WORLD, &world);
        MPI_Group_range_incl(world, 1, range, &first);
        MPI_Comm_create_group(MPI_COMM_WORLD, first, size, &comms[size]);
        MPI_Group_free(&first);
        MPI_Group_free(&world);
    }
    return comms[size];
}

static sdc_exchange *exchange_of(int size, sdc_exchange_kind kind) {
    sdc_exchange **exchange = &exchanges[size][kind];
    sdc_error error;
    if (!*exchange && sdc_exchange_create_mpi(comm_of_size(size), kind, exchange, &error))
        fail(STATUS_ENVIRONMENT, "%s", error.message);
    return *exchange;
}

/* A group is always the first ranks, so those on rank 0's host try it. */
static void try_shared_memory(void) {
    int together = 1;
    while (together < facts.size && together < SDC_MAX_NODES &&
           same_host(&facts.placements[together], &facts.placements[0]))
        together++;
    if (together > 1 && world_rank < together &&
        sdc_exchange_kind_mpi(exchange_of(together, SDC_SHARED)) == SDC_SHARED)
        facts.sharing_memory = together;
    if (has_mpi)
        MPI_Bcast(&facts.sharing_memory, 1, MPI_INT, 0, MPI_COMM_WORLD);
}

static rank_group form_group(const settings *s) {
    return (rank_group){comm_of_size(s->ranks), world_rank, s->ranks, s,
                        exchange_of(s->ranks, (sdc_exchange_kind)s->exchange)};
}

static void finish_mpi(void) {
    for (size_t size = 0; size < COUNT_OF(comms); size++) {
        for (size_t kind = 0; kind < EXCHANGE_KINDS; kind++)
            sdc_exchange_destroy_mpi(exchanges[size][kind]);
        if (comms[size] != MPI_COMM_NULL)
            MPI_Comm_free(&comms[size]);
    }
    MPI_Finalize();
    has_mpi = false;
}

/* MPI_Recv would spin. */
static void sleep_until_ordered(void) {
    long longest = facts.sharing ? 20000000 : 1000000;
    int arrived = 0;
    for (long pause = 20000;; pause = 2 * pause < longest ? 2 * pause : longest) {
        for (int look = 0; look < 2 && !arrived; look++) /* the first may only make progress */
            MPI_Iprobe(0, 0, MPI_COMM_WORLD, &arrived, MPI_STATUS_IGNORE);
        if (arrived)
            break;
        nanosleep(&(struct timespec){.tv_nsec = pause}, NULL);
    }
}

static void serve(void *context) {
    const task_function *tasks = context;
    for (bool stays_awake = false;;) {
        order received;
        if (!stays_awake)
            sleep_until_ordered();
        MPI_Recv(&received, sizeof received, MPI_BYTE, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        if (received.task == ORDER_TO_LEAVE)
            return;
        if (received.task >= TASK_COUNT) {
            stays_awake = received.task == ORDER_TO_SPIN;
            continue;
        }
        pool_mark mark = pool_now();
        rank_group g = form_group(unpack_settings(&received.settings, 0, MPI_COMM_WORLD));
        tasks[received.task](&g);
        pool_release(mark);
    }
}

void ranks_start(const task_function tasks[TASK_COUNT], bool expects_several) {
    start_mpi(expects_several);
    place_ranks();
    try_shared_memory();
    if (world_rank == 0)
        return;
    /* Rank 0 winds the run up on a signal, and may need the others for that. */
    signal(SIGTERM, SIG_IGN);
    signal(SIGINT, SIG_IGN);
    failure why;
    if (!attempt(serve, (void *)tasks, &why)) {
        fprintf(stderr, "sdcdae: rank %d: %s\n", world_rank, why.message);
        MPI_Abort(MPI_COMM_WORLD, (int)why.status);
    }
    finish_mpi();
    exit(STATUS_OK);
}

static void send_order(const order *o, int ranks) {
    for (int rank = 1; rank < ranks; rank++) {
        MPI_Send(o, sizeof *o, MPI_BYTE, rank, 0, MPI_COMM_WORLD);
        send_matrices(&o->settings.settings, rank, 0, MPI_COMM_WORLD);
    }
}

rank_group begin_task(task which, const settings *resolved) {
    order o = {.task = (int)which};
    pack_settings(resolved, &o.settings);
    is_in_task = true;
    send_order(&o, resolved->ranks);
    return form_group(resolved);
}

rank_group begin_task_on_all(task which) {
    settings *everyone = NEW(settings, 1);
    *everyone = default_settings();
    everyone->ranks = facts.size < SDC_MAX_NODES ? facts.size : SDC_MAX_NODES;
    return begin_task(which, everyone);
}

void keep_ranks_awake(bool awake) {
    send_order(&(order){.task = awake ? ORDER_TO_SPIN : ORDER_TO_SLEEP}, facts.measurable);
}

void end_task(void) {
    is_in_task = false;
}

void abort_any_task(exit_status status) {
    if (has_mpi && is_in_task)
        MPI_Abort(MPI_COMM_WORLD, (int)status);
}

void ranks_stop(void) {
    if (!has_mpi)
        return;
    send_order(&(order){.task = ORDER_TO_LEAVE}, facts.size);
    finish_mpi();
}

double among_ranks(const rank_group *g, MPI_Op operation, double value) {
    if (g)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, g->comm);
    return value;
}

bool as_rank_0_says(const rank_group *g, bool answer) {
    if (g)
        MPI_Bcast(&answer, 1, MPI_C_BOOL, 0, g->comm);
    return answer;
}

const void *from_rank_0(const rank_group *g, const void *values, size_t count, size_t size) {
    void *place = g->rank == 0 ? (void *)values : pool_allocate(count, size);
    if (count > 0)
        MPI_Bcast(place, (int)(count * size), MPI_BYTE, 0, g->comm);
    return place;
}
