/* What the kinds of sweep share among themselves. */
#ifndef SDC_SWEEPS_H
#define SDC_SWEEPS_H

#include "sweeps/step.h"

extern const sdc_sweeper sdc_sweeper_by_node, sdc_sweeper_in_lanes, sdc_sweeper_full;

/* stopping.c */

typedef enum { SWEEPS_GO_ON, SWEEPS_CONVERGED, SWEEPS_HOPELESS } sdc_verdict;

/* The changes that the sweeps of an adaptive step have made. */
typedef struct {
    double previous, least;
    int sweeps_since_least, unconfirmed;
} sdc_trend;

/* z's change as it counts beside y's. */
static inline double sdc_z_change_factor(const sdc_step *s) {
    return s->share * (1 / sdc_z_share);
}

/* After the exchange, while the nodes hold the values of their solves. Collective. */
sdc_fault sdc_measure_residual(sdc_step *s, double *size);
sdc_verdict sdc_judge_sweep(const sdc_step *s, sdc_trend *seen, double change);
/* Each sweep gives its change, in tolerances, and with adaptive steps `judge` says what next. */
sdc_fault sdc_sweep_until_done(sdc_step *s, sdc_fault (*sweep)(sdc_step *s, double *change),
                               sdc_verdict (*judge)(const sdc_step *s, sdc_trend *seen,
                                                    double change));

/* The first `count` unknowns of node m, by quadrature. */
static inline void sdc_read_off(sdc_step *s, size_t m, size_t count) {
    const double *integral = sdc_integral(s, m);
    double *restrict y = sdc_node_state(s, m);
    double h = s->h;
    for (size_t i = 0; i < count; i++)
        y[i] = s->state[i] + h * integral[i];
}

/* ends.c */
/* Fills slope_0 for a fixed step. Collective. */
sdc_fault sdc_find_start_slope(sdc_step *s);
/* For a step that does not end at a node. The first sets its end to y_n + h sum_j b_j F_j and the
 * last node's z, and the second then solves for z. */
void sdc_integrate_to_end(sdc_step *s);
sdc_fault sdc_form_step_end(sdc_step *s);

/* start.c */
sdc_fault sdc_spread(sdc_step *s);

/* node.c */
sdc_fault sdc_solve_node(sdc_step *s, size_t m, const sdc_instant *when, sdc_node *node);
void sdc_forget_jacobians(sdc_step *s);

/* node_variants.c: for SDC-E, FI-SDC, Runge-Kutta methods and a first node at the step's start. */
sdc_fault sdc_solve_node_variant(sdc_step *s, size_t m, const sdc_instant *when, sdc_node *node);

/* exchange.c */
size_t sdc_first_node(size_t nodes, int rank, int ranks);
/* Ends a sweep: all ranks learn of faults and get the integrals that they need. */
sdc_fault sdc_exchange_slopes(sdc_step *s, double *change);
void sdc_integrate_slopes(sdc_step *s);
/* Each rank brings a value, and leaves with the largest. */
sdc_fault sdc_share_largest(sdc_step *s, double *value);
sdc_fault sdc_share_from_last(sdc_step *s, double *values, size_t count);

/* history.c */

enum { MAX_HISTORY = 7 };

/* A few nodes of the last accepted step, to extrapolate from. */
typedef struct sdc_history {
    size_t count;
    size_t node[MAX_HISTORY];
    double scale[MAX_HISTORY]; /* 1 / prod (c_j - c_i) */
    double *rows;              /* (F, z) for each */
} sdc_history;

void sdc_history_init(sdc_step *s);
void sdc_history_record(sdc_step *s);
/* Fills node m's values and slope by the Adams-Bashforth formula, from the latest slopes: those of
 * the nodes before it, and then the history's. */
void sdc_predict_node(sdc_step *s, size_t m);
/* The weights of the history's rows at node m of the step in hand. */
void sdc_history_weights(const sdc_step *s, size_t m, double *weights);

#endif
