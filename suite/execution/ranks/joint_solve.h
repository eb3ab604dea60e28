/* One untimed solve on several ranks. */
#ifndef JOINT_SOLVE_H
#define JOINT_SOLVE_H

#include "execution/ranks/ranks.h"
#include "execution/solving/trace.h"

trace solve_jointly(const rank_group *g, trace_request request);
void serve_solve(const rank_group *g);

#endif
