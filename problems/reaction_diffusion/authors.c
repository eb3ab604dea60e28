/* The node solve that the paper timed, by the rules of the authors' pySDC: Newton's method on the
 * Fourier modes, stopped on the residual's largest value on the grid, with a dense Jacobian that is
 * built and solved in every iteration. */
#include "reaction_diffusion.h"

#include <math.h>
#include <string.h>

enum { MAX_ITERATIONS = 7 };

/* Their code's tolerance grows with dt. The paper says 1e-14. */
double rd_authors_tolerance(double dt) {
    return 8e-13 * dt / 2.6e-3;
}

/* All arrays are spectra. Those of 3 nx values have w behind c. */
typedef struct {
    reaction_diffusion *p;
    const sdc_node *node;
    bool for_slope; /* SI-SDC */
    const double *r;
    double *x; /* (y, z), or (Y, z) */
    double *residual;
} newton;

/* Leaves y in p->c and f in p->slope. */
static void evaluate(const newton *self) {
    const reaction_diffusion *p = self->p;
    size_t ny = 2 * p->space.nx;
    for (size_t i = 0; i < ny; i++)
        p->c[i] = self->for_slope ? self->r[i] + self->node->a * self->x[i] : self->x[i];
    const double *forcing = reaction(&p->space, self->node->t, p->c, self->x + ny);
    for (size_t i = 0; i < ny; i++)
        p->slope[i] = forcing[i] - p->space.decay[i] * p->c[i];
}

static bool has_converged(const newton *self, double tolerance) {
    const reaction_diffusion *p = self->p;
    size_t nx = p->space.nx, ny = 2 * nx;
    double *residual = self->residual, *on_grid = residual + 3 * nx;
    for (size_t i = 0; i < ny; i++)
        residual[i] = self->for_slope ? self->x[i] - p->slope[i]
                                      : self->x[i] - self->r[i] - self->node->a * p->slope[i];
    constraint(&p->space, p->c, self->x + ny, residual + ny);
    c_to_grid(&p->space, residual, on_grid);
    w_to_grid(&p->space, residual + ny, on_grid + ny);
    for (size_t i = 0; i < 3 * nx; i++)
        if (!(fabs(on_grid[i]) < tolerance))
            return false;
    return true;
}

static void update(const newton *self, bool untimed) {
    reaction_diffusion *p = self->p;
    size_t nx = p->space.nx, ny = 2 * nx;
    mode_jacobian_linearize(&p->dense, self->node->a, self->for_slope, p->c, self->x + ny);
    (untimed ? mode_jacobian_solve_cheaply : mode_jacobian_solve_densely)(&p->dense, self->residual,
                                                                          self->residual + ny);
    for (size_t i = 0; i < 3 * nx; i++)
        self->x[i] -= self->residual[i];
}

int rd_solve_as_authors(sdc_node *node, const sdc_authors_rule *rule, void *user) {
    reaction_diffusion *p = user;
    size_t nx = p->space.nx, ny = 2 * nx;
    newton self = {.p = p,
                   .node = node,
                   .for_slope = rule->method == SDC_METHOD_SI && node->last_slope,
                   .r = c_spectrum(p, node->r, p->r),
                   .x = p->probe,
                   .residual = p->probe + 3 * nx};
    memcpy(self.x, c_spectrum(p, self.for_slope ? node->last_slope : node->y, p->c),
           ny * sizeof(double));
    memcpy(self.x + ny, w_spectrum(p, node->z, p->w), nx * sizeof(double));
    evaluate(&self);
    for (; node->iterations < MAX_ITERATIONS && !has_converged(&self, rule->tolerance);
         node->iterations++) {
        update(&self, rule->untimed);
        evaluate(&self);
    }
    store_c(p, p->c, node->y);
    store_w(p, self.x + ny, node->z);
    store_c(p, self.for_slope ? self.x : p->slope, node->slope);
    return SDC_SUCCESS;
}
