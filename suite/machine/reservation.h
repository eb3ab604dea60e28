/* Runs that share a host tell each other which cores they have taken. */
#ifndef RESERVATION_H
#define RESERVATION_H

#include "machine/topology.h"

/* The allowed cores in the order in which to take them: close together, and those of other runs
 * last. The first `count` are reserved until this process ends. */
core_list reserve_close_cores(const cpu_set_t *allowed, int count);
/* Reserves that many, and keeps this process and its children to them. */
void keep_to_close_cores(int count);

#endif
