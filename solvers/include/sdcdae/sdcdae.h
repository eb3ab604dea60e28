/* Spectral deferred corrections for y' = f(t, y, z), 0 = g(t, y, z) with dg/dz invertible, and for
 * the implicit forms M y' = f(t, y) and F(t, y, y') = 0 of index 0 or 1.
 *
 * The library never prints or exits and has no global state. Functions marked "collective" must be
 * called by every rank of the solver's exchange, with the same arguments.
 *
 * Structures grow at their end only. The inline functions pass the sizes that the caller was
 * compiled with, so a program keeps working with a newer library. */
#ifndef SDCDAE_SDCDAE_H
#define SDCDAE_SDCDAE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define SDC_API __attribute__((visibility("default")))
#else
#define SDC_API
#endif

enum {
    SDC_MAX_NODES = 32,
    SDC_MAX_MIN_SR_S_NODES = 16,
    SDC_MAX_FULL_NODES = 16,
    SDC_MAX_DENSE_UNKNOWNS = 8192,
    SDC_MAX_SLOTS = SDC_MAX_NODES + 2, /* of sdc_linear_system */
    SDC_LANES = 8                      /* rows of a batch are padded to a multiple of this */
};

SDC_API const char *sdc_version(void);

/* Errors */

typedef enum {
    SDC_OK,
    SDC_STOPPED, /* a callback asked for it, and the run can go on */
    SDC_INVALID,
    SDC_NO_MEMORY,
    SDC_DIVERGED, /* a value is not finite, a node solve failed, or a fixed step's sweeps diverge */
    SDC_CALLBACK_FAILED,
    SDC_NOT_INDEX_1,
    SDC_STEP_TOO_SMALL,
    SDC_TOLERANCE_TOO_SMALL,
    SDC_TOO_MANY_STEPS,
    SDC_EXCHANGE_FAILED,
    SDC_CHATTERING, /* f switches, or events follow each other, without end */
    SDC_OUT_OF_BOUNDS,
    SDC_WRONG_JACOBIAN /* or its band or pattern lacks an entry */
} sdc_status;

/* Filled on failure. Every function accepts NULL in its place. */
typedef struct {
    sdc_status status;
    long step; /* from 1; 0 where none applies */
    int node;  /* likewise */
    char message[400];
} sdc_error;

/* What callbacks return. Any positive value is recoverable and any negative one fatal. */
enum { SDC_FATAL = -1, SDC_SUCCESS = 0, SDC_RECOVERABLE = 1 };

/* The problem */

typedef int (*sdc_function)(double t, const double *y, const double *z, double *out, void *user);

/* d(f, g) / d(y, z), zeroed before each call. Address it through sdc_entry. */
typedef struct {
    double *values;
    size_t column_stride;
    const size_t *position;
    const size_t *column_start, *rows; /* of a sparse one; otherwise NULL */
} sdc_matrix;

/* Rows count f and then g, columns y and then z. A banded matrix has its band only, and a sparse
 * one its pattern. */
static inline double *sdc_entry(const sdc_matrix *matrix, size_t row, size_t column) {
    if (!matrix->column_start)
        return matrix->values + matrix->position[row] +
               matrix->position[column] * matrix->column_stride;
    size_t first = matrix->column_start[column], last = matrix->column_start[column + 1] - 1;
    while (first < last) {
        size_t middle = (first + last) / 2;
        if (matrix->rows[middle] < row)
            first = middle + 1;
        else
            last = middle;
    }
    return matrix->values + (matrix->rows[first] == row ? first : matrix->column_stride);
}

/* One node's system: y = r + a f(t, y, z), 0 = g(t, y, z), where a may be 0, and is negative in
 * a backward run. */
typedef struct {
    double t, a;
    const double *r;
    double *y, *z;   /* the last iterate on entry, the solution on return */
    double *slope;   /* on return f at the solution, taken from inside the solve */
    bool inexact;    /* one inner iteration is enough */
    long iterations; /* out: inner iterations made */
    /* The node's slope before this sweep, or NULL outside a sweep. It may be `slope` itself. */
    const double *last_slope;
} sdc_node;

