/* y' = -k (y - cos t) - sin t with y(0) = 1, where k is the stiffness. */
#include "problems/problem.h"

static void solution(const problem *p, real t, real *u) {
    real sine;
    (void)p;
    sine_and_cosine(t, &sine, u);
}

/* At y = r + a y'. */
static real slope_at(const problem *p, real t, real r, real a) {
    real k = p->of->problem.stiffness, sine, cosine;
    sine_and_cosine(t, &sine, &cosine);
    return (-k * (r - cosine) - sine) / (1 + a * k);
}

static void f(const problem *p, real t, const real *u, real *slope) {
    *slope = slope_at(p, t, *u, 0);
}

static bool solve_node(const problem *p, node_system *node) {
    *node->slope = slope_at(p, node->t, *node->r, node->a);
    *node->u = *node->r + node->a * *node->slope;
    return true;
}

void set_up_prothero_robinson(problem *p, workspace *memory) {
    (void)memory;
    p->ny = p->n = 1;
    p->solution = solution;
    p->f = f;
    p->solve_node = solve_node;
}
