#include "corpus.h"

enum { MOST_MIXED = 30 };

typedef struct {
    sdc_problem given;
    size_t n;
    double *mixing; /* by rows; NULL for none */
    double *values;
} rewritten;

static int right_side(double t, const double *u, const double *none, double *out, void *user) {
    const rewritten *r = user;
    const sdc_problem *p = &r->given;
    double *values = r->mixing ? r->values : out;
    int returned = p->f(t, u, u + p->ny, values, p->user);
    if (returned == 0 && p->nz > 0)
        returned = p->g(t, u, u + p->ny, values + p->ny, p->user);
    for (size_t i = 0; r->mixing && i < r->n; i++) {
        out[i] = 0;
        for (size_t j = 0; j < r->n; j++)
            out[i] += r->mixing[i * r->n + j] * values[j];
    }
    return returned;
}

static int jacobian(double t, const double *u, const double *none, const sdc_matrix *out,
                    void *user) {
    const sdc_problem *p = &((const rewritten *)user)->given;
    return p->jacobian(t, u, u + p->ny, out, p->user);
}

/* Its sign is that of f, so that the problem's Jacobian serves as it is. */
static int residual(double t, const double *u, const double *slope, double *out, void *user) {
    int returned = right_side(t, u, NULL, out, user);
    for (size_t i = 0; i < ((const rewritten *)user)->given.ny; i++)
        out[i] -= slope[i];
    return returned;
}

static int residual_jacobian(double t, const double *u, const double *slope, double alpha,
                             const sdc_matrix *out, void *user) {
    int returned = jacobian(t, u, NULL, out, user);
    for (size_t i = 0; i < ((const rewritten *)user)->given.ny; i++)
        *sdc_entry(out, i, i) -= alpha;
    return returned;
}

static void add_identity(sdc_problem *p, size_t count) {
    double *ones = NEW(double, count);
    size_t *places = NEW(size_t, count);
    for (size_t i = 0; i < count; i++)
        ones[places[i] = i] = 1;
    p->mass = ones;
    p->mass_count = count;
    p->mass_rows = p->mass_columns = places;
}

/* Each equation is added to the next one, as a capacitor joins two nodes. */
static void mix_equations(rewritten *r, sdc_problem *p) {
    size_t n = r->n;
    double *mass = NEW(double, n *n);
    r->mixing = NEW(double, n *n);
    for (size_t k = 0; k < n * n; k++) {
        r->mixing[k] = k % n == k / n ? 1 : k % n + 1 == k / n ? 0.7 : 0;
        mass[k] = k % n < r->given.ny ? r->mixing[k] : 0;
    }
    *p = (sdc_problem){n,
                       .f = right_side,
                       .user = r,
                       .mass = mass,
                       .breakpoint_count = p->breakpoint_count,
                       .breakpoints = p->breakpoints};
}

void rewrite_subject(subject *s, form wanted) {
    sdc_problem *p = &s->inst.model.problem;
    if (wanted == AS_WRITTEN || sdc_is_implicit(p))
        return;
    rewritten *r = NEW(rewritten, 1);
    *r = (rewritten){*p, s->inst.n, .values = NEW(double, s->inst.n)};
    s->inst.ny = p->ny = r->n;
    s->inst.model.reduced = NULL;
    p->nz = 0, p->f = p->g = NULL, p->user = r;
    p->lower = p->upper = NULL, p->solve_node = NULL, p->solve_batch = NULL, p->jacobian = NULL;
    if (wanted == AS_RESIDUAL) {
        p->residual = residual;
        p->residual_jacobian = r->given.jacobian ? residual_jacobian : NULL;
    } else if (wanted == MIXED && r->n <= MOST_MIXED) {
        mix_equations(r, p);
    } else {
        p->f = right_side;
        p->jacobian = r->given.jacobian ? jacobian : NULL;
        add_identity(p, r->given.ny);
    }
}