/* All nodes' systems at once. Unknown i of node m is at [i * stride + m], rows are aligned to 64
 * bytes, and the lanes from `nodes` to `stride` repeat the last node and must be solved too. */
typedef struct {
    size_t nodes, stride;
    const double *t, *a, *r;
    double *y, *z, *slope;
    bool inexact;
    long iterations;
} sdc_batch;

/* A linear system of Newton's method, with the derivatives at (t, y, z):
 *
 *     x_y - a (f_y x_y + f_z x_z) = b_y,    g_y x_y + g_z x_z = b_z.
 *
 * For an implicit problem it is (M - a f_y) x = b, or (dF/dy' + a dF/dy) x = b.
 * Where only z is sought, a and b_y are 0. Systems with a like a share a slot, so that a
 * preconditioner can keep what it has set up for each slot. */
typedef struct {
    double t, a;
    const double *y, *z;
    size_t slot;
} sdc_linear_system;

/* A root function has reached zero. */
typedef struct {
    double t;
    size_t root;   /* which one, from 0 */
    int direction; /* 1 if it rose as the run went on, -1 if it fell */
    double *y, *z;
} sdc_event;

/* What at_event returns, or else SDC_FATAL. The last two end the step at the event, and the run
 * goes on from the handler's y, with z made consistent. A changed y or z implies SDC_RESTART. */
enum { SDC_GO_ON = 0, SDC_RESTART = 1, SDC_STOP = 2 };

/* The direction of a root whose sign chooses the equations. Like 0, but if the solution turns back
 * at the zero, it would slide along it, and the run ends with SDC_CHATTERING. */
enum { SDC_RELAY = 2 };

typedef struct {
    size_t ny, nz;
    sdc_function f, g; /* g may be NULL if nz is 0 */
    void *user;

    /* All that follows is optional. */
    int (*jacobian)(double t, const double *y, const double *z, const sdc_matrix *out, void *user);
    bool banded;
    size_t lower_bandwidth, upper_bandwidth;
    const size_t *band_position; /* the place of each of (y, z) in the band; NULL: as stored */

    /* A solver that knows the structure. After a recoverable failure it must leave y and z as they
     * were, and Newton's method takes over. */
    int (*solve_node)(sdc_node *node, void *user);
    /* After a recoverable failure the step is repeated node by node. */
    int (*solve_batch)(sdc_batch *batch, void *user);
    /* The size of a change in (y, z), where the maximum norm of the stored values is not it. */
    double (*norm)(const double *dy, const double *dz, void *user);
    bool nonstiff; /* lets the fast mode do without f's Jacobian */

    /* Events: the zeros of `root_count` functions. All ranks call these, and must act alike. */
    size_t root_count;
    sdc_function roots;
    /* For each: 1 rising, -1 falling, 0 either, or SDC_RELAY. NULL: either. */
    const int *root_directions;
    int (*at_event)(const sdc_event *event, void *user);
    /* Called as each run starts, to set whatever mode at_event switches. z is still a guess. */
    void (*at_start)(double t, const double *y, const double *z, void *user);

    /* Times at which f or g jumps or has a kink, in any order. Steps land on them. */
    size_t breakpoint_count;
    const double *breakpoints;

    /* A sparse Jacobian: the entries that can be nonzero, in any order. Not with a band. */
    size_t pattern_count;
    const size_t *pattern_rows, *pattern_columns;

    /* f and g change with t no faster than the solution, so that no pulse need be looked for. */
    bool smooth_inputs;

    /* Bounds on y and then z. Either may be NULL, and an infinity is no bound. Steps, output and
     * events stay within them, and so do the arguments of callbacks. Where f points out of a bound,
     * that unknown rests on it. */
    const double *lower, *upper;

    /* These serve Krylov solves, and their vectors hold y's part and then z's. The first gives
     * d(f, g) / d(y, z) times v, in place of a difference. */
    int (*jacobian_times)(double t, const double *y, const double *z, const double *v, double *out,
                          void *user);
    /* Nearly solves the system. A poor or wrong answer costs time, but no accuracy. */
    int (*precondition)(const sdc_linear_system *system, const double *b, double *x, void *user);
    /* Called before a slot is first used, and again when its a has changed by about 30% or its
     * solves have grown slow. */
    int (*set_up_preconditioner)(const sdc_linear_system *system, void *user);

    /* An implicit problem has a mass matrix or a residual. All of its unknowns are in y, and nz is
     * 0. Its initial y is a guess, which each start moves onto any constraints while keeping M y.
     *
     * M y' = f(t, y), with a constant M that may be singular. `mass` holds `mass_count` entries in
     * any order, and repeated ones add up. Without rows and columns it holds all of M, by rows. A
     * band must cover M, and a pattern need not. */
    const double *mass;
    size_t mass_count;
    const size_t *mass_rows, *mass_columns;
    /* F(t, y, y') = 0, in place of f. A band or a pattern must cover both dF/dy and dF/dy'. */
    int (*residual)(double t, const double *y, const double *slope, double *out, void *user);
    /* Gives dF/dy + alpha dF/dy', as for IDA. alpha may be 0. */
    int (*residual_jacobian)(double t, const double *y, const double *slope, double alpha,
                             const sdc_matrix *out, void *user);
    const double *initial_slope; /* a guess for y', where F is not linear in it; NULL: zeros */
} sdc_problem;

