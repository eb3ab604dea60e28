/* Hairer and Wanner's RADAU5 as a method. */
#include "execution/peers/peers.h"
#include "execution/peers/radau5_library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DENSE_UNKNOWNS = 4096, MAX_REFUSALS_IN_A_ROW = 60, MAX_EVALUATIONS_SINCE_REFUSAL = 100 };
/* Places in iwork, from 0. */
enum {
    STEP_LIMIT = 1,
    OF_INDEX_1 = 4,
    OF_INDEX_2,
    INTEGRALS = 8, /* so many unknowns at the head are the integrals of those that follow */
    EVALUATIONS = 13,
    JACOBIANS,
    ATTEMPTS,
    FACTORIZATIONS = ATTEMPTS + 3,
    SOLVES
};

/* RADAU5 knows no refusal, and Debian's build accepts a step that gives NaN. So a refusal ends its
 * run, and another starts from the last good state with half the step. */
typedef struct {
    double *x, t; /* the last good state */
    bool has_refused;
    double refused_h;
    long evaluations_since_refusal;
} recovery;

/* A run, with the system as RADAU5 gets it: in the order of its band, or with z eliminated where
 * the model has a diagonal that can stand in for the Jacobian. It takes no residual, so that
 * becomes u' = v, 0 = F(t, u, v). It is told of that structure, and then factors matrices of u's
 * size. */
typedef struct {
    sdc_method_run *run;
    const sdc_problem *problem;
    bool is_reduced;
    int n, size; /* The second is that of its matrices, and half of the first for a residual. */
    int lower, upper, mass_band[2], work_size, iwork_size;
    const size_t *order; /* NULL if it is the unknowns' own */
    size_t *identity;
    double *x, *values, *work;
    int *iwork;
    double h; /* RADAU5 keeps its step here */
    recovery recovery;
} driver;

static size_t place_of(const driver *d, size_t unknown) {
    return d->order ? d->order[unknown] : unknown;
}

/* Returns the rows that the mass matrix takes. */
static size_t find_mass_band(driver *d) {
    const sdc_problem *p = d->problem;
    int *band = memset(d->mass_band, 0, sizeof d->mass_band);
    for (size_t k = 0; k < sdc_mass_entries(p); k++) {
        int below = (int)place_of(d, sdc_mass_row(p, k)) - (int)place_of(d, sdc_mass_column(p, k));
        if (p->mass[k] != 0 && abs(below) > band[below < 0])
            band[below < 0] = abs(below);
    }
    if (d->lower < d->size || band[0] + band[1] + 1 < d->size)
        return (size_t)band[0] + (size_t)band[1] + 1;
    return (size_t)(band[0] = band[1] = d->size);
}

/* Returns the bytes needed, and if there is `space` divides it. */
static size_t lay_out(driver *d, const sdc_model *model, void *space) {
    const sdc_problem *p = d->problem = &model->problem;
    d->is_reduced = model->reduced && model->stiff_diagonal;
    size_t all = (p->residual ? 2 : 1) * (p->ny + p->nz), n = d->is_reduced ? p->ny : all;
    size_t size = p->residual ? p->ny : n;
    bool is_banded =
        d->is_reduced || (p->banded && p->lower_bandwidth < size && p->upper_bandwidth < size &&
                          !(p->residual && p->band_position));
    size_t lower = !is_banded ? size : d->is_reduced ? 0 : p->lower_bandwidth;
    size_t upper = !is_banded ? size : d->is_reduced ? 0 : p->upper_bandwidth;
    d->n = (int)n, d->size = (int)size, d->lower = (int)lower, d->upper = (int)upper;
    d->order = is_banded && !d->is_reduced ? p->band_position : NULL;
    size_t work = n * ((is_banded ? lower + upper + 1 : size) + 12) +
                  size * (find_mass_band(d) + 3 * (is_banded ? 2 * lower + upper + 1 : size)) + 20;
    d->work_size = (int)work, d->iwork_size = (int)(3 * n + 20);
    if (space) {
        d->x = space, d->recovery.x = d->x + all, d->values = d->recovery.x + all,
        d->work = d->values + all;
        d->identity = (size_t *)(d->work + work);
        d->iwork = (int *)(d->identity + n);
    }
    return (3 * all + work) * sizeof(double) + n * sizeof(size_t) + (3 * n + 20) * sizeof(int);
}

static const char *prepare(const sdc_model *model, size_t *work_bytes) {
    driver d;
    *work_bytes = lay_out(&d, model, NULL);
    if (d.lower == d.size && d.size > MAX_DENSE_UNKNOWNS)
        return "it has no sparse matrices, and dense ones are limited to 4096 unknowns";
    return *work_bytes > (size_t)INT32_MAX * sizeof(double) ? "its work space is too large to count"
                                                            : NULL;
}

/* In the unknowns' own order. */
static const double *unpacked(const driver *d, const double *x) {
    for (int i = 0; d->order && i < d->n; i++)
        d->run->u[i] = x[d->order[i]];
    return d->order ? d->run->u : x;
}

