/* One untimed solve on several ranks. */
#ifndef TOGETHER_H
#define TOGETHER_H

#include "execution/ranks/ranks.h"
#include "execution/solving/trace.h"

trace solve_together(const crew *c, trace_request request);
void serve_solve(const crew *c);

#endif
