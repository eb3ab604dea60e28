/* The methods as Bolten and Wimmer state them. For m = 1 .. M a sweep solves
 *
 *     y = r + a f(t_m, y, z),   0 = g(t_m, y, z),   with a = h d_mm and
 *     r = y_n + h sum_j (q_mj - d_mj) F_j^k + h sum_(j<m) d_mj F_j^(k+1)
 *
 * and sets F_m^(k+1) = f(t_m, y, z). SI-SDC then takes y_m = y_n + h sum_j q_mj F_j^(k+1). SDC-E
 * has 0 = r + a g in place of 0 = g, where r is the same sum over the values of g, without y_n.
 * FI-SDC has z = r + a Z for Z = z', with the same sum over Z, and takes z_m by quadrature too. A
 * Runge-Kutta step is one sweep from F = 0 with Q = Q_delta = A. */
#include "sdc.h"

#include <string.h>

static void round_matrix(int M, node_matrix exact, rounded_matrix rounded) {
    for (int m = 0; m < M; m++)
        for (int j = 0; j < M; j++)
            rounded[m][j] = (real)exact[m][j];
}

static void take_rule(scheme *s, collocation *rule) {
    const generator_case *c = s->problem->of;
    int last = s->M - 1;
    round_matrix(s->M, rule->q, s->q);
    s->starts_at_node = rule->c[0] == 0 && rule->q[0][0] == 0;
    s->ends_at_node = c->family != GAUSS && fabs(rule->c[last] - 1) < 1e-14;
    for (int m = 0; m < s->M; m++) {
        s->c[m] = (real)rule->c[m];
        s->b[m] = (real)rule->b[m];
        s->ends_at_node &= c->method != RUNGE_KUTTA || rule->b[m] == rule->q[last][m];
    }
}

void set_up_scheme(scheme *s, const problem *p, workspace *memory) {
    collocation rule;
    set_up_rule(&rule, p->of);
    *s = (scheme){.problem = p,
                  .M = rule.M,
                  .d_count = last_distinct_sweep(p->of),
                  .width = p->of->method == SDC_E || p->of->method == FI_SDC ? p->n : p->ny,
                  .start = TAKE(memory, real, p->n),
                  .r = TAKE(memory, real, p->n),
                  .end = TAKE(memory, real, p->n),
                  .end_slope = TAKE(memory, real, p->ny),
                  .shown = TAKE(memory, real, p->shown_n)};
    take_rule(s, &rule);
    s->d = TAKE(memory, rounded_matrix, (size_t)s->d_count);
    for (int k = 1; k <= s->d_count; k++) {
        node_matrix d;
        fill_preconditioner(p->of, &rule, k, d);
        round_matrix(s->M, d, s->d[k - 1]);
    }
    for (int m = 0; m < s->M; m++) {
        s->u[m] = TAKE(memory, real, p->n);
        s->F[m] = TAKE(memory, real, s->width);
        s->old_F[m] = TAKE(memory, real, s->width);
    }
}

/* With the r of the scheme, whose second part is what g must equal. */
static bool solve(scheme *s, real x, real a, real *u, real *slope) {
    const problem *p = s->problem;
    node_system node = {s->t + s->h * x, a, s->r, s->r + p->ny, u, slope, false};
    if (!p->solve_node(p, &node) || !isfinite(largest_magnitude(u, p->n)) ||
        !isfinite(largest_magnitude(slope, p->ny)))
        return false;
    s->has_made_hard_solve |= node.was_hard;
    return true;
}

/* An implicit Euler step of length a from `u`. With a = 0 it finds z. */
static bool solve_from_itself(scheme *s, real x, real a, real *u, real *slope) {
    memset(s->r, 0, s->problem->n * sizeof *u);
    memcpy(s->r, u, s->problem->ny * sizeof *u);
    return solve(s, x, a, u, slope);
}

static void evaluate(scheme *s, real x, const real *u, real *F) {
    const problem *p = s->problem;
    p->f(p, s->t + s->h * x, u, F);
    if (p->of->method == SDC_E)
        p->g(p, u, F + p->ny);
}

static bool begin_node(scheme *s, int m) {
    generator_start start = s->problem->of->start;
    bool follows = start == FROM_EULER && m > 0;
    memcpy(s->u[m], follows ? s->u[m - 1] : s->start, s->problem->n * sizeof(real));
    memset(s->F[m], 0, s->width * sizeof(real));
    if (start == FROM_EULER)
        return solve_from_itself(s, s->c[m], s->h * (s->c[m] - (m > 0 ? s->c[m - 1] : 0)), s->u[m],
                                 s->F[m]);
    if (start != FROM_ZERO)
        evaluate(s, start == FROM_COPY ? 0 : s->c[m], s->start, s->F[m]);
    return true;
}

/* Where the step's start is a node, its z must be consistent. It need not be in the first step, nor
 * after a step of SI-SDC or SDC-E. */