/* Leaves the whole state in the run. */
static void take_state(const driver *d, double t, const double *x) {
    sdc_method_run *run = d->run;
    if (!d->order)
        memcpy(run->u, x, (size_t)d->size * sizeof *x);
    unpacked(d, x);
    if (d->is_reduced)
        run->model->reduced(t, run->u, run->u + d->n, d->values, d->problem->user);
    run->t = t;
}

/* Takes what a callback has returned. */
static void heed(driver *d, int returned) {
    if (returned < 0) {
        d->recovery.has_refused = false;
        longjmp(*radau5_escape, 1);
    }
    if (returned > 0 && !d->recovery.has_refused) {
        d->recovery.has_refused = true;
        d->recovery.refused_h = d->h;
    }
}

/* A step counts once the model has accepted its end. */
static void note_step(driver *d, double t) {
    memcpy(d->recovery.x, d->x, (size_t)d->n * sizeof *d->x);
    d->recovery.t = t;
    d->run->counters->steps++;
    if (d->run->on_step) {
        take_state(d, t, d->x);
        d->run->on_step(t, d->run->u, d->run->context);
    }
}

static int evaluate(const driver *d, double t, const double *x, double *values) {
    const sdc_problem *p = d->problem;
    const double *u = unpacked(d, x);
    if (d->is_reduced)
        return d->run->model->reduced(t, u, d->run->u + p->ny, values, p->user);
    if (p->residual) {
        memcpy(values, x + p->ny, p->ny * sizeof *x);
        return p->residual(t, x, x + p->ny, values + p->ny, p->user);
    }
    int returned = p->f(t, u, u + p->ny, values, p->user);
    return returned == 0 && p->nz > 0 ? p->g(t, u, u + p->ny, values + p->ny, p->user) : returned;
}

/* A model may also refuse with NaN. */
static bool are_finite(const double *values, int count) {
    bool are_all = true;
    for (int i = 0; i < count; i++)
        are_all &= fabs(values[i]) < HUGE_VAL;
    return are_all;
}

/* After a refusal it gives NaN, until RADAU5 stops and hands over its counters. */
static void slope(const int *n, const double *t, const double *x, double *out, driver *d) {
    double *values = d->order ? d->values : out;
    if (!d->recovery.has_refused) {
        int returned = evaluate(d, *t, x, values);
        heed(d, returned ? returned : !are_finite(values, *n));
    }
    if (d->recovery.has_refused) {
        if (++d->recovery.evaluations_since_refusal > MAX_EVALUATIONS_SINCE_REFUSAL)
            longjmp(*radau5_escape, 1);
        for (int i = 0; i < *n; i++)
            out[i] = NAN;
        return;
    }
    for (int i = 0; d->order && i < *n; i++)
        out[d->order[i]] = d->values[i];
    if (x == d->x && *t != d->recovery.t)
        note_step(d, *t);
}

/* Zeroed. */
static sdc_matrix view_of(const driver *d, double *values, int rows, int lower, int upper) {
    bool is_banded = lower < d->size;
    memset(values, 0, (size_t)rows * (size_t)d->size * sizeof *values);
    return (sdc_matrix){values + (is_banded ? upper : 0), (size_t)(rows - is_banded),
                        .position = d->order ? d->order : d->identity};
}

/* dF/du, and behind it dF/dv. */
static int residual_jacobians(const driver *d, double t, const double *x, double *values,
                              int rows) {
    const sdc_problem *p = d->problem;
    size_t count = (size_t)rows * p->ny;
    sdc_matrix of_u = view_of(d, values, rows, d->lower, d->upper),
               both = view_of(d, values + count, rows, d->lower, d->upper);
    int returned = p->residual_jacobian(t, x, x + p->ny, 0, &of_u, p->user);
    if (returned == 0)
        returned = p->residual_jacobian(t, x, x + p->ny, 1 / d->h, &both, p->user);
    for (size_t k = 0; k < count; k++)
        values[count + k] = d->h * (values[count + k] - values[k]);
    return returned;
}

static void jacobian(const int *n, const double *t, const double *x, const int *lower,
                     const int *upper, double *values, const int *rows, driver *d) {
    const sdc_problem *p = d->problem;
    if (d->is_reduced) {
        d->run->model->stiff_diagonal(values, p->user);
        return;
    }
    if (p->residual) {
        heed(d, residual_jacobians(d, *t, x, values, *rows));
        return;
    }
    (void)n;
    sdc_matrix view = view_of(d, values, *rows, *lower, *upper);
    const double *u = unpacked(d, x);
    heed(d, p->jacobian(*t, u, u + p->ny, &view, p->user));
}

static void mass(const int *n, double *values, const int *rows, const driver *d) {
    (void)n;
    sdc_matrix view = view_of(d, values, *rows, d->mass_band[0], d->mass_band[1]);
    if (!d->problem->residual)
        add_mass_matrix(d->problem, 1, &view);
}

