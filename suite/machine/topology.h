/* This host's sockets, caches and cores, as hwloc sees them. A core is named by the number of its
 * first hardware thread. */
#ifndef TOPOLOGY_H
#define TOPOLOGY_H

#include "support/pool.h"

#include <sched.h>
#include <stdbool.h>

typedef struct {
    int sockets, numa_nodes, cores;
} node_shape;

typedef struct {
    int socket, numa_node; /* as the system numbers them */
} core_location;

typedef LIST(int) core_list;

/* Whether HWLOC_SYNTHETIC describes a node to pretend to be on, as in a test. */
bool is_topology_synthetic(void);
node_shape shape_of_node(void);
core_location location_of_core(int core);

/* The hardware threads that this process may run on. */
cpu_set_t allowed_threads(void);
cpu_set_t cores_of_threads(const cpu_set_t *threads);
/* Those of the allowed threads that belong to these cores. */
cpu_set_t threads_of_cores(const cpu_set_t *cores);
/* Returns whether the process is now bound to them. */
bool bind_to_threads(const cpu_set_t *threads);

/* Appends the cores so that the first few lie as close together as they can: within one last-level
 * cache, then one NUMA node, then one socket. */
void append_by_closeness(core_list *order, const cpu_set_t *cores);

#endif
