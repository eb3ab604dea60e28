/* Seeded kinetics networks and linear DAEs with known solutions, and faults to plant in their
 * Jacobians. */
#ifndef RANDOM_MODELS_H
#define RANDOM_MODELS_H

#include "testing.h"

#include <sdcdae/sdcdae.h>

enum { MOST = 12, MOST_REACTIONS = 3 * MOST };

static inline double uniform(uint64_t *seed) {
    return (random_signed(seed) + 1) / 2;
}

static inline size_t below(uint64_t *seed, size_t count) {
    return (size_t)(random_bits(seed) % count);
}

static inline double decades(uint64_t *seed, double from, double to) {
    return pow(10, from + (to - from) * uniform(seed));
}

/* It turns `from`, and `partner` if that is a species, into as much of `to`, at the rate k
 * from^order partner. */
typedef struct {
    size_t from, to, partner;
    double k, order;
} reaction;

typedef struct {
    size_t ny, n;
    double span, start[MOST];
    /* A network, whose total is 1. If ny < n, that sum is the constraint for the last species. */
    size_t reaction_count;
    reaction reactions[MOST_REACTIONS];
    bool is_bounded, was_called_outside;
    /* Or (y', 0) = A (u - s(t)) + (s'(t), 0), whose solution is s_i(t) = sin(frequency_i t + i). */
    double a[MOST][MOST], frequency[MOST];
    /* One entry of the Jacobian is multiplied by this. */
    size_t wrong_row, wrong_column, bandwidth;
    double wrong_factor;
    bool is_in_pattern[MOST][MOST];
} random_model;

static inline void join(random_model *m, const double *y, const double *z, double *u) {
    for (size_t i = 0; i < m->n; i++) {
        u[i] = i < m->ny ? y[i] : z[i - m->ny];
        m->was_called_outside |= m->is_bounded && u[i] < 0;
    }
}

static inline double power_of(double x, double order) {
    return order == 1 ? x : order == 2 ? x * x : order == 0 ? 1 : pow(x, order);
}

static inline void react(const random_model *m, const reaction *r, double rate, double *out,
                         size_t stride) {
    out[r->from * stride] -= rate;
    out[r->to * stride] += r->partner < m->n ? 2 * rate : rate;
    if (r->partner < m->n)
        out[r->partner * stride] -= rate;
}

static inline void network_values(const random_model *m, const double *u, double *out) {
    double total = -1;
    for (size_t i = 0; i < m->n; i++)
        out[i] = 0, total += u[i];
    for (const reaction *r = m->reactions; r < m->reactions + m->reaction_count; r++)
        react(m, r, r->k * power_of(u[r->from], r->order) * (r->partner < m->n ? u[r->partner] : 1),
              out, 1);
    if (m->ny < m->n)
        out[m->ny] = total;
}

static inline void network_jacobian(random_model *m, const double *u) {
    double a[MOST * MOST] = {0};
    for (const reaction *r = m->reactions; r < m->reactions + m->reaction_count; r++) {
        react(m, r,
              r->k * r->order * power_of(u[r->from], r->order - 1) *
                  (r->partner < m->n ? u[r->partner] : 1),
              a + r->from, MOST);
        if (r->partner < m->n)
            react(m, r, r->k * power_of(u[r->from], r->order), a + r->partner, MOST);
    }
    memcpy(m->a, a, sizeof a);
    for (size_t j = 0; m->ny < m->n && j < m->n; j++)
        m->a[m->ny][j] = 1;
}

static inline void linear_solution(const random_model *m, double t, double *u) {
    for (size_t i = 0; i < m->n; i++)
        u[i] = sin(m->frequency[i] * t + (double)i);
}

