/* y_k' = -(2 pi k)^2 y_k with y_k(0) = 1, for k from 1 to the problem's size. */
#include "problems/problem.h"

static real rate(size_t i) {
    return 4 * PI * PI * (real)((i + 1) * (i + 1));
}

static void solution(const problem *p, real t, real *u) {
    for (size_t i = 0; i < p->ny; i++)
        u[i] = exponential(-rate(i) * t);
}

static void f(const problem *p, real t, const real *u, real *slope) {
    (void)t;
    for (size_t i = 0; i < p->ny; i++)
        slope[i] = -rate(i) * u[i];
}

static bool solve_node(const problem *p, node_system *node) {
    for (size_t i = 0; i < p->ny; i++)
        node->u[i] = node->r[i] / (1 + node->a * rate(i));
    f(p, node->t, node->u, node->slope);
    return true;
}

void set_up_heat_modes(problem *p, workspace *memory) {
    (void)memory;
    p->ny = p->n = p->of->problem.size;
    p->solution = solution;
    p->f = f;
    p->solve_node = solve_node;
}
