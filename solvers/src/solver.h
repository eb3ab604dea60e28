/* The solver's state, and the parts of the library that work on it. */
#ifndef SDC_SOLVER_H
#define SDC_SOLVER_H

#include "control.h"
#include "events.h"
#include "lanes.h"
#include "newton.h"

/* What follows each node's slope, so that one message carries all three. */
enum { REPORT_FAULT, REPORT_CHANGE, REPORT_SIZE };

enum { MAX_HISTORY = 7 };

/* A few nodes of the last accepted step, to extrapolate from. */
typedef struct {
    size_t count;
    size_t node[MAX_HISTORY];
    double scale[MAX_HISTORY]; /* 1 / prod (c_j - c_i) */
    double *rows;              /* (F, z) for each */
    double h;                  /* 0 before the first step */
} sdc_history;

/* Of fixed steps. */
typedef struct {
    long steps, next;
} sdc_grid;

struct sdc_solver {
    sdc_problem problem;
    sdc_options options; /* with the defaults filled in */
    sdc_counters counters;
    sdc_memory memory;
    size_t M, ny, n;
    size_t first, end; /* this rank's nodes */
    bool adaptive, diagonal, structured;

    double c[SDC_MAX_NODES];
    double *q;
    double *q_delta; /* one matrix, or for MIN-SR-FLEX one a sweep */
    size_t q_delta_count;

    /* The run */
    bool started, index_checked;
    sdc_clock clock;
    sdc_grid grid;
    double *state; /* u_n, then u_(n-1) */

    /* The step in hand, or after it the last one taken */
    sdc_time step_start;
    double h; /* negative in a backward run */
    bool inexact;
    int sweeps;
    double measure;
    int failed_node;
    bool nodes_valid, nodes_shared;
    bool step_is_open, step_was_cut; /* by an event that waits, or that restarted the run */
    double *u;                       /* M rows of n */
    double *slopes;                  /* M rows, each with its report, and room for u_M */
    double *integrals;               /* sum_j q_mj F_j: M rows as in `slopes` */
    double *corrections;             /* F^(k+1) - F^k: M rows of ny */
    double *r, *last_end, *work;
    double *last_z, *other_solves; /* adaptive steps: of the node in hand */

    sdc_newton newton;
    sdc_linearization *linear; /* for each node, and a spare; NULL if too large to fall back on */
    sdc_history history;
    sdc_tolerances tolerances;
    sdc_control control;
    sdc_events events;
    sdc_lanes lanes;
};

/* Long rows start on a cache line. */
static inline size_t sdc_slope_stride(const sdc_solver *s) {
    size_t length = s->ny + REPORT_SIZE;
    return length < 64 ? length : (length + SDC_LANES - 1) / SDC_LANES * SDC_LANES;
}

static inline double *sdc_slope(const sdc_solver *s, size_t m) {
    return s->slopes + m * sdc_slope_stride(s);
}

static inline double *sdc_report(const sdc_solver *s, size_t m) {
    return sdc_slope(s, m) + s->ny;
}

static inline double *sdc_integral(const sdc_solver *s, size_t m) {
    return s->integrals + m * sdc_slope_stride(s);
}

static inline double *sdc_node_state(const sdc_solver *s, size_t m) {
    return s->u + m * s->n;
}

static inline const double *sdc_q_delta_of(const sdc_solver *s, int sweep) {
    size_t k = (size_t)sweep < s->q_delta_count ? (size_t)sweep : s->q_delta_count;
    return s->q_delta + (k - 1) * s->M * s->M;
}

static inline bool sdc_reduces(const sdc_solver *s) {
    return s->options.exchange && s->options.exchange->sum;
}

static inline bool sdc_controls_z(const sdc_solver *s) {
    return s->adaptive && s->problem.nz > 0 && !s->options.suppress_z;
}

static inline bool sdc_needs_all_nodes(const sdc_solver *s) {
    return s->options.start == SDC_START_EXTRAPOLATE || s->events.count > 0;
}

static inline sdc_instant sdc_instant_now(const sdc_solver *s) {
    return sdc_instant_after(&s->clock, s->clock.now, 0);
}

static inline sdc_instant sdc_instant_in_step(const sdc_solver *s, double x) {
    if (!s->clock.guarded)
        return (sdc_instant){.t = s->step_start.t + s->h * x};
    return sdc_instant_after(&s->clock, s->step_start, s->h * x);
}

/* Of the last step, once it is taken and until it is cut. */
static inline sdc_time sdc_time_in_step(const sdc_solver *s, double x) {
    return x == 1 ? s->clock.now : sdc_time_after(s->step_start, s->h * x);
}

/* options.c */
void sdc_copy_sized(void *to, size_t to_size, const void *from, size_t from_size);
bool sdc_options_are_adaptive(const sdc_options *options);
sdc_status sdc_check_input(const sdc_problem *problem, const sdc_options *options,
                           sdc_error *error);

/* node.c */
sdc_fault sdc_solve_node(sdc_solver *s, size_t m, const sdc_instant *when, sdc_node *node);
/* Solves for z in u = (y, z) and gives the slope there. Leaves the nodes' Jacobians alone. */
sdc_fault sdc_solve_constraint(sdc_solver *s, sdc_instant when, double *u, double *slope);
/* The same, with the patience that a poor guess needs. */
sdc_fault sdc_solve_from_guess(sdc_solver *s, sdc_instant when, double *u, double *slope);
sdc_fault sdc_verify_index(sdc_solver *s, double t, const double *u);
void sdc_forget_jacobians(sdc_solver *s);

/* sweep.c */
sdc_fault sdc_spread(sdc_solver *s);
sdc_fault sdc_sweep(sdc_solver *s, double *change);

/* exchange.c */
size_t sdc_first_node(size_t nodes, int rank, int ranks);
/* Ends a sweep: all ranks learn of faults and get the integrals that they need. */
sdc_fault sdc_exchange_slopes(sdc_solver *s, double *change);
void sdc_integrate_slopes(sdc_solver *s);
sdc_fault sdc_share_from_last(sdc_solver *s, double *values, size_t count);
sdc_fault sdc_share_nodes(sdc_solver *s);
/* The first fault of any rank. */
sdc_fault sdc_agree(sdc_exchange *exchange, size_t nodes, sdc_fault fault);

/* step.c */
/* The part of y's tolerance that unfinished sweeps may leave, and z's change as it counts there. */
double sdc_iteration_share(const sdc_solver *s);
double sdc_z_change_factor(const sdc_solver *s);
sdc_fault sdc_attempt_step(sdc_solver *s, double h);
sdc_progress sdc_progress_at(sdc_solver *s, const double *u);
sdc_status sdc_step_failed(const sdc_solver *s, sdc_fault fault, sdc_error *error);

/* polynomial.c */
void sdc_history_init(sdc_solver *s);
void sdc_history_record(sdc_solver *s);
/* The weights of the history's rows at node m of the step in hand. */
void sdc_history_weights(const sdc_solver *s, size_t m, double *weights);
/* (y, z) at x in [0, 1] of the last step. */
void sdc_polynomial_at(const sdc_solver *s, double x, double *u);

/* fixed.c */
sdc_status sdc_lay_out_fixed_steps(sdc_solver *s, sdc_error *error);
sdc_status sdc_fixed_step(sdc_solver *s, sdc_time *end, sdc_error *error);

/* integrate.c */
/* After a breakpoint or an event: makes z consistent and forgets the steps before. */
sdc_fault sdc_begin_piece(sdc_solver *s);

#endif
