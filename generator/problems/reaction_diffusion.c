/* u_t = u_xx + u w_x + s_u, v_t = v_xx - v w_x + s_v, 0 = -u - v - w_xx on the periodic interval
 * [0, 1), by Fourier collocation. The sources make u = v = A sin(2 pi x) e^t the solution. */
#include "problems/fourier.h"
#include "problems/problem.h"

#include <string.h>

enum { U, V, W, FIELDS, SPECIES = W };
/* An iteration gains more than a digit unless the sweeps have diverged. */
enum { MAX_ITERATIONS = 100 };

static const real A = -1;
#define FOUR_PI_SQUARED (4 * PI * PI)

typedef struct {
    fourier space;
    size_t modes;
    complex_real *field[FIELDS], *r[SPECIES], *reaction[SPECIES], *g_target, *spare;
    real *w_x, *product;
} fields;

static real decay(size_t k) {
    return FOUR_PI_SQUARED * (real)(k * k);
}

static void solution(const problem *p, real t, real *shown) {
    const fourier *space = &((const fields *)p->own)->space;
    real amplitude = A * exponential(t);
    for (size_t i = 0; i < space->nx; i++) {
        real u = amplitude * -cimag(space->roots[i]);
        shown[U * space->nx + i] = shown[V * space->nx + i] = u;
        shown[W * space->nx + i] = 2 * u / FOUR_PI_SQUARED;
    }
}

static void load(const problem *p, const real *stored, size_t which, complex_real *modes) {
    const fields *s = p->own;
    if (p->of->problem.stores_modes)
        memcpy(modes, stored + which * 2 * s->modes, s->modes * sizeof *modes);
    else
        to_modes(&s->space, stored + which * s->space.nx, modes);
}

static void save(const problem *p, const complex_real *modes, size_t which, real *stored) {
    const fields *s = p->own;
    if (p->of->problem.stores_modes)
        memcpy(stored + which * 2 * s->modes, modes, s->modes * sizeof *modes);
    else
        to_values(&s->space, modes, stored + which * s->space.nx);
}

static void show(const problem *p, const real *u, real *shown) {
    const fields *s = p->own;
    for (size_t which = 0; which < FIELDS; which++) {
        load(p, u, which, s->spare);
        to_values(&s->space, s->spare, shown + which * s->space.nx);
    }
}

static void store(const problem *p, const real *shown, real *u) {
    const fields *s = p->own;
    for (size_t which = 0; which < FIELDS; which++) {
        to_modes(&s->space, shown + which * s->space.nx, s->spare);
        save(p, s->spare, which, u);
    }
}

/* The mean of w takes the place of the constraint's own, which w cannot change. */
static void g(const problem *p, const real *u, real *out) {
    const fields *s = p->own;
    for (size_t which = 0; which < FIELDS; which++)
        load(p, u, which, s->field[which]);
    s->spare[0] = s->field[W][0];
    for (size_t k = 1; k < s->modes; k++)
        s->spare[k] = decay(k) * s->field[W][k] - (s->field[U][k] + s->field[V][k]);
    save(p, s->spare, 0, out);
}

static void solve_constraint(const fields *s) {
    s->field[W][0] = s->g_target[0];
    for (size_t k = 1; k < s->modes; k++)
        s->field[W][k] = (s->field[U][k] + s->field[V][k] + s->g_target[k]) / decay(k);
}

/* All of f but diffusion. The products lose their modes above nx / 3. The solution's own product is
 * u w_x = (A e^t)^2 sin(4 pi x) / (2 pi), and a sine's mode is -i / 2. */
