/* The node solve that the paper timed, by the rules of the authors' pySDC: Newton's method on all
 * 27 unknowns, stopped on the residual. Its Jacobian leaves out dg/dq and dg/dv, and is built and
 * solved densely in every iteration, at a = 0 too. */
#include "scalar.h"

#include <math.h>
#include <string.h>

enum { N = NY + NZ, MAX_ITERATIONS = 10 };

/* Mostly below the residual's round-off, so that nearly all solves end at the iteration limit. */
double andrews_authors_tolerance(double dt) {
    return 1e-14;
}

void dgesv_(const int *n, const int *nrhs, double *a, const int *lda, int *pivots, double *b,
            const int *ldb, int *info);

typedef struct {
    sdc_node *node;
    bool for_slope; /* SI-SDC */
    double x[N];    /* (y, z), or (Y, z) */
    double residual[N];
} newton;

static void store_iterate(const newton *self) {
    const sdc_node *node = self->node;
    for (int i = 0; i < NY; i++)
        node->y[i] = self->for_slope ? node->r[i] + node->a * self->x[i] : self->x[i];
    memcpy(node->z, self->x + NY, NZ * sizeof(double));
}

static bool has_converged(newton *self, double tolerance) {
    const sdc_node *node = self->node;
    double *residual = self->residual;
    andrews_f(node->t, node->y, node->z, residual, NULL);
    andrews_g(node->t, node->y, node->z, residual + NY, NULL);
    for (int i = 0; i < NY; i++)
        residual[i] = self->for_slope ? self->x[i] - residual[i]
                                      : self->x[i] - node->r[i] - node->a * residual[i];
    for (int i = 0; i < N; i++)
        if (!(fabs(residual[i]) < tolerance))
            return false;
    return true;
}

/* By columns. */
static void build_jacobian(const newton *self, double matrix[N][N]) {
    const sdc_node *node = self->node;
    size_t position[N];
    for (size_t i = 0; i < N; i++)
        position[i] = i;
    memset(matrix, 0, N * sizeof *matrix);
    andrews_jacobian(node->t, node->y, node->z, &(sdc_matrix){*matrix, N, .position = position},
                     NULL);
    for (int column = 0; column < N; column++)
        for (int row = 0; row < NY; row++)
            matrix[column][row] *= column >= NY && self->for_slope ? -1 : -node->a;
    for (int column = 0; column < NY; column++) {
        matrix[column][column] += 1;
        memset(&matrix[column][NY], 0, NZ * sizeof(double));
    }
}

/* A singular matrix leaves NaN, which the library reports as a divergence. */
static void solve_densely(newton *self) {
    double matrix[N][N];
    int n = N, one = 1, pivots[N], info;
    build_jacobian(self, matrix);
    dgesv_(&n, &one, *matrix, &n, pivots, self->residual, &n, &info);
    if (info != 0)
        self->residual[0] = NAN;
}

/* Without dg/dy the matrix is block triangular: z's update comes first, then v's and then q's. */
static void solve_cheaply(newton *self) {
    double *x = self->residual, a = self->node->a;
    mechanism m;
    evaluate_mechanism(&m, self->node->y, self->node->y + ANGLES);
    memcpy(m.F, x + NY, sizeof m.F);
    memcpy(m.centripetal, x + NY + ANGLES, sizeof m.centripetal);
    solve_mechanism(&m, x + NY);
    for (int i = ANGLES; i < NY; i++)
        x[i] += (self->for_slope ? 1 : a) * x[ANGLES + i];
    for (int i = 0; i < ANGLES; i++)
        x[i] += a * x[ANGLES + i];
}

static void update(newton *self, bool untimed) {
    (untimed ? solve_cheaply : solve_densely)(self);
    for (int i = 0; i < N; i++)
        self->x[i] -= self->residual[i];
    store_iterate(self);
}

int andrews_solve_as_authors(sdc_node *node, const sdc_authors_rule *rule, void *user) {
    newton self = {.node = node, .for_slope = rule->method == SDC_METHOD_SI && node->last_slope};
    memcpy(self.x, self.for_slope ? node->last_slope : node->y, NY * sizeof(double));
    memcpy(self.x + NY, node->z, NZ * sizeof(double));
    store_iterate(&self);
    for (; node->iterations < MAX_ITERATIONS && !has_converged(&self, rule->tolerance);
         node->iterations++)
        update(&self, rule->untimed);
    if (!self.for_slope)
        return andrews_f(node->t, node->y, node->z, node->slope, user);
    memcpy(node->slope, self.x, NY * sizeof(double));
    return SDC_SUCCESS;
}
