/* The node solves of Andrews' mechanism. Its f is linear, so y follows from z. */
#include "problems/mechanism.h"
#include "problems/problem.h"

#include <string.h>

enum { MAX_ITERATIONS = 50, MAX_HALVINGS = 12, AUTHORS_ITERATIONS = 10 };

/* q(0.03) from the Test Set for IVP Solvers (University of Bari). */
static const real published_angles[ANGLES] = {
    R(15.81077119629904),  R(-15.75637105984298), R(0.04082224013073101), R(-0.5347301163226948),
    R(0.5244099658805304), R(0.5347301163226948), R(1.048080741042263)};

static void solution(const problem *p, real t, real *u) {
    long double refined[UNKNOWNS];
    bool is_published = p->of->problem.published && fabs(t - R(0.03)) < 4 * DBL_EPSILON * t;
    if (!is_published)
        andrews_solution(t, refined);
    for (size_t i = 0; i < UNKNOWNS; i++)
        u[i] = !is_published ? (real)refined[i] : i < ANGLES ? published_angles[i] : NAN;
}

static void f(const problem *p, real t, const real *u, real *slope) {
    (void)p, (void)t;
    memcpy(slope, u + ANGLES, NY * sizeof *u); /* v and w */
}

/* v = r_v + a w, and then q = r_q + a v. */
static void set_y(const node_system *node, real *u) {
    for (size_t i = NY; i-- > 0;)
        u[i] = node->r[i] + node->a * u[ANGLES + i];
}

static void evaluate_g(const real *u, mechanism *m, real *g) {
    evaluate_mechanism_at(u, m);
    for (size_t i = 0; i < NZ; i++) {
        real sum = -m->right[i];
        for (size_t j = 0; j < NZ; j++)
            sum += m->matrix[i][j] * u[NY + j];
        g[i] = sum;
    }
}

static void constraints(const problem *p, const real *u, real *g) {
    mechanism unused;
    (void)p;
    evaluate_g(u, &unused, g);
}

static void subtract_target(const node_system *node, real *g) {
    for (size_t i = 0; i < NZ; i++)
        g[i] -= node->g_target[i];
}

/* Turns dg/dz into the derivative of g(y(z), z), by differences in w. */
static void add_dependence_on_y(const node_system *node, const real *g, mechanism *m) {
    real step = sqrt(EPSILON) * (1 + largest_magnitude(node->u + NY, ANGLES));
    for (size_t j = 0; j < ANGLES; j++) {
        real moved[UNKNOWNS], moved_g[NZ];
        mechanism unused;
        memcpy(moved, node->u, sizeof moved);
        moved[ANGLES + j] += node->a * step;
        moved[j] += node->a * node->a * step;
        evaluate_g(moved, &unused, moved_g);
        for (size_t i = 0; i < NZ; i++)
            m->matrix[i][j] += (moved_g[i] - g[i]) / step;
    }
}

typedef struct {
    node_system *node;
    mechanism jacobian; /* factored */
    size_t pivots[NZ];
} newton;

static void linearize(newton *n) {
    real g[NZ];
    evaluate_g(n->node->u, &n->jacobian, g);
    if (n->node->a != 0)
        add_dependence_on_y(n->node, g, &n->jacobian);
    factor_lu(NZ, *n->jacobian.matrix, n->pivots);
}

/* Newton's correction at u, which is to be taken off z. Returns its size. */
static real correction_at(const newton *n, const real *u, real *correction) {
    mechanism unused;
    evaluate_g(u, &unused, correction);
    subtract_target(n->node, correction);
    solve_lu(NZ, *n->jacobian.matrix, n->pivots, correction);
    return largest_magnitude(correction, NZ);
}

/* Takes as much of the correction as makes the next one smaller, and leaves that in its place.
 * Returns its size, or NaN if no damping helps. */
static real move(const newton *n, real *correction, real size) {
    real *u = n->node->u, trial[UNKNOWNS], next[NZ];
    bool is_close = size < sqrt(EPSILON) * largest_magnitude(u + NY, NZ);
    for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
        real damping = ldexp((real)1, -halvings);
        for (size_t i = 0; i < NZ; i++)
            trial[NY + i] = u[NY + i] - damping * correction[i];
        set_y(n->node, trial);
        real next_size = correction_at(n, trial, next);
        if (is_close || next_size < size) {
            memcpy(u, trial, sizeof trial);
            memcpy(correction, next, sizeof next);
            n->node->was_hard |= halvings > 0;
            return next_size;
        }
    }
    return NAN;
}