static void evaluate_reaction(const fields *s, real t) {
    size_t nx = s->space.nx;
    for (size_t k = 0; k < s->modes; k++)
        s->spare[k] = k < nx / 2 ? 2 * PI * (real)k * i_times(s->field[W][k]) : 0;
    to_values(&s->space, s->spare, s->w_x);
    real amplitude = A * exponential(t);
    for (size_t which = U; which <= V; which++) {
        real sign = which == U ? 1 : -1;
        complex_real *reaction = s->reaction[which];
        to_values(&s->space, s->field[which], s->product);
        for (size_t i = 0; i < nx; i++)
            s->product[i] *= sign * s->w_x[i];
        to_modes(&s->space, s->product, reaction);
        for (size_t k = nx / 3 + 1; k < s->modes; k++)
            reaction[k] = 0;
        reaction[1] += complex_from(0, -(1 + FOUR_PI_SQUARED) * amplitude / 2);
        reaction[2] += complex_from(0, sign * amplitude * amplitude / (4 * PI));
    }
}

/* From the modes. Taken from rounded grid values, it would magnify their round-off. */
static void save_slope(const problem *p, real *slope) {
    const fields *s = p->own;
    for (size_t which = U; which <= V; which++) {
        for (size_t k = 0; k < s->modes; k++)
            s->spare[k] = s->reaction[which][k] - decay(k) * s->field[which][k];
        save(p, s->spare, which, slope);
    }
}

static void f(const problem *p, real t, const real *u, real *slope) {
    const fields *s = p->own;
    for (size_t which = 0; which < FIELDS; which++)
        load(p, u, which, s->field[which]);
    evaluate_reaction(s, t);
    save_slope(p, slope);
}

static real magnitude(complex_real z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Solves for diffusion exactly, with the reaction as it stands. Returns the relative update. */
static real diffuse(const fields *s, real a) {
    real update = 0, size = 0;
    for (size_t which = U; which <= V; which++) {
        for (size_t k = 0; k < s->modes; k++) {
            complex_real next = (s->r[which][k] + a * s->reaction[which][k]) / (1 + a * decay(k));
            update += magnitude(next - s->field[which][k]);
            size += magnitude(next);
            s->field[which][k] = next;
        }
    }
    return update / size;
}

static bool solve_node(const problem *p, node_system *node) {
    const fields *s = p->own;
    for (size_t which = U; which <= V; which++) {
        load(p, node->r, which, s->r[which]);
        load(p, node->a == 0 ? node->r : node->u, which, s->field[which]);
    }
    if (p->of->method == SDC_E)
        load(p, node->g_target, 0, s->g_target);
    real update = INFINITY, previous;
    int iterations = 0;
    do {
        if (++iterations > MAX_ITERATIONS || isnan(update))
            return false;
        solve_constraint(s);
        evaluate_reaction(s, node->t);
        previous = update;
        update = diffuse(s, node->a);
    } while (!is_at_round_off(update, previous, 1));
    solve_constraint(s);
    for (size_t which = 0; which < FIELDS; which++)
        save(p, s->field[which], which, node->u);
    save_slope(p, node->slope);
    return true;
}

void set_up_reaction_diffusion(problem *p, workspace *memory) {
    size_t nx = p->of->problem.size, modes = nx / 2 + 1;
    fields *s = p->own = TAKE(memory, fields, 1);
    *s = (fields){.modes = modes,
                  .g_target = TAKE(memory, complex_real, modes),
                  .spare = TAKE(memory, complex_real, modes),
                  .w_x = TAKE(memory, real, nx),
                  .product = TAKE(memory, real, nx)};
    set_up_fourier(&s->space, nx, memory);
    for (size_t which = 0; which < FIELDS; which++)
        s->field[which] = TAKE(memory, complex_real, modes);
    for (size_t which = U; which <= V; which++) {
        s->r[which] = TAKE(memory, complex_real, modes);
        s->reaction[which] = TAKE(memory, complex_real, modes);
    }
    bool stores_modes = p->of->problem.stores_modes;
    p->ny = SPECIES * (stores_modes ? 2 * modes : nx);
    p->n = FIELDS * (stores_modes ? 2 * modes : nx);
    p->shown_ny = SPECIES * nx;
    p->shown_n = FIELDS * nx;
    p->solution = solution;
    p->f = f;
    p->g = g;
    p->solve_node = solve_node;
    p->show = stores_modes ? show : NULL;
    p->store = stores_modes ? store : NULL;
}
