/* A problem in implicit form, F(t, u, u') = 0, where a mass matrix stands for F = M u' - f(t, u).
 *
 * The evaluator shows it as an f with the values -F, taken at some slope u'. So the Jacobian J is
 * -dF/du, M is dF/du', and Newton's matrix is a J - M where that of an ODE is a J - I. Nothing
 * tells the algebraic unknowns from the others, and to the sweeps they are infinitely stiff ones.
 */
#ifndef SDC_IMPLICIT_H
#define SDC_IMPLICIT_H

#include "base/memory.h"

#include <sdcdae/sdcdae.h>

/* An equation has no unknown of its own, so its units are found from those of all that it holds. */
typedef struct {
    double *size;        /* of each unknown, and never 0 */
    double *slope_terms; /* |M| size, which is 0 for a plain constraint */
    double *value_terms; /* |J| size */
    double *sign;        /* the likely one of the diagonal of M, or in a plain constraint of -J */
    double largest;      /* of the sizes */
} sdc_units;

/* What is known of the matrix pencil M - a J. */
typedef struct {
    bool has_constraints; /* M is singular. */
    bool is_nonlinear;    /* F is, in u'. */
    double fastest;       /* the least time in which an equation changes its unknowns */
    double slowest;       /* the greatest such time */
    double a;             /* It is far below that, and yet shows above the round-off of M. */
    double time_scale;    /* of the differences in u' that go with that a */
    double hidden; /* that of the constraints that are sums of equations with slopes; 0 for none */
    int orientation; /* the sign of the determinant at that a; 0 if it is not known */
} sdc_pencil;

typedef struct {
    size_t row, column;
    double value;
} sdc_mass_entry;

typedef struct {
    const sdc_problem *problem;
    size_t n;
    /* A constant M: its nonzero entries by rows, and the same stored as the Jacobian is. */
    size_t count;
    sdc_mass_entry *entries;
    double *mass;

    /* Where to find the slope at which F is taken. That is the step's, except within a solve. */
    double *const *slope;
    double *initial_slope, *zeros;

    sdc_units of_step, of_solve;
    sdc_pencil of_piece, found; /* The second is that of the last search for consistent values. */
    /* Times a residual and a time, this gives how many tolerances they may put u off. */
    double *weight;
    double least_a;    /* of the attempt's nodes, about */
    double time_scale; /* Differences move u' by a part of u's size in so much time. */

    double *moved, *response, *probe; /* n values each, for differences */
    double *room;                     /* 5 n values, for finding consistent ones */
} sdc_implicit;

/* Whether an implicit problem has any is only known once a run has started. */
static inline bool sdc_may_have_constraints(const sdc_problem *problem) {
    return problem->nz > 0 || sdc_is_implicit(problem);
}

/* NULL for a semi-explicit problem. Adds the entries of M to the problem's pattern. */
sdc_implicit *sdc_new_implicit(sdc_problem *problem, sdc_memory *memory);
/* An sdc_function that gives -F, with the sdc_implicit for its `user`. */
int sdc_negated_residual(double t, const double *y, const double *z, double *out, void *user);
/* out += factor M v, for a constant M. */
void sdc_add_mass_times(const sdc_implicit *implicit, double factor, const double *v, double *out);

#endif