static inline bool sdc_is_implicit(const sdc_problem *problem) {
    return problem->mass || problem->residual;
}

static inline bool sdc_gives_jacobian(const sdc_problem *problem) {
    return problem->jacobian || problem->residual_jacobian;
}

/* For going through the entries of a mass matrix, however it is stored. */
static inline size_t sdc_mass_entries(const sdc_problem *problem) {
    return !problem->mass       ? 0
           : problem->mass_rows ? problem->mass_count
                                : problem->ny * problem->ny;
}

static inline size_t sdc_mass_row(const sdc_problem *problem, size_t entry) {
    return problem->mass_rows ? problem->mass_rows[entry] : entry / problem->ny;
}

static inline size_t sdc_mass_column(const sdc_problem *problem, size_t entry) {
    return problem->mass_rows ? problem->mass_columns[entry] : entry % problem->ny;
}

/* The method */

typedef enum {
    SDC_METHOD_C,  /* constrained: g = 0 at each node in each sweep */
    SDC_METHOD_SI, /* semi-integrating: the unknowns are y' and z */
    SDC_METHOD_E,  /* embedded: g is swept like f. It needs fixed steps, and solves by Newton. */
    SDC_METHOD_FI  /* fully integrating: the unknowns are y' and z' */
} sdc_method;

/* All but Radau nodes need fixed steps. */
typedef enum {
    SDC_RADAU,   /* Radau IIA, of order 2M - 1 */
    SDC_LOBATTO, /* Lobatto IIIA, of order 2M - 2. The first node is the step's start. */
    SDC_GAUSS    /* Order 2M. A step ends with the quadrature of y', and z follows from g = 0. */
} sdc_node_family;

/* A diagonally implicit or explicit Runge-Kutta method. `a` is stored by rows. */
typedef struct {
    int stages;
    const double *a, *b, *c;
} sdc_butcher_table;

/* All are L-stable and stiffly accurate, and the digit is the order. */
typedef enum { SDC_SDIRK2, SDC_SDIRK3, SDC_SDIRK4, SDC_ESDIRK4 } sdc_runge_kutta;

/* NULL if there is no such method. */
SDC_API const sdc_butcher_table *sdc_butcher_table_of(sdc_runge_kutta method);

typedef enum {
    SDC_IE,
    SDC_EE,
    SDC_LU,
    SDC_MIN_SR_NS,
    SDC_MIN_SR_S,
    SDC_MIN_SR_FLEX,
    SDC_PICARD,
    SDC_FULL,   /* Q itself, decoupled in its eigenbasis. It needs no node solver, and uses none. */
    SDC_CUSTOM, /* your own, in sdc_options.q_delta */
    /* These diagonals come from numerical searches, and exist for some nodes only. */
    SDC_MIN,
    SDC_MIN3,
    SDC_VDHS
} sdc_preconditioner;

typedef enum { SDC_NODE_STRUCTURED, SDC_NODE_NEWTON } sdc_node_solver;

