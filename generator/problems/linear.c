/* y' = -2 y + z, 0 = -2 y - z, or as many copies of it as the problem's size says. */
#include "problems/problem.h"

static void solution(const problem *p, real t, real *u) {
    real y = exponential(-4 * t);
    for (size_t i = 0; i < p->ny; i++) {
        u[i] = y;
        u[p->ny + i] = -2 * y;
    }
}

static void f(const problem *p, real t, const real *u, real *slope) {
    (void)t;
    for (size_t i = 0; i < p->ny; i++)
        slope[i] = -2 * u[i] + u[p->ny + i];
}

static void g(const problem *p, const real *u, real *out) {
    for (size_t i = 0; i < p->ny; i++)
        out[i] = -2 * u[i] - u[p->ny + i];
}

/* (1 + 2 a) y - a z = r and -2 y - z = g_target, by Cramer's rule. */
static bool solve_node(const problem *p, node_system *node) {
    real determinant = (1 + 2 * node->a) + 2 * node->a;
    for (size_t i = 0; i < p->ny; i++) {
        node->u[i] = (node->r[i] - node->a * node->g_target[i]) / determinant;
        node->u[p->ny + i] = -2 * node->u[i] - node->g_target[i];
    }
    f(p, node->t, node->u, node->slope);
    return true;
}

void set_up_linear(problem *p, workspace *memory) {
    (void)memory;
    p->ny = p->of->problem.size > 0 ? p->of->problem.size : 1;
    p->n = 2 * p->ny;
    p->solution = solution;
    p->f = f;
    p->g = g;
    p->solve_node = solve_node;
}
