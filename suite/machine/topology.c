#include "machine/topology.h"

#include "support/fail.h"

#include <errno.h>
#include <hwloc.h>
#include <string.h>

bool is_topology_synthetic(void) {
    const char *description = getenv("HWLOC_SYNTHETIC");
    return description && *description;
}

/* hwloc's plug-ins are for devices, and take longer to load than a small solve does. Its x86
 * component moves the process from core to core, and adds nothing to what Linux tells. */
static hwloc_topology_t load_topology(void) {
    static const char plugins[] = "HWLOC_PLUGINS_PATH";
    hwloc_topology_t topology = NULL;
    bool hides_plugins = !getenv(plugins) && setenv(plugins, "", 0) == 0;
    int status = hwloc_topology_init(&topology);
    if (hides_plugins)
        unsetenv(plugins);
    if (status == 0) {
        hwloc_topology_set_components(topology, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "x86");
        hwloc_topology_set_flags(topology, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED);
        status = hwloc_topology_load(topology);
    }
    if (status != 0)
        fail(STATUS_ENVIRONMENT, "hwloc cannot find this machine's cores: %s", strerror(errno));
    return topology;
}

static hwloc_topology_t the_topology(void) {
    static hwloc_topology_t topology;
    if (!topology)
        topology = load_topology();
    return topology;
}

static int count_of(hwloc_obj_type_t type) {
    return hwloc_get_nbobjs_by_type(the_topology(), type);
}

node_shape shape_of_node(void) {
    return (node_shape){count_of(HWLOC_OBJ_PACKAGE), count_of(HWLOC_OBJ_NUMANODE),
                        count_of(HWLOC_OBJ_CORE)};
}

/* NULL if the topology lacks the thread, or has no such level. */
static hwloc_obj_t around_thread(size_t thread, hwloc_obj_type_t type) {
    hwloc_obj_t unit = hwloc_get_pu_obj_by_os_index(the_topology(), (unsigned)thread);
    return unit && type != HWLOC_OBJ_PU ? hwloc_get_ancestor_obj_by_type(the_topology(), type, unit)
                                        : unit;
}

core_location location_of_core(int core) {
    hwloc_obj_t socket = around_thread((size_t)core, HWLOC_OBJ_PACKAGE),
                unit = around_thread((size_t)core, HWLOC_OBJ_PU);
    return (core_location){socket ? (int)socket->os_index : 0,
                           unit ? hwloc_bitmap_first(unit->nodeset) : 0};
}

cpu_set_t allowed_threads(void) {
    cpu_set_t threads;
    CPU_ZERO(&threads);
    if (!is_topology_synthetic())
        sched_getaffinity(0, sizeof threads, &threads);
    for (size_t thread = 0; thread < CPU_SETSIZE && is_topology_synthetic(); thread++)
        if (around_thread(thread, HWLOC_OBJ_PU))
            CPU_SET(thread, &threads);
    return threads;
}

static size_t core_of_thread(size_t thread) {
    hwloc_obj_t core = around_thread(thread, HWLOC_OBJ_CORE);
    return core ? (size_t)hwloc_bitmap_first(core->cpuset) : thread;
}

cpu_set_t cores_of_threads(const cpu_set_t *threads) {
    cpu_set_t cores;
    CPU_ZERO(&cores);
    for (size_t thread = 0; thread < CPU_SETSIZE; thread++) {
        size_t core = CPU_ISSET(thread, threads) ? core_of_thread(thread) : CPU_SETSIZE;
        CPU_SET(core, &cores);
    }
    return cores;
}

cpu_set_t threads_of_cores(const cpu_set_t *cores) {
    cpu_set_t threads = allowed_threads();
    for (size_t thread = 0; thread < CPU_SETSIZE; thread++) {
        size_t core = CPU_ISSET(thread, &threads) ? core_of_thread(thread) : CPU_SETSIZE;
        if (!CPU_ISSET(core, cores))
            CPU_CLR(thread, &threads);
    }
    return threads;
}

bool bind_to_threads(const cpu_set_t *threads) {
    return is_topology_synthetic() || sched_setaffinity(0, sizeof *threads, threads) == 0;
}

static int cores_within(hwloc_obj_t part, const cpu_set_t *cores) {
    int count = 0;
    for (size_t core = 0; core < CPU_SETSIZE; core++)
        count += CPU_ISSET(core, cores) && hwloc_bitmap_isset(part->cpuset, (unsigned)core);
    return count;
}

/* NULL if no child has any of the cores. Below the last-level cache the system's order is kept,
 * since cores that share a smaller cache are the slow ones of a hybrid processor. */
static hwloc_obj_t roomiest_child(hwloc_obj_t parent, const cpu_set_t *cores) {
    hwloc_obj_t best = NULL;
    int most = 0;
    for (hwloc_obj_t child = parent->first_child; child; child = child->next_sibling) {
        int count = cores_within(child, cores);
        if (count > 0 && child->type == HWLOC_OBJ_L2CACHE)
            return child;
        best = count > most ? child : best;
        most = count > most ? count : most;
    }
    return best;
}

static void append_within(core_list *order, hwloc_obj_t part, cpu_set_t *left) {
    if (part->type == HWLOC_OBJ_PU) {
        PUSH(*order, (int)part->os_index);
        CPU_CLR(part->os_index, left);
    }
    for (hwloc_obj_t child; (child = roomiest_child(part, left));)
        append_within(order, child, left);
}

void append_by_closeness(core_list *order, const cpu_set_t *cores) {
    cpu_set_t left = *cores;
    append_within(order, hwloc_get_root_obj(the_topology()), &left);
}
