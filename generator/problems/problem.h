/* y' = f(t, y, z), 0 = g(t, y, z), with u = (y, z). */
#ifndef PROBLEM_H
#define PROBLEM_H

#include "real.h"

/* y = r + a f(t, y, z), g(t, y, z) = g_target, which only SDC-E sets to other than 0. `u` and
 * `slope` arrive with the node's last iterate. */
typedef struct {
    real t, a;
    const real *r, *g_target;
    real *u, *slope;
    bool was_hard; /* plain Newton could not solve it, so another solver might fail */
} node_system;

typedef struct problem problem;
struct problem {
    const generator_case *of;
    size_t ny, n; /* as stored */
    /* As shown, which for Fourier modes is on the grid. The first `scored` count in the error. */
    size_t shown_ny, shown_n, scored;
    size_t alike;      /* so many unknowns in a row are of one kind, as the angles are */
    real horizon;      /* up to which the solution is known, if that is not 0 */
    bool error_at_end; /* and not the largest over the steps */
    void (*solution)(const problem *p, real t, real *shown);
    void (*f)(const problem *p, real t, const real *u, real *slope);
    void (*g)(const problem *p, const real *u, real *out); /* NULL if there is no z */
    bool (*solve_node)(const problem *p, node_system *node);
    /* NULL where stored values are shown as they are. Both are linear. */
    void (*show)(const problem *p, const real *u, real *shown);
    void (*store)(const problem *p, const real *shown, real *u);
    void *own;
};

/* False if there is no problem of that name. */
bool set_up_problem(problem *p, const generator_case *c, workspace *memory);

void set_up_linear(problem *p, workspace *memory);
void set_up_heat_modes(problem *p, workspace *memory);
void set_up_prothero_robinson(problem *p, workspace *memory);
void set_up_andrews(problem *p, workspace *memory);
void set_up_reaction_diffusion(problem *p, workspace *memory);

#endif