static inline void linear_values(const random_model *m, double t, const double *u, double *out) {
    double s[MOST];
    linear_solution(m, t, s);
    for (size_t i = 0; i < m->n; i++) {
        out[i] = i < m->ny ? m->frequency[i] * cos(m->frequency[i] * t + (double)i) : 0;
        for (size_t j = 0; j < m->n; j++)
            out[i] += m->a[i][j] * (u[j] - s[j]);
    }
}

static inline int some_values(random_model *m, double t, const double *y, const double *z,
                              size_t first, size_t end, double *out) {
    double u[MOST], values[MOST];
    join(m, y, z, u);
    if (m->reaction_count > 0)
        network_values(m, u, values);
    else
        linear_values(m, t, u, values);
    memcpy(out, values + first, (end - first) * sizeof *out);
    return SDC_SUCCESS;
}

static inline int random_f(double t, const double *y, const double *z, double *out, void *user) {
    return some_values(user, t, y, z, 0, ((random_model *)user)->ny, out);
}

static inline int random_g(double t, const double *y, const double *z, double *out, void *user) {
    const random_model *m = user;
    return some_values(user, t, y, z, m->ny, m->n, out);
}

static inline int random_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                                  void *user) {
    random_model *m = user;
    double u[MOST];
    (void)t;
    join(m, y, z, u);
    if (m->reaction_count > 0)
        network_jacobian(m, u);
    for (size_t i = 0; i < m->n; i++)
        for (size_t j = 0; j < m->n; j++)
            if (m->is_in_pattern[i][j])
                *sdc_entry(out, i, j) =
                    m->a[i][j] * (i == m->wrong_row && j == m->wrong_column ? m->wrong_factor : 1);
    return SDC_SUCCESS;
}

/* Species turn only into later ones, and none is a catalyst, so that the network does not magnify
 * an error below atol. A bounded one may have a reactant that runs out. */
static inline random_model random_network(uint64_t *seed) {
    size_t n = 3 + below(seed, MOST - 2);
    random_model m = {.ny = n - (below(seed, 3) == 0),
                      .n = n,
                      .span = decades(seed, 0, 8),
                      .start = {1},
                      .reaction_count = n + below(seed, 2 * n),
                      .is_bounded = below(seed, 4) > 0};
    for (size_t k = 0; k < m.reaction_count; k++) {
        size_t from = k + 1 < n ? k : below(seed, n - 1), to = from + 1 + below(seed, n - from - 1);
        double order =
            m.is_bounded && k == 0 && below(seed, 3) == 0 ? 0.5 : 1 + (double)below(seed, 2);
        m.reactions[k] =
            (reaction){from, to, from > 0 && below(seed, 3) == 0 ? below(seed, from) : n,
                       decades(seed, -2, from > 0 ? 6 : 1), order};
    }
    memset(m.is_in_pattern, 1, sizeof m.is_in_pattern);
    return m;
}

/* Banded, with rows that their negative diagonals dominate, so that it is stable and of index 1. */
static inline random_model random_linear_dae(uint64_t *seed) {
    size_t n = 2 + below(seed, MOST - 1);
    random_model m = {.ny = 1 + below(seed, n),
                      .n = n,
                      .span = decades(seed, -0.5, 1),
                      .bandwidth = 1 + below(seed, n - 1)};
    for (size_t i = 0; i < n; i++) {
        double size = decades(seed, -1, 6), sum = 0;
        m.frequency[i] = decades(seed, -1, 0.5);
        for (size_t j = 0; j < n; j++) {
            size_t distance = i > j ? i - j : j - i;
            m.is_in_pattern[i][j] =
                distance == 0 ||
                (distance <= m.bandwidth && (i + m.bandwidth == j || below(seed, 2) == 0));
            m.a[i][j] = m.is_in_pattern[i][j] && i != j ? size * random_signed(seed) : 0;
            sum += fabs(m.a[i][j]);
        }
        m.a[i][i] = -(1.2 + uniform(seed)) * (sum > 0 ? sum : size);
    }
    linear_solution(&m, 0, m.start);
    return m;
}

#endif