/* For the linear systems of Newton's method. FULL has direct solves only. */
typedef enum {
    /* Krylov if the problem has callbacks for that and neither band nor pattern, or else direct.
     * The fast mode replaces it by SDC_AUTOMATIC where factors are costly or there is a
     * preconditioner. */
    SDC_LINEAR_DEFAULT,
    SDC_DIRECT,   /* LU factors. Costly ones are kept, and GMRES corrects for their age. */
    SDC_KRYLOV,   /* GMRES without any matrix */
    SDC_AUTOMATIC /* Krylov, and direct from where that proves cheaper */
} sdc_linear_solver;

/* The slopes that a step starts from. */
typedef enum {
    /* Fixed steps: slope for SDC-C or a residual, zero for SI-SDC and FI-SDC. Adaptive:
       extrapolate. */
    SDC_START_DEFAULT,
    SDC_START_ZERO,
    SDC_START_SLOPE, /* f(t_m, y_n, z_n) */
    SDC_START_EXTRAPOLATE,
    SDC_START_COPY, /* fixed steps: f(t_n, y_n, z_n) */
    SDC_START_EULER /* fixed steps: those of implicit Euler steps from node to node */
} sdc_start;

/* What e_tol bounds, in the maximum norm. */
typedef enum {
    SDC_STOP_INCREMENT, /* a sweep's change of y at the step's end, and of z at the last node */
    SDC_STOP_RESIDUAL   /* y_n + h sum_j q_mj F_j - y_m at all nodes */
} sdc_stop_rule;

/* Moves data between ranks. sdcdae/mpi.h makes these; each function is collective. */
typedef struct sdc_exchange sdc_exchange;
struct sdc_exchange {
    int rank, ranks;
    /* Optional. Prepares for gathers of up to `count` values. */
    int (*reserve)(sdc_exchange *self, size_t count);
    /* Rank p brings values[bounds[p] .. bounds[p + 1]) and leaves with all of them. */
    int (*gather)(sdc_exchange *self, double *values, const size_t *bounds);
    /* With these two, sweeps use a sum-reduction and a broadcast in place of the gather. */
    int (*sum)(sdc_exchange *self, double *values, size_t count);
    int (*broadcast)(sdc_exchange *self, double *values, size_t count, int root);
    void *context;
};

typedef struct sdc_solver sdc_solver;

/* The end of a step, after one of its sweeps or after the last. */
typedef struct {
    sdc_solver *solver;
    long step; /* from 1 */
    int sweeps;
    double t, h;
    const double *y, *z;
    double measure; /* what the stopping rule saw */
} sdc_progress;

typedef struct {
    size_t size; /* set by sdc_default_options */
    sdc_method method;
    sdc_preconditioner preconditioner;
    int nodes;
    sdc_node_solver node_solver; /* structured means Newton where the problem has no solve_node */
    sdc_start start;

    /* Steps are fixed if dt is set and no tolerance is. Otherwise dt is the first step to try. */
    double dt;
    double e_tol; /* fixed steps: sweeps end when the measure falls below it */
    int k_max;    /* sweeps in a step; 0 chooses by the number of nodes */

    double rtol, atol; /* rtol is 1e-8 if no tolerance or dt is set; atol 0 is each rtol / 100 */
    const double *rtols, *atols; /* ny + nz values each, in place of the scalars */
    double dt_max;               /* 0: no limit */
    long max_steps;              /* 0: 500,000 adaptive attempts, or 1e9 fixed steps */
    bool control_step_ends; /* longer steps, that may be 10 tolerances off between their ends */

    bool reuse_jacobian;    /* across node solves; adaptive and inexact runs always do */
    bool inexact;           /* one inner iteration a node and sweep */
    bool batch;             /* solve_batch, on one rank with a diagonal preconditioner */
    sdc_exchange *exchange; /* NULL: serial */

    /* Fixed steps: replaces the measure of `stop`. Must agree between ranks. */
    double (*measure)(const sdc_progress *progress, void *user);
    void (*on_sweep)(const sdc_progress *progress, void *user); /* on the last rank */
    int (*on_step)(const sdc_progress *progress, void *user); /* on all; nonzero on any stops all */
    void *user;

    /* Sees each event before the problem's at_event does. On all ranks; nonzero on any stops all.
     */
    int (*on_event)(const sdc_event *event, void *user);
    bool suppress_z;   /* leave z out of the error test, so that steps may pass over what it does */
    bool varies_nodes; /* FULL with adaptive steps: each has as many as pay, up to `nodes` */

    /* SDC_CUSTOM: lower triangular matrices of nodes x nodes by rows, one after another, for the
     * first sweeps. The last serves all later ones. If all are diagonal, ranks and lanes can share
     * the nodes. */
    const double *q_delta;
    int q_delta_count; /* 0 means 1 */
    int unused;        /* An older program may have left anything in this padding. */

    sdc_linear_solver linear_solver;
    sdc_node_family node_family;
    sdc_stop_rule stop;
    /* Fixed steps: this method in place of SDC. The options for nodes and sweeps are then passed
     * over, and `inexact` only implies reuse_jacobian. */
    const sdc_butcher_table *butcher_table;
} sdc_options;

