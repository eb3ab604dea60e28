/* One collocation step, and the sweeps that solve it. Step control above sees the values and slopes
 * at the nodes, and asks for attempts without knowing which kind of sweep makes them. */
#ifndef SDC_STEP_H
#define SDC_STEP_H

#include "base/clock.h"
#include "base/scheme.h"
#include "sweeps/bounds.h"
#include "sweeps/divergence.h"
#include "sweeps/newton.h"

/* What follows each node's slope, so that one message carries all three. */
enum { REPORT_FAULT, REPORT_CHANGE, REPORT_SIZE };

typedef struct sdc_step sdc_step;

/* Beside the nodes' linearizations, there are the spare and the one for output. */
enum { EXTRA_SLOTS = SDC_MAX_SLOTS - SDC_MAX_NODES };

/* After so many failures at one step, the usual remedies are not enough. */
enum { REPEATED_FAILURES = 2 };
/* Trouble counts how much the sweeps have held the steps back of late. It rises by 2 for an attempt
 * whose sweeps fail, by half of this if a kink is suspected, and by 1 for a step that they keep
 * short. Any other step lowers it by 1. */
enum { MUCH_TROUBLE = 12 };
/* A component of y is a trace while it lies within so many of the given atols of zero. Even that
 * far out, a stiff one may sit on a false root without the error estimate showing it. */
enum { LARGEST_TRACE = 10 };

/* A kind of sweep. */
typedef struct {
    void (*init)(sdc_step *s);
    /* Fills u and slopes. FAULT_NODE_SOLVER asks for the step to be repeated node by node. */
    sdc_fault (*attempt)(sdc_step *s);
    /* The attempt was accepted, and the next step may start from its polynomial. */
    void (*remember)(sdc_step *s);
    /* These are optional. The second drops the Jacobian and its factors. */
    void (*start_run)(sdc_step *s);
    void (*forget)(sdc_step *s, bool has_failed);
    size_t least_rows; /* of u and slopes, which it may write beyond M */
} sdc_sweeper;

struct sdc_step {
    sdc_solver *solver; /* for callbacks */
    sdc_problem problem;
    sdc_evaluator model;
    sdc_streak streak;
    sdc_bounds *bounds;     /* NULL if there are none */
    sdc_implicit *implicit; /* NULL for a semi-explicit problem */
    sdc_options options;    /* with the defaults filled in */
    sdc_counters counters;
    sdc_error warning; /* the first of the run; its message is empty if there is none */
    sdc_memory memory;
    sdc_tolerances tolerances;
    size_t M, ny, n;
    size_t width;      /* of a slope: ny, or n where z' or for SDC-E the values of g follow y' */
    size_t first, end; /* this rank's nodes */
    bool adaptive, diagonal, structured;

    sdc_exchange *exchange; /* if ranks share the nodes */
    double share;           /* of y's tolerance, which unfinished sweeps may leave */

    size_t least_nodes;                    /* M may vary from this to options.nodes */
    sdc_scheme schemes[SDC_MAX_NODES + 1]; /* by M */
    const double *c, *weights, *q, *q_delta;
    bool starts_at_node, ends_at_node;
    size_t end_row; /* of u, which holds the step's end: the last node's, or one more */
    size_t q_delta_count;
    double damping; /* 1, but for a large custom matrix */

    /* Where the run stands */
    sdc_clock clock;
    double *state;    /* u_n, then u_(n-1) */
    double *slope_0;  /* the slope there, and then at u_(n-1), for the steps that need them */
    bool has_stepped; /* since the run's start or the last discontinuity */
    double last_h;    /* of the step to extrapolate from; 0 if there is none */

    /* The step in hand, or after it the last one taken */
    sdc_time start;
    double h; /* negative in a backward run */
    bool inexact, was_by_node;
    int failures;              /* of sweeps, since the last accepted step */
    long trouble, all_trouble; /* The second never falls. */
    double node_cost;          /* the part of a step's cost that one node makes */
    double most_growth;        /* of the next step, for its sweeps to converge */
    bool suspects_kink;        /* as the cause of the last attempt's failure */
    bool relies_on_round_off;  /* of the Jacobian's terms, to excuse a residual */
    bool holds_size;           /* a step of the same length would save factorizations */
    int sweeps;
    double measure;
    double increment; /* With fixed steps, the size of the last sweep's change to the step's end. */
    int failed_node;
    bool nodes_shared, nodes_are_inside; /* The second may be false for want of knowing. */
    double *u;                           /* M rows of n, and any for the end */
    double *slopes;                      /* M rows, each with its report, and room for u_M */
    double *work;                        /* n + ny values, for anyone between two calls */

