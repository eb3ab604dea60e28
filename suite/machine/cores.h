/* Whether ranks have cores of their own. */
#ifndef CORES_H
#define CORES_H

#include "machine/topology.h"

typedef struct {
    char host[80], cpu[160];
    cpu_set_t cores; /* those it may run on, each named by its first hardware thread */
    double quota;    /* its cgroup's limit, in cores */
    /* The first rank on a host has the order in which its ranks take cores. Others follow by
     * number. */
    short preferred[CPU_SETSIZE];
    size_t preferred_count;
    core_location location; /* of the core that it is bound to */
} placement;

placement own_placement(void);
bool same_host(const placement *a, const placement *b);
/* The least CPU quota of the groups that `membership`, as in /proc/self/cgroup, names under the
 * mount point `root`. Infinite for none. */
double cgroup_quota(const char *root, const char *membership);

/* Fills in `preferred` if this rank is the first on its host, and reserves cores for all there. */
void choose_cores(placement *placements, int ranks, int rank);
/* Gives each rank a core. Returns NULL, or why that cannot be done. */
const char *assign_cores(const placement *placements, int ranks, int *core_of_rank);
void bind_to_core(int core);
/* To one hardware thread, counting round and round those it may use. Returns all of those. */
cpu_set_t bind_to_nth_core(size_t n);
/* The physical cores that this process may use. */
int usable_cores(void);

#endif