bool begin_step(scheme *s, real t, real h, const real *u) {
    const problem *p = s->problem;
    s->t = t;
    s->h = h;
    memcpy(s->start, u, p->n * sizeof *u);
    bool ok =
        !(s->starts_at_node && (t == 0 || p->of->method == SI_SDC || p->of->method == SDC_E)) ||
        solve_from_itself(s, 0, 0, s->start, s->end_slope);
    for (int m = 0; ok && m < s->M; m++)
        ok = begin_node(s, m);
    return ok;
}

static real known_sum(const scheme *s, int m, const real *d, size_t i) {
    real sum = 0;
    for (int j = 0; j < s->M; j++)
        sum += (s->q[m][j] - d[j]) * s->old_F[j][i];
    for (int j = 0; j < m; j++)
        sum += d[j] * s->F[j][i];
    return sum;
}

static void form_r(scheme *s, int m, const real *d) {
    const problem *p = s->problem;
    for (size_t i = 0; i < p->n; i++)
        s->r[i] = i < p->ny                ? s->start[i] + s->h * known_sum(s, m, d, i)
                  : p->of->method == SDC_E ? -known_sum(s, m, d, i) / d[m]
                                           : 0;
}

/* SDC-E and FI-SDC sweep the round-off that a node solver leaves in z, and may magnify it. A solve
 * here can happen to be exact, so the disturbed runs add a unit of it. */
static void complete_slope(scheme *s, int m, const real *d) {
    const problem *p = s->problem;
    for (size_t i = p->ny; s->seed > 0 && i < p->n; i++)
        s->u[m][i] += s->u[m][i] * DBL_EPSILON * next_random(&s->seed);
    if (p->of->method == SDC_E)
        p->g(p, s->u[m], s->F[m] + p->ny);
    for (size_t i = p->ny; p->of->method == FI_SDC && i < p->n; i++)
        s->F[m][i] = (s->u[m][i] - (s->start[i] + s->h * known_sum(s, m, d, i))) / (s->h * d[m]);
}

static bool sweep_node(scheme *s, int m, const real *d) {
    const problem *p = s->problem;
    if (m == 0 && s->starts_at_node) {
        memcpy(s->u[0], s->start, p->n * sizeof(real));
        p->f(p, s->t, s->start, s->F[0]);
        return true;
    }
    if (m > 0 && p->of->method == RUNGE_KUTTA)
        memcpy(s->u[m], s->u[m - 1], p->n * sizeof(real));
    form_r(s, m, d);
    if (!solve(s, s->c[m], s->h * d[m], s->u[m], s->F[m]))
        return false;
    if (s->width > p->ny)
        complete_slope(s, m, d);
    return true;
}

static real integral(const scheme *s, const real *weights, size_t i) {
    real sum = 0;
    for (int j = 0; j < s->M; j++)
        sum += weights[j] * s->F[j][i];
    return s->h * sum;
}

static size_t integrated_unknowns(const scheme *s) {
    return s->problem->of->method == FI_SDC ? s->problem->n : s->problem->ny;
}

static void integrate_slopes(scheme *s, const real *weights, real *y) {
    for (size_t i = 0; i < integrated_unknowns(s); i++)
        y[i] = s->start[i] + integral(s, weights, i);
}

static real residual_at(scheme *s, int m) {
    const problem *p = s->problem;
    for (size_t i = 0; i < s->width; i++)
        s->r[i] =
            (i < integrated_unknowns(s) ? s->start[i] - s->u[m][i] : 0) + integral(s, s->q[m], i);
    if (p->show)
        p->show(p, s->r, s->shown);
    return largest_magnitude(p->show ? s->shown : s->r, p->shown_n);
}

bool sweep(scheme *s, int k) {
    const problem *p = s->problem;
    for (int m = 0; m < s->M; m++)
        memcpy(s->old_F[m], s->F[m], s->width * sizeof(real));
    for (int m = 0; m < s->M; m++)
        if (!sweep_node(s, m, s->d[(k < s->d_count ? k : s->d_count) - 1][m]))
            return false;
    s->residual = 0;
    for (int m = 0; p->of->stop == ON_RESIDUAL && m < s->M; m++)
        s->residual = fmax(s->residual, residual_at(s, m));
    for (int m = 0; (p->of->method == SI_SDC || p->of->method == FI_SDC) && m < s->M; m++)
        integrate_slopes(s, s->q[m], s->u[m]);
    return true;
}

const real *end_with_last_z(scheme *s) {
    memcpy(s->end, s->u[s->M - 1], s->problem->n * sizeof(real));
    if (!s->ends_at_node)
        integrate_slopes(s, s->b, s->end);
    return s->end;
}

const real *step_end(scheme *s) {
    end_with_last_z(s);
    return s->ends_at_node || solve_from_itself(s, 1, 0, s->end, s->end_slope) ? s->end : NULL;
}