    /* The sweeps' own */
    const sdc_sweeper *sweeper;
    sdc_fault (*solve_in_sweep)(sdc_step *s, size_t m, const sdc_instant *when, sdc_node *node);
    double *integrals;   /* sum_j q_mj F_j in M rows as in `slopes`, and then sum_j b_j F_j */
    double *corrections; /* F^(k+1) - F^k: M rows */
    double *r, *last_end;
    double *end_slope; /* where the step does not end at a node */
    double *projection_room;
    double *last_z, *other_solves; /* adaptive steps: of the node in hand */
    sdc_newton newton;
    sdc_linearization *linear, *spare; /* for each node; NULL if too large to fall back on */
    sdc_linearization *for_output;     /* the spare, unless that keeps factors between solves */
    struct sdc_history *history;
    struct sdc_lanes *lanes;
    struct sdc_full *full;
};

static inline bool sdc_uses_node_solver(const sdc_problem *problem, const sdc_options *options) {
    return problem->solve_node && options->node_solver == SDC_NODE_STRUCTURED &&
           options->preconditioner != SDC_FULL &&
           (options->method != SDC_METHOD_E || problem->nz == 0);
}

/* Long rows start on a cache line. */
static inline size_t sdc_slope_stride(const sdc_step *s) {
    size_t length = s->width + REPORT_SIZE;
    return length < 64 ? length : (length + SDC_LANES - 1) / SDC_LANES * SDC_LANES;
}

/* Rows of slopes may be read in whole quads, since the report and one more value follow each. */
static inline size_t sdc_ny_in_quads(const sdc_step *s) {
    _Static_assert(REPORT_SIZE + 1 >= QUAD - 1, "a quad would pass the end of the slopes");
    return (s->ny + QUAD - 1) / QUAD * QUAD;
}

static inline double *sdc_slope(const sdc_step *s, size_t m) {
    return s->slopes + m * sdc_slope_stride(s);
}

static inline double *sdc_report(const sdc_step *s, size_t m) {
    return sdc_slope(s, m) + s->width;
}

static inline double *sdc_integral(const sdc_step *s, size_t m) {
    return s->integrals + m * sdc_slope_stride(s);
}

static inline double *sdc_node_state(const sdc_step *s, size_t m) {
    return s->u + m * s->n;
}

static inline double *sdc_last_node(const sdc_step *s) {
    return sdc_node_state(s, s->M - 1);
}

static inline double *sdc_step_end(const sdc_step *s) {
    return sdc_node_state(s, s->end_row);
}

/* Output calls this before and after its solves, so that it does not alter the steps. */
static inline void sdc_swap_spare_for_output(sdc_step *s) {
    sdc_linearization *spare = s->spare;
    s->spare = s->for_output;
    s->for_output = spare;
}

static inline void sdc_add_trouble(sdc_step *s, int change) {
    s->trouble += s->trouble + change >= 0 ? change : 0;
    s->all_trouble += change > 0 ? change : 0;
}

static inline bool sdc_is_trace(const sdc_step *s, size_t i, double value) {
    return fabs(value) < LARGEST_TRACE * s->tolerances.given_atol[i];
}

static inline const double *sdc_q_delta_of(const sdc_step *s, int sweep) {
    size_t k = (size_t)sweep < s->q_delta_count ? (size_t)sweep : s->q_delta_count;
    return s->q_delta + (k - 1) * s->M * s->M;
}

/* Explicit sweeps take none. With Krylov solves the count differs between ranks, and tells nothing.
 */
static inline bool sdc_has_taken_jacobians(const sdc_step *s) {
    return s->counters.jacobians > 0 || s->newton.krylov;
}

/* Whether a sweep ends with the quadrature of its slopes, in place of the node solves' values. */
static inline bool sdc_reads_off(const sdc_step *s) {
    return s->options.method == SDC_METHOD_SI || s->options.method == SDC_METHOD_FI;
}

static inline bool sdc_reduces(const sdc_step *s) {
    return s->exchange && s->exchange->sum;
}

static inline bool sdc_controls_z(const sdc_step *s) {
    return s->adaptive && s->problem.nz > 0 && !s->options.suppress_z;
}

/* Whether an implicit problem has algebraic unknowns, as its last start has found. */
static inline bool sdc_has_hidden_z(const sdc_step *s) {
    return s->implicit && s->implicit->of_piece.has_constraints;
}