/* Newton's method on z, damped. The Jacobian is kept while an iteration gains three digits. */
static bool solve_by_newton(node_system *node) {
    const real fast_contraction = R(1e-3), *z = node->u + NY;
    real correction[NZ] = {0}, size = INFINITY, previous = INFINITY;
    newton n = {.node = node};
    set_y(node, node->u);
    for (int iteration = 0; iteration < MAX_ITERATIONS && !isnan(size); iteration++) {
        real z_size = largest_magnitude(z, NZ);
        if (iteration > 0 && is_at_round_off(size, previous, z_size)) {
            for (size_t i = 0; i < NZ; i++)
                node->u[NY + i] -= correction[i];
            set_y(node, node->u);
            return true;
        }
        if (size >= fast_contraction * previous && size > sqrt(EPSILON) * z_size) {
            linearize(&n);
            size = correction_at(&n, node->u, correction);
        }
        previous = size;
        size = move(&n, correction, size);
    }
    return false;
}

/* Solves g = 0 for z at the old y, and then sets y. `m` and `g` are as evaluate_g left them. */
static void iterate_at_fixed_y(const node_system *node, mechanism *m, real *g) {
    size_t pivots[NZ];
    subtract_target(node, g);
    factor_lu(NZ, *m->matrix, pivots);
    solve_lu(NZ, *m->matrix, pivots, g);
    for (size_t i = 0; i < NZ; i++)
        node->u[NY + i] -= g[i];
    set_y(node, node->u);
}

/* Where Newton's method fails from the last iterate, a fixed-point iteration may lead it to a root.
 */
static bool solve_node(const problem *p, node_system *node) {
    real last[UNKNOWNS], g[NZ];
    memcpy(last, node->u, sizeof last);
    if (!solve_by_newton(node)) {
        node->was_hard = true;
        memcpy(node->u, last, sizeof last);
        set_y(node, node->u);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            mechanism m;
            evaluate_g(node->u, &m, g);
            iterate_at_fixed_y(node, &m, g);
        }
        if (!solve_by_newton(node))
            return false;
    }
    f(p, node->t, node->u, node->slope);
    return true;
}

/* SDC-C's residual is y - r - a f with g, and SI-SDC's is Y - f with g. */
static bool meets_authors_tolerance(const problem *p, const node_system *node, const real *g) {
    real residual[NY];
    f(p, node->t, node->u, residual);
    for (size_t i = 0; i < NY; i++)
        residual[i] = p->of->method == SI_SDC ? node->slope[i] - residual[i]
                                              : node->u[i] - node->r[i] - node->a * residual[i];
    return largest_magnitude(residual, NY) < p->of->authors_tolerance &&
           largest_magnitude(g, NZ) < p->of->authors_tolerance;
}

/* The authors' Jacobian leaves out dg/dy, which makes their Newton's method the fixed-point
 * iteration. SI-SDC's unknown is the slope, from which its first y follows. */
static bool solve_node_as_authors(const problem *p, node_system *node) {
    for (size_t i = 0; p->of->method == SI_SDC && i < NY; i++)
        node->u[i] = node->r[i] + node->a * node->slope[i];
    for (int iteration = 0; iteration < AUTHORS_ITERATIONS; iteration++) {
        real g[NZ];
        mechanism m;
        evaluate_g(node->u, &m, g);
        if (meets_authors_tolerance(p, node, g))
            break;
        iterate_at_fixed_y(node, &m, g);
        f(p, node->t, node->u, node->slope);
    }
    if (p->of->method != SI_SDC)
        f(p, node->t, node->u, node->slope);
    return true;
}

void set_up_andrews(problem *p, workspace *memory) {
    (void)memory;
    p->ny = NY;
    p->n = UNKNOWNS;
    p->scored = ANGLES;
    p->alike = ANGLES;
    p->horizon = ANDREWS_HORIZON;
    p->error_at_end = true;
    p->solution = solution;
    p->f = f;
    p->g = constraints;
    p->solve_node = p->of->authors_tolerance > 0 ? solve_node_as_authors : solve_node;
}
