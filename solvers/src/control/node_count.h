/* Chooses M as the run goes. More nodes allow a longer step at the same error, and in lanes they
 * cost little but their evaluations. But over a longer step one Jacobian fits worse. So M rises
 * while the error sets the step and a node gains more than it costs, and falls while the sweeps set
 * it. */
#ifndef SDC_NODE_COUNT_H
#define SDC_NODE_COUNT_H

#include "control/estimate.h"

typedef struct {
    size_t nodes;
    double growth; /* of the next step, which another node allows */
} sdc_node_plan;

size_t sdc_first_nodes(const sdc_step *step);
sdc_node_plan sdc_plan_nodes(const sdc_step *step, const sdc_estimate *estimate);
size_t sdc_nodes_after_failure(const sdc_step *step, const sdc_estimate *estimate);

#endif