static void after_step(const int *number, const double *t_before, const double *t, const double *x,
                       const double *polynomial, const int *size, const int *n, const driver *d,
                       const int *unused, int *order_to_stop) {
    (void)number, (void)t_before, (void)t, (void)x, (void)polynomial, (void)size, (void)n;
    (void)unused;
    if (d->recovery.has_refused)
        *order_to_stop = -1;
}

/* Returns whether it got to the end. */
static bool call_radau5(driver *d, double *t) {
    const sdc_method_run *run = d->run;
    double t_end = run->t_end, rtol = run->rtol, atol = run->atol;
    int has_jacobian = d->is_reduced || sdc_gives_jacobian(d->problem),
        has_mass = !d->is_reduced && (d->problem->nz > 0 || sdc_is_implicit(d->problem));
    int shows_steps = 1, scalar_tolerances = 0, unused = 0, outcome = 0;
    jmp_buf escape;
    radau5_escape = &escape;
    if (setjmp(escape)) {
        radau5_escape = NULL;
        return false;
    }
    find_radau5()(&d->n, (void *)slope, t, d->x, &t_end, &d->h, &rtol, &atol, &scalar_tolerances,
                  (void *)jacobian, &has_jacobian, &d->lower, &d->upper, (void *)mass, &has_mass,
                  d->mass_band, d->mass_band + 1, (void *)after_step, &shows_steps, d->work,
                  &d->work_size, d->iwork, &d->iwork_size, d, &unused, &outcome);
    radau5_escape = NULL;
    return outcome == 1 && !d->recovery.has_refused;
}

/* From the last good state, until the end or a refusal. */
static bool run_once(driver *d) {
    enum { SETTINGS = 20 }; /* at the head of both work arrays, where 0 is the default */
    sdc_counters *sum = d->run->counters;
    double t = d->recovery.t;
    memcpy(d->x, d->recovery.x, (size_t)d->n * sizeof *d->x);
    memset(d->work, 0, SETTINGS * sizeof *d->work);
    memset(d->iwork, 0, SETTINGS * sizeof *d->iwork);
    d->iwork[STEP_LIMIT] = (int)(d->run->max_steps - sum->steps - sum->rejected_steps);
    if (d->problem->residual)
        d->iwork[OF_INDEX_1] = d->iwork[OF_INDEX_2] = d->iwork[INTEGRALS] = d->size;
    d->recovery.has_refused = false;
    d->recovery.evaluations_since_refusal = 0;
    long steps_before = sum->steps;
    bool has_arrived = call_radau5(d, &t);
    if (has_arrived)
        note_step(d, d->run->t_end);
    long rejected = d->iwork[ATTEMPTS] - (sum->steps - steps_before);
    sum->rejected_steps += rejected > 0 ? rejected : 0;
    sum->node_iterations += d->iwork[SOLVES];
    sum->f_evaluations +=
        d->iwork[EVALUATIONS] - (d->iwork[EVALUATIONS] ? d->recovery.evaluations_since_refusal : 0);
    sum->jacobians += d->iwork[JACOBIANS];
    sum->factorizations += d->iwork[FACTORIZATIONS];
    return has_arrived;
}

static bool run_past_refusals(driver *d) {
    const sdc_counters *sum = d->run->counters;
    for (int in_a_row = 0; in_a_row < MAX_REFUSALS_IN_A_ROW; in_a_row++) {
        double t = d->recovery.t;
        if (run_once(d))
            return true;
        if (!d->recovery.has_refused || sum->steps + sum->rejected_steps >= d->run->max_steps)
            break;
        d->h = d->recovery.refused_h / 2;
        in_a_row = d->recovery.t == t ? in_a_row : 0;
    }
    return false;
}

static const char *integrate(sdc_method_run *run) {
    const double own_first_step = 1e-6; /* RADAU5's */
    driver d = {
        .run = run,
        .recovery.t = run->t,
        .h = copysign(run->first_step > 0 ? run->first_step : own_first_step, run->t_end - run->t)};
    if (!run->work)
        return "it was not prepared";
    lay_out(&d, run->model, run->work);
    for (size_t i = 0; i < (size_t)d.size; i++)
        d.recovery.x[place_of(&d, i)] = run->u[d.identity[i] = i];
    if (d.problem->residual)
        memcpy(d.recovery.x + d.size, run->slope, (size_t)d.size * sizeof *run->slope);
    bool has_arrived = run_past_refusals(&d);
    take_state(&d, d.recovery.t, d.recovery.x);
    return has_arrived ? NULL
                       : "it gave up, as it does for too many or too short steps, and for an rtol "
                         "near round-off";
}

const sdc_method_type radau5_method = {SDC_IMPLICIT_METHOD_VERSION, "RADAU5",
                                       "Hairer and Wanner's Radau IIA code of order 5", integrate,
                                       prepare};