/* In far shorter steps, the round-off of M hides the constraints that are sums of equations. */
static inline double sdc_least_sound_step(const sdc_step *s) {
    const double margin = 1e4; /* for the first node's part of a step, and for a few digits */
    return s->implicit ? margin * DBL_EPSILON * s->implicit->of_piece.hidden : 0;
}

/* F may then have several roots u', and a solve has to begin near the right one. */
static inline bool sdc_is_nonlinear_in_slope(const sdc_step *s) {
    return s->implicit && s->implicit->of_piece.is_nonlinear;
}

/* The first unknown that may be algebraic. */
static inline size_t sdc_first_z(const sdc_step *s) {
    return sdc_has_hidden_z(s) ? 0 : s->ny;
}

static inline bool sdc_needs_all_nodes(const sdc_step *s) {
    return s->implicit || s->options.start == SDC_START_EXTRAPOLATE || s->problem.root_count > 0 ||
           s->bounds;
}

static inline sdc_instant sdc_instant_now(const sdc_step *s) {
    return sdc_instant_after(&s->clock, s->clock.now, 0);
}

static inline sdc_instant sdc_instant_in_step(const sdc_step *s, double x) {
    if (!s->clock.guarded)
        return (sdc_instant){.t = s->start.t + s->h * x};
    return sdc_instant_after(&s->clock, s->start, s->h * x);
}

/* step.c */
/* `s` comes zeroed but for problem and options. False if memory is short. */
bool sdc_step_init(sdc_step *s);
void sdc_step_start_run(sdc_step *s);
/* From least_nodes to options.nodes. The last step's values are lost. */
void sdc_step_use_nodes(sdc_step *s, size_t M);
sdc_fault sdc_attempt_step(sdc_step *s, double h);
/* After sweeps have failed, so that the next attempt does not fail alike. */
void sdc_step_recover(sdc_step *s);
/* Makes the step's end the state. */
void sdc_step_accept(sdc_step *s, sdc_time end, bool may_extrapolate);
void sdc_forget_matrices(sdc_step *s);
/* Forgets all that belongs to the steps before, as after a discontinuity. */
void sdc_step_forget(sdc_step *s);
/* sdc_fault_text, in the terms of the problem's form. */
const char *sdc_describe_fault(const sdc_step *s, sdc_fault fault);
sdc_status sdc_step_failed(const sdc_step *s, sdc_fault fault, sdc_error *error);

/* stopping.c */
sdc_progress sdc_progress_at(sdc_step *s, const double *u);

/* node.c */
/* Solves for z in u = (y, z) and gives the slope there. Leaves the nodes' Jacobians alone. In
 * an implicit problem it moves the algebraic part of u. */
sdc_fault sdc_solve_constraint(sdc_step *s, sdc_instant when, double *u, double *slope);
/* The same, starting with the Jacobian of the solve just before. */
sdc_fault sdc_solve_constraint_again(sdc_step *s, sdc_instant when, double *u, double *slope);
/* The same, with the patience that a poor guess needs. */
sdc_fault sdc_solve_from_guess(sdc_step *s, sdc_instant when, double *u, double *slope);
/* The same for the state, and its slope, at the start of a piece. */
sdc_fault sdc_make_state_consistent(sdc_step *s);
/* Solves a node system that u and `slope` nearly satisfy, to round-off. */
sdc_fault sdc_solve_near(sdc_step *s, sdc_instant when, double a, double *u, double *slope);
/* The sign of det dg/dz, up to a constant, at the last constraint solve; 0 if it is not known. */
int sdc_constraint_orientation(const sdc_step *s);
/* Whether the last node's solve has seen the other sign. It may also be that of a growing mode. */
bool sdc_end_may_have_turned(const sdc_step *s, int orientation);
sdc_fault sdc_verify_index(sdc_step *s, double t, const double *u);

/* exchange.c */
sdc_fault sdc_share_nodes(sdc_step *s);
sdc_fault sdc_agree_among(sdc_exchange *exchange, size_t nodes, sdc_fault fault);

/* The first fault of any rank. A fatal return that has been passed over counts as one. */
static inline sdc_fault sdc_agree(const sdc_step *s, sdc_fault fault) {
    fault = s->model.has_seen_fatal ? FAULT_FATAL : fault;
    return s->options.exchange
               ? sdc_agree_among(s->options.exchange, (size_t)s->options.nodes, fault)
               : fault;
}

#endif