SDC_API void sdc_options_init_sized(sdc_options *options, size_t size);
SDC_API void sdc_options_make_fast_sized(sdc_options *options, const sdc_problem *problem,
                                         size_t problem_size);

/* SDC-C with LU on 5 nodes. */
static inline sdc_options sdc_default_options(void) {
    sdc_options options;
    sdc_options_init_sized(&options, sizeof options);
    return options;
}

/* Chooses nodes, preconditioner, start, inner iterations and linear solver for speed. Set the
 * tolerances and any exchange first. SDC_CUSTOM and its nodes are kept, and so is any linear solver
 * but the default. */
static inline void sdc_options_make_fast(sdc_options *options, const sdc_problem *problem) {
    sdc_options_make_fast_sized(options, problem, sizeof *problem);
}

/* The most ranks that these options can keep busy. */
SDC_API int sdc_options_max_ranks(const sdc_options *options);

/* Whether a sweep's nodes are independent of each other. This looks into SDC_CUSTOM's matrices. */
SDC_API bool sdc_options_are_diagonal(const sdc_options *options);

/* Which of so many ranks solves a node, both counted from 0. */
SDC_API int sdc_rank_of_node(int node, int nodes, int ranks);

/* Coefficients on [0, 1]. Matrices are stored by rows, and any output may be NULL. */

/* The scheme that the options describe. `sweep` counts from 1. For a Butcher table, Q and Q_delta
 * are both its matrix. */
SDC_API sdc_status sdc_options_coefficients(const sdc_options *options, int sweep, double *c,
                                            double *weights, double *q, double *q_delta,
                                            sdc_error *error);

/* The next two are for Radau nodes. */
SDC_API sdc_status sdc_collocation(int nodes, double *c, double *weights, double *q,
                                   sdc_error *error);
/* `sweep` counts from 1 and matters to MIN-SR-FLEX alone. SDC_CUSTOM has no matrix here, and is not
 * diagonal. */
SDC_API sdc_status sdc_q_delta(sdc_preconditioner preconditioner, int nodes, int sweep,
                               double *q_delta, sdc_error *error);
SDC_API bool sdc_preconditioner_is_diagonal(sdc_preconditioner preconditioner);

SDC_API sdc_status sdc_check_jacobian_sized(const sdc_problem *problem, size_t problem_size,
                                            double t, const double *y, const double *z,
                                            sdc_error *error);

/* Compares the problem's Jacobian, band or pattern with differences at one point. The message of
 * SDC_WRONG_JACOBIAN names the first wrong or missing entry. An entry that happens to be 0 there is
 * not seen. */
static inline sdc_status sdc_check_jacobian(const sdc_problem *problem, double t, const double *y,
                                            const double *z, sdc_error *error) {
    return sdc_check_jacobian_sized(problem, sizeof *problem, t, y, z, error);
}

/* The solver */

SDC_API sdc_status sdc_solver_create_sized(const sdc_problem *problem, size_t problem_size,
                                           const sdc_options *options, sdc_solver **solver,
                                           sdc_error *error);

/* Collective. Copies its arguments and allocates all that stepping needs. On failure *solver is
 * NULL. */
