#include "machine/cores.h"

#include "machine/reservation.h"
#include "support/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Version 2 has "quota period" in one file and version 1 a file for each; no limit is "max" or -1.
 */
static double quota_of_group(const char *folder) {
    const char *line = first_line_of(path_in(folder, "cpu.max"));
    const char *quota = line ? line : first_line_of(path_in(folder, "cpu.cfs_quota_us"));
    const char *period =
        line ? strchr(line, ' ') : first_line_of(path_in(folder, "cpu.cfs_period_us"));
    double cores = quota && period ? strtod(quota, NULL) / strtod(period, NULL) : 0;
    return cores > 0 ? cores : HUGE_VAL;
}

static double quota_up_from(const char *mount, const char *group) {
    double least = HUGE_VAL;
    for (;; group = folder_of(group)) {
        least = fmin(least, quota_of_group(textf("%s%s", mount, group)));
        if (strlen(group) <= 1)
            return least;
    }
}

/* A line is ID:CONTROLLERS:PATH. Version 1 may be mounted with its controllers in another order. */
double cgroup_quota(const char *root, const char *membership) {
    double least = HUGE_VAL;
    text_list lines = split(membership, '\n');
    EACH (line, lines) {
        const char *first = strchr(*line, ':'), *second = first ? strchr(first + 1, ':') : NULL;
        if (!second)
            continue;
        const char *controllers = copy_of(first + 1, (size_t)(second - first - 1));
        const char *mounts[] = {controllers, "cpu", "cpu,cpuacct"};
        size_t count = !*controllers                                 ? 1
                       : strstr(textf(",%s,", controllers), ",cpu,") ? COUNT_OF(mounts)
                                                                     : 0;
        for (size_t i = 0; i < count; i++)
            least = fmin(least, quota_up_from(path_in(root, mounts[i]), second + 1));
    }
    return least;
}

placement own_placement(void) {
    const char *membership = "/proc/self/cgroup";
    placement here = {.quota = HUGE_VAL};
    if (exists(membership) && !is_topology_synthetic())
        here.quota = cgroup_quota("/sys/fs/cgroup", read_file(membership, 1 << 20).bytes);
    gethostname(here.host, sizeof here.host - 1);
    cpu_set_t threads = allowed_threads();
    here.cores = cores_of_threads(&threads);
    return here;
}

int usable_cores(void) {
    placement here = own_placement();
    return (int)fmax(1, fmin(CPU_COUNT(&here.cores), here.quota));
}

bool same_host(const placement *a, const placement *b) {
    return strcmp(a->host, b->host) == 0;
}

static const placement *first_on_host(const placement *placements, int rank) {
    const placement *first = placements;
    while (!same_host(first, &placements[rank]))
        first++;
    return first;
}

/* Returns the number of ranks there. */
static int cores_on_host(const placement *placements, int ranks, int rank, cpu_set_t *together) {
    int neighbours = 0;
    CPU_ZERO(together);
    for (int other = 0; other < ranks; other++) {
        if (same_host(&placements[other], &placements[rank])) {
            neighbours++;
            CPU_OR(together, together, &placements[other].cores);
        }
    }
    return neighbours;
}

void choose_cores(placement *placements, int ranks, int rank) {
    placement *here = &placements[rank];
    if (first_on_host(placements, rank) != here)
        return;
    cpu_set_t together;
    int neighbours = cores_on_host(placements, ranks, rank, &together);
    core_list order = reserve_close_cores(&together, neighbours);
    EACH (core, order)
        here->preferred[here->preferred_count++] = (short)*core;
}

static int free_core(const placement *placements, int ranks, const int *core_of_rank, int rank) {
    cpu_set_t free_cores = placements[rank].cores;
    for (int other = 0; other < ranks; other++)
        if (core_of_rank[other] >= 0 && same_host(&placements[other], &placements[rank]))
            CPU_CLR((size_t)core_of_rank[other], &free_cores);
    const placement *first = first_on_host(placements, rank);
    for (size_t i = 0; i < first->preferred_count; i++)
        if (CPU_ISSET((size_t)first->preferred[i], &free_cores))
            return first->preferred[i];
    for (size_t core = 0; core < CPU_SETSIZE; core++)
        if (CPU_ISSET(core, &free_cores))
            return (int)core;
    return -1;
}

static const char *sharing_on_host(const placement *placements, int ranks, int rank,
                                   bool has_core) {
    cpu_set_t together;
    int neighbours = cores_on_host(placements, ranks, rank, &together);
    if (placements[rank].quota < neighbours)
        return textf("a cgroup's CPU quota on %s allows %.2g cores for %d rank(s)",
                     placements[rank].host, placements[rank].quota, neighbours);
    if (has_core)
        return NULL;
    return textf("%d ranks on %s share cores: their affinity masks hold %d (oversubscription, "
                 "taskset or a cpuset)",
                 neighbours, placements[rank].host, CPU_COUNT(&together));
}

/* Ranks with the least choice go first. */
const char *assign_cores(const placement *placements, int ranks, int *core_of_rank) {
    for (int rank = 0; rank < ranks; rank++)
        core_of_rank[rank] = -1;
    for (int choice = 0; choice <= CPU_SETSIZE; choice++) {
        for (int rank = 0; rank < ranks; rank++) {
            if (CPU_COUNT(&placements[rank].cores) != choice)
                continue;
            core_of_rank[rank] = free_core(placements, ranks, core_of_rank, rank);
            const char *sharing = sharing_on_host(placements, ranks, rank, core_of_rank[rank] >= 0);
            if (sharing)
                return sharing;
        }
    }
    return NULL;
}

void bind_to_core(int core) {
    cpu_set_t cores;
    CPU_ZERO(&cores);
    CPU_SET((size_t)core, &cores);
    cpu_set_t threads = threads_of_cores(&cores);
    if (!bind_to_threads(&threads))
        warn("could not bind a rank to core %d", core);
}

cpu_set_t bind_to_nth_core(size_t n) {
    cpu_set_t allowed = allowed_threads(), chosen;
    size_t count = (size_t)CPU_COUNT(&allowed);
    CPU_ZERO(&chosen);
    for (size_t cpu = 0, seen = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, &allowed) && seen++ == n % count)
            CPU_SET(cpu, &chosen);
    if (!bind_to_threads(&chosen))
        warn("could not bind to one core, so the times are noisier");
    return allowed;
}
