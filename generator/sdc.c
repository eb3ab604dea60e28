/* The two methods as Bolten and Wimmer state them. For m = 1 .. M a sweep solves
 *
 *     y = r + a f(t_m, y, z),   0 = g(t_m, y, z),   with a = h d_mm and
 *     r = y_n + h sum_j (q_mj - d_mj) F_j^k + h sum_(j<m) d_mj F_j^(k+1)
 *
 * and sets F_m^(k+1) = f(t_m, y, z). SI-SDC then takes y_m = y_n + h sum_j q_mj F_j^(k+1). */
#include "sdc.h"

#include <string.h>

static void round_matrix(int M, node_matrix exact, rounded_matrix rounded) {
    for (int m = 0; m < M; m++)
        for (int j = 0; j < M; j++)
            rounded[m][j] = (real)exact[m][j];
}

void set_up_scheme(scheme *s, const problem *p, workspace *memory) {
    collocation rule;
    set_up_collocation(&rule, p->of->nodes);
    *s = (scheme){.problem = p,
                  .M = rule.M,
                  .d_count = last_distinct_sweep(p->of),
                  .start = TAKE(memory, real, p->n),
                  .r = TAKE(memory, real, p->ny)};
    round_matrix(s->M, rule.q, s->q);
    s->d = TAKE(memory, rounded_matrix, (size_t)s->d_count);
    for (int k = 1; k <= s->d_count; k++) {
        node_matrix d;
        fill_preconditioner(p->of, &rule, k, d);
        round_matrix(s->M, d, s->d[k - 1]);
    }
    for (int m = 0; m < s->M; m++) {
        s->c[m] = (real)rule.c[m];
        s->u[m] = TAKE(memory, real, p->n);
        s->F[m] = TAKE(memory, real, p->ny);
        s->old_F[m] = TAKE(memory, real, p->ny);
    }
}

void begin_step(scheme *s, real t, real h, const real *u) {
    const problem *p = s->problem;
    s->t = t;
    s->h = h;
    memcpy(s->start, u, p->n * sizeof *u);
    for (int m = 0; m < s->M; m++) {
        memcpy(s->u[m], s->start, p->n * sizeof *u);
        if (p->of->starts_from_zero)
            memset(s->F[m], 0, p->ny * sizeof *u);
        else
            p->f(p, t + h * s->c[m], s->start, s->F[m]);
    }
}

static void form_r(scheme *s, int m, const real *d) {
    for (size_t i = 0; i < s->problem->ny; i++) {
        real sum = 0;
        for (int j = 0; j < s->M; j++)
            sum += (s->q[m][j] - d[j]) * s->old_F[j][i];
        for (int j = 0; j < m; j++)
            sum += d[j] * s->F[j][i];
        s->r[i] = s->start[i] + s->h * sum;
    }
}

static void integrate_slopes(scheme *s, int m) {
    for (size_t i = 0; i < s->problem->ny; i++) {
        real sum = 0;
        for (int j = 0; j < s->M; j++)
            sum += s->q[m][j] * s->F[j][i];
        s->u[m][i] = s->start[i] + s->h * sum;
    }
}

bool sweep(scheme *s, int k) {
    const problem *p = s->problem;
    for (int m = 0; m < s->M; m++)
        memcpy(s->old_F[m], s->F[m], p->ny * sizeof(real));
    for (int m = 0; m < s->M; m++) {
        const real *d = s->d[(k < s->d_count ? k : s->d_count) - 1][m];
        form_r(s, m, d);
        node_system node = {s->t + s->h * s->c[m], s->h * d[m], s->r, s->u[m], s->F[m], false};
        if (!p->solve_node(p, &node) || !isfinite(largest_magnitude(node.u, p->n)) ||
            !isfinite(largest_magnitude(node.slope, p->ny)))
            return false;
        s->has_made_hard_solve |= node.was_hard;
    }
    for (int m = 0; p->of->semi_integrating && m < s->M; m++)
        integrate_slopes(s, m);
    return true;
}