static inline sdc_status sdc_solver_create(const sdc_problem *problem, const sdc_options *options,
                                           sdc_solver **solver, sdc_error *error) {
    return sdc_solver_create_sized(problem, sizeof *problem, options, solver, error);
}

SDC_API void sdc_solver_destroy(sdc_solver *solver);

/* Collective. Takes (y, z) from t_start to t_end, which may be earlier. On failure they hold the
 * last good step, whose time is sdc_solver_time. */
SDC_API sdc_status sdc_solver_integrate(sdc_solver *solver, double t_start, double t_end, double *y,
                                        double *z, sdc_error *error);

/* Collective. Begins a run for sdc_solver_step or sdc_solver_advance and zeroes the counters. With
 * adaptive steps z is a guess, and is made consistent in place. sdc_solver_state then gives the
 * consistent y of an implicit problem. */
SDC_API sdc_status sdc_solver_start(sdc_solver *solver, double t_start, double t_end,
                                    const double *y, double *z, sdc_error *error);

/* Collective. One accepted step, never past t_end, a breakpoint or an event that restarts. */
SDC_API sdc_status sdc_solver_step(sdc_solver *solver, sdc_error *error);

/* Collective. Steps until t is covered and interpolates there. Output does not alter the steps,
 * and events later than t wait for the next call. */
SDC_API sdc_status sdc_solver_advance(sdc_solver *solver, double t, double *y, double *z,
                                      sdc_error *error);

/* Collective. The solution at any t of the last step: y from the polynomial through the nodes, or
 * for a Butcher table from the cubic one through both ends, and z from the constraint. */
SDC_API sdc_status sdc_solver_interpolate(sdc_solver *solver, double t, double *y, double *z,
                                          sdc_error *error);

/* Collective. The values at a node of the last step, counted from 1 to the number of nodes or
 * stages. If the step had fewer, they are its polynomial's. */
SDC_API sdc_status sdc_solver_node(sdc_solver *solver, int node, double *t, double *y, double *z,
                                   sdc_error *error);

/* Solves g(t, y, z) = 0 for z, from the guess in z. Not collective. */
SDC_API sdc_status sdc_solver_make_consistent(sdc_solver *solver, double t, const double *y,
                                              double *z, sdc_error *error);

/* For an implicit problem: solves F(t, y, y') = 0 from the guesses in y and `slope`, and keeps M y.
 * If M depends on y, it is taken at the result. `slope` includes that of the algebraic unknowns.
 * Not collective. */
SDC_API sdc_status sdc_solver_find_consistent(sdc_solver *solver, double t, double *y,
                                              double *slope, sdc_error *error);

/* NULL, or the first thing in this run that its author should know though it has not stopped it. */
SDC_API const char *sdc_solver_warning(const sdc_solver *solver);

/* Where the run stands. */
SDC_API double sdc_solver_time(const sdc_solver *solver);
SDC_API void sdc_solver_state(const sdc_solver *solver, double *y, double *z);

typedef struct {
    /* The same on every rank. */
    long steps, rejected_steps, sweeps, steps_at_k_max, exchanges;
    /* This rank's share. Evaluations inside a problem's own node solver are not seen. */
    long node_solves, node_iterations, f_evaluations, g_evaluations, jacobians, factorizations;
    long newton_fallbacks;
    long events;            /* the same on every rank */
    long krylov_iterations; /* this rank's; a preconditioner's set-up counts as a factorization */
} sdc_counters;

SDC_API void sdc_solver_counters_sized(const sdc_solver *solver, sdc_counters *counters,
                                       size_t size);

static inline sdc_counters sdc_solver_counters(const sdc_solver *solver) {
    sdc_counters counters;
    sdc_solver_counters_sized(solver, &counters, sizeof counters);
    return counters;
}

/* The widest vector instructions that this processor has, for choosing a batched kernel. The
 * environment variable SDCDAE_ISA (portable, avx2) can lower the answer. */
typedef enum { SDC_ISA_PORTABLE, SDC_ISA_AVX2, SDC_ISA_AVX512 } sdc_isa;
SDC_API sdc_isa sdc_best_isa(void);

#ifdef __cplusplus
}
#endif
#endif
