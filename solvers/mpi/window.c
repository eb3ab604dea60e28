/* Each rank has two mailboxes, used in turn. It can refill one only after hearing from all ranks in
 * the round between, by when they have finished reading it. */
#include "window.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { CACHE_LINES = 128, SPINS_BEFORE_YIELDING = 4000 };

/* The first values share the flag's cache line and arrive with it. */
typedef struct {
    atomic_ulong round;
    double values[];
} mailbox;

static size_t mailbox_bytes(size_t capacity) {
    return (sizeof(mailbox) + capacity * sizeof(double)) / CACHE_LINES * CACHE_LINES + CACHE_LINES;
}

static mailbox *mailbox_of(const sdc_window *window, int rank) {
    size_t index = 2 * (size_t)rank + window->round % 2;
    return (mailbox *)(window->memory + index * mailbox_bytes(window->capacity));
}

bool sdc_window_is_possible(MPI_Comm comm) {
    MPI_Comm host;
    int ranks, ranks_on_host;
    if (MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host) != MPI_SUCCESS)
        return false;
    MPI_Comm_size(comm, &ranks);
    MPI_Comm_size(host, &ranks_on_host);
    MPI_Comm_free(&host);
    return ranks == ranks_on_host;
}

static bool cores_are_shared(MPI_Comm comm, int ranks) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        CPU_ZERO(&allowed);
    MPI_Allreduce(MPI_IN_PLACE, &allowed, (int)sizeof allowed, MPI_BYTE, MPI_BOR, comm);
    return CPU_COUNT(&allowed) < ranks;
#else
    (void)comm;
    (void)ranks;
    return false;
#endif
}

void sdc_window_init(sdc_window *window, MPI_Comm comm) {
    *window = (sdc_window){.comm = comm};
    MPI_Comm_rank(comm, &window->rank);
    MPI_Comm_size(comm, &window->ranks);
    window->cores_are_shared = cores_are_shared(comm, window->ranks);
}

void sdc_window_free(sdc_window *window) {
    if (window->memory) {
        MPI_Barrier(window->comm);
        MPI_Win_free(&window->handle);
    }
    window->memory = NULL;
    window->capacity = 0;
}

static bool all_agree(MPI_Comm comm, bool holds) {
    int all = holds;
    return MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, comm) == MPI_SUCCESS && all;
}

/* Where the window's file does not fit, Open MPI fails on rank 0 alone and leaves the others
 * waiting, and MPICH dies at the first write. So this is asked beforehand. */
static bool has_room_for(size_t bytes) {
    enum { BOOKKEEPING_BYTES = 1 << 16 };
    const char *folder = getenv("OMPI_MCA_osc_sm_backing_directory");
    struct statvfs space;
    folder = folder ? folder : "/dev/shm";
    if (access(folder, W_OK) != 0 || statvfs(folder, &space) != 0)
        return false;
    return space.f_blocks == 0 /* no limit */ ||
           space.f_bavail * space.f_frsize >= bytes + bytes / 8 + BOOKKEEPING_BYTES;
}

/* NULL on all ranks if it fails on any. */
static char *allocate(sdc_window *window, size_t bytes) {
    MPI_Aint size = window->rank == 0 ? (MPI_Aint)bytes : 0;
    char *memory = NULL;
    int unit;
    if (!all_agree(window->comm, has_room_for(bytes)) ||
        !all_agree(window->comm, MPI_Win_allocate_shared(size, 1, MPI_INFO_NULL, window->comm,
                                                         &memory, &window->handle) == MPI_SUCCESS))
        return NULL;
    MPI_Win_set_errhandler(window->handle, MPI_ERRORS_RETURN);
    if (all_agree(window->comm,
                  MPI_Win_shared_query(window->handle, 0, &size, &unit, &memory) == MPI_SUCCESS))
        return memory;
    MPI_Win_free(&window->handle);
    return NULL;
}

bool sdc_window_reserve(sdc_window *window, size_t count) {
    if (count <= window->capacity)
        return true;
    sdc_window_free(window);
    char *memory = allocate(window, 2 * (size_t)window->ranks * mailbox_bytes(count) + CACHE_LINES);
    if (!memory)
        return false;
    window->memory = memory + (CACHE_LINES - (uintptr_t)memory % CACHE_LINES) % CACHE_LINES;
    window->capacity = count;
    for (window->round = 0; window->round < 2; window->round++)
        atomic_store(&mailbox_of(window, window->rank)->round, 0);
    return MPI_Barrier(window->comm) == MPI_SUCCESS;
}

/* The partner may be waiting for a message of the caller's own, which moves only inside MPI. */
static void let_others_work(const sdc_window *window) {
    int arrived;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, window->comm, &arrived, MPI_STATUS_IGNORE);
    sched_yield();
}

/* Spinning is for a partner that is running. A long wait suggests that it is not. */
static void await(const sdc_window *window, const mailbox *box) {
    int spins = window->cores_are_shared ? 0 : SPINS_BEFORE_YIELDING;
    while (atomic_load_explicit(&box->round, memory_order_acquire) != window->round) {
        if (spins == 0) {
            let_others_work(window);
            continue;
        }
        spins--;
#ifdef __x86_64__
        __builtin_ia32_pause();
#endif
    }
}

void sdc_window_gather(sdc_window *window, double *values, const size_t *bounds) {
    window->round++;
    int rank = window->rank;
    mailbox *box = mailbox_of(window, rank);
    memcpy(box->values, values + bounds[rank], (bounds[rank + 1] - bounds[rank]) * sizeof *values);
    atomic_store_explicit(&box->round, window->round, memory_order_release);
    for (int others = 1; others < window->ranks; others++) {
        rank = (rank + 1) % window->ranks;
        box = mailbox_of(window, rank);
        await(window, box);
        memcpy(values + bounds[rank], box->values,
               (bounds[rank + 1] - bounds[rank]) * sizeof *values);
    }
}
