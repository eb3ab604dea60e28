/* Hairer and Wanner's RADAU5, from R's package deSolve, as a method. R is loaded but never started.
 * SDCDAE_DESOLVE names the library, if it is not where Debian puts it. */
#include "execution/peers/peers.h"

#include <dlfcn.h>
#include <math.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

/* Fortran takes every argument by its address. */
typedef void radau5_function(int *n, void *f, double *t, double *u, double *t_end, double *h,
                             double *rtol, double *atol, int *itol, void *jacobian, int *ijac,
                             int *ml, int *mu, void *mass, int *imas, int *ml_mass, int *mu_mass,
                             void *out, int *iout, double *work, int *lwork, int *iwork,
                             int *liwork, void *rpar, int *ipar, int *idid);

enum { MAX_DENSE_UNKNOWNS = 4096, MAX_REFUSALS_IN_A_ROW = 60, MAX_EVALUATIONS_SINCE_REFUSAL = 100 };
/* Places in iwork, from 0. */
enum {
    STEP_LIMIT = 1,
    EVALUATIONS = 13,
    JACOBIANS,
    ATTEMPTS,
    FACTORIZATIONS = ATTEMPTS + 3,
    SOLVES
};

/* The system as RADAU5 gets it: in the order of its band, or with z eliminated where the model has
 * a diagonal that can stand in for the Jacobian. */
typedef struct {
    sdc_method_run *run;
    const sdc_problem *problem;
    bool is_reduced;
    int n, lower, upper, work_size, iwork_size;
    const size_t *order; /* NULL if it is the unknowns' own */
    size_t *identity;
    double *x, *values, *work;
    int *iwork;
    double h; /* RADAU5 keeps its step here */
    /* RADAU5 knows no refusal, and Debian's build accepts a step that gives NaN. So a refusal ends
     * its run, and another starts from the last good state with half the step. */
    double *good_x, good_t, refused_h;
    long evaluations_since_refusal;
} layout;

static jmp_buf *giving_up;

/* deSolve reports through these, and R's own would crash without a session. The program exports
 * them, so that they are found first. */
SDC_API void rexit_(const char *message, size_t length) {
    (void)message, (void)length;
    if (giving_up)
        longjmp(*giving_up, 1);
    abort();
}

SDC_API void Rf_error(void) {
    rexit_(NULL, 0);
}

SDC_API void Rf_warning(void) {}
SDC_API void Rprintf(void) {}
SDC_API void dblepr_(void) {}
SDC_API void intpr_(void) {}

static radau5_function *find_radau5(void) {
    static void *library;
    static bool has_tried;
    const char *path = getenv("SDCDAE_DESOLVE");
    if (!has_tried)
        library = dlopen(path ? path : "/usr/lib/R/site-library/deSolve/libs/deSolve.so",
                         RTLD_NOW | RTLD_LOCAL);
    has_tried = true;
    radau5_function *found = NULL;
    if (library)
        *(void **)&found = dlsym(library, "radau5_");
    return found;
}

const char *radau5_description(void) {
    return find_radau5() ? "RADAU5 from R's deSolve" : NULL;
}

/* Returns the bytes needed, and if there is `space` divides it. */
static size_t lay_out(layout *l, const sdc_model *model, void *space) {
    const sdc_problem *p = l->problem = &model->problem;
    size_t all = p->ny + p->nz,
           n = (l->is_reduced = model->reduced && model->stiff_diagonal) ? p->ny : all;
    bool is_banded =
        l->is_reduced || (p->banded && p->lower_bandwidth < n && p->upper_bandwidth < n);
    size_t lower = !is_banded ? n : l->is_reduced ? 0 : p->lower_bandwidth;
    size_t upper = !is_banded ? n : l->is_reduced ? 0 : p->upper_bandwidth;
    size_t work = n * ((is_banded ? 7 * lower + 4 * upper + 4 : 4 * n) + 13) + 20;
    l->n = (int)n, l->lower = (int)lower, l->upper = (int)upper;
    l->work_size = (int)work, l->iwork_size = (int)(3 * n + 20);
    l->order = is_banded && !l->is_reduced ? p->band_position : NULL;
    if (space) {
        l->x = space, l->good_x = l->x + all, l->values = l->good_x + all,
        l->work = l->values + all;
        l->identity = (size_t *)(l->work + work);
        l->iwork = (int *)(l->identity + n);
    }
    return (3 * all + work) * sizeof(double) + n * sizeof(size_t) + (3 * n + 20) * sizeof(int);
}

static const char *prepare(const sdc_model *model, size_t *work_bytes) {
    layout l;
    *work_bytes = lay_out(&l, model, NULL);
    if (l.lower == l.n && l.n > MAX_DENSE_UNKNOWNS)
        return "it has no sparse matrices, and dense ones are limited to 4096 unknowns";
    return *work_bytes > (size_t)INT32_MAX * sizeof(double) ? "its work space is too large to count"
                                                            : NULL;
}

/* In the unknowns' own order. */
static const double *unpacked(const layout *l, const double *x) {
    for (int i = 0; l->order && i < l->n; i++)
        l->run->u[i] = x[l->order[i]];
    return l->order ? l->run->u : x;
}

/* Leaves the whole state in the run. */
static void take_state(const layout *l, double t, const double *x) {
    sdc_method_run *run = l->run;
    if (!l->order)
        memcpy(run->u, x, (size_t)l->n * sizeof *x);
    unpacked(l, x);
    if (l->is_reduced)
        run->model->reduced(t, run->u, run->u + l->n, l->values, l->problem->user);
    run->t = t;
}

/* Takes what a callback has returned. */
static void heed(layout *l, int returned) {
    if (returned < 0) {
        l->refused_h = 0;
        longjmp(*giving_up, 1);
    }
    if (returned > 0 && l->refused_h == 0)
        l->refused_h = l->h;
}

/* A step counts once the model has accepted its end. */
static void note_step(layout *l, double t) {
    memcpy(l->good_x, l->x, (size_t)l->n * sizeof *l->x);
    l->good_t = t;
    l->run->counters->steps++;
    if (l->run->on_step) {
        take_state(l, t, l->x);
        l->run->on_step(t, l->run->u, l->run->context);
    }
}

static int evaluate(const layout *l, double t, const double *x, double *values) {
    const sdc_problem *p = l->problem;
    const double *u = unpacked(l, x);
    if (l->is_reduced)
        return l->run->model->reduced(t, u, l->run->u + p->ny, values, p->user);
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
static void slope(const int *n, const double *t, const double *x, double *out, layout *l) {
    double *values = l->order ? l->values : out;
    if (l->refused_h == 0) {
        int returned = evaluate(l, *t, x, values);
        heed(l, returned ? returned : !are_finite(values, *n));
    }
    if (l->refused_h != 0) {
        if (++l->evaluations_since_refusal > MAX_EVALUATIONS_SINCE_REFUSAL)
            longjmp(*giving_up, 1);
        for (int i = 0; i < *n; i++)
            out[i] = NAN;
        return;
    }
    for (int i = 0; l->order && i < *n; i++)
        out[l->order[i]] = l->values[i];
    if (x == l->x && *t != l->good_t)
        note_step(l, *t);
}

static void jacobian(const int *n, const double *t, const double *x, const int *lower,
                     const int *upper, double *values, const int *rows, layout *l) {
    const sdc_problem *p = l->problem;
    if (l->is_reduced) {
        l->run->model->stiff_diagonal(values, p->user);
        return;
    }
    bool is_banded = *lower < *n;
    sdc_matrix view = {values + (is_banded ? *upper : 0), (size_t)(*rows - is_banded),
                       .position = l->order ? l->order : l->identity};
    const double *u = unpacked(l, x);
    memset(values, 0, (size_t)*rows * (size_t)*n * sizeof *values);
    heed(l, p->jacobian(*t, u, u + p->ny, &view, p->user));
}

static void mass(const int *n, double *diagonal, const int *rows, const layout *l) {
    for (size_t i = 0; i < (size_t)*n; i++)
        diagonal[(l->order ? l->order[i] : i) * (size_t)*rows] = i < l->problem->ny;
}

static void after_step(const int *number, const double *t_before, const double *t, const double *x,
                       const double *polynomial, const int *size, const int *n, const layout *l,
                       const int *unused, int *order_to_stop) {
    (void)number, (void)t_before, (void)t, (void)polynomial, (void)size, (void)unused, (void)x,
        (void)n;
    if (l->refused_h != 0)
        *order_to_stop = -1;
}

/* Returns whether it got to the end. */
static bool call_radau5(layout *l, double *t) {
    const sdc_method_run *run = l->run;
    double t_end = run->t_end, rtol = run->rtol, atol = run->atol;
    int has_jacobian = l->is_reduced || l->problem->jacobian,
        has_mass = !l->is_reduced && l->problem->nz > 0;
    int shows_steps = 1, scalar_tolerances = 0, mass_band[2] = {0}, unused = 0, outcome = 0;
    jmp_buf escape;
    giving_up = &escape;
    if (setjmp(escape)) {
        giving_up = NULL;
        return false;
    }

    find_radau5()(&l->n, (void *)slope, t, l->x, &t_end, &l->h, &rtol, &atol, &scalar_tolerances,
                  (void *)jacobian, &has_jacobian, &l->lower, &l->upper, (void *)mass, &has_mass,
                  mass_band, mass_band + 1, (void *)after_step, &shows_steps, l->work,
                  &l->work_size, l->iwork, &l->iwork_size, l, &unused, &outcome);
    giving_up = NULL;
    return outcome == 1 && l->refused_h == 0;
}

/* From the last good state, until the end or a refusal. */
static bool run_once(layout *l) {
    enum { SETTINGS = 20 }; /* at the head of both work arrays, where 0 is the default */
    sdc_counters *sum = l->run->counters;
    double t = l->good_t;
    memcpy(l->x, l->good_x, (size_t)l->n * sizeof *l->x);
    memset(l->work, 0, SETTINGS * sizeof *l->work);
    memset(l->iwork, 0, SETTINGS * sizeof *l->iwork);
    l->iwork[STEP_LIMIT] = (int)(l->run->max_steps - sum->steps - sum->rejected_steps);
    l->refused_h = 0;
    l->evaluations_since_refusal = 0;
    long steps_before = sum->steps;
    bool has_arrived = call_radau5(l, &t);
    if (has_arrived)
        note_step(l, l->run->t_end);
    long rejected = l->iwork[ATTEMPTS] - (sum->steps - steps_before);
    sum->rejected_steps += rejected > 0 ? rejected : 0;
    sum->node_iterations += l->iwork[SOLVES];
    sum->f_evaluations +=
        l->iwork[EVALUATIONS] - (l->iwork[EVALUATIONS] ? l->evaluations_since_refusal : 0);
    sum->jacobians += l->iwork[JACOBIANS];
    sum->factorizations += l->iwork[FACTORIZATIONS];
    return has_arrived;
}

static bool run_past_refusals(layout *l) {
    const sdc_counters *sum = l->run->counters;
    for (int in_a_row = 0; in_a_row < MAX_REFUSALS_IN_A_ROW; in_a_row++) {
        double t = l->good_t;
        if (run_once(l))
            return true;
        if (l->refused_h == 0 || sum->steps + sum->rejected_steps >= l->run->max_steps)
            break;
        l->h = l->refused_h / 2;
        in_a_row = l->good_t == t ? in_a_row : 0;
    }
    return false;
}

static const char *integrate(sdc_method_run *run) {
    const double own_first_step = 1e-6; /* RADAU5's */
    layout l = {
        .run = run,
        .good_t = run->t,
        .h = copysign(run->first_step > 0 ? run->first_step : own_first_step, run->t_end - run->t)};
    if (!run->work)
        return "it was not prepared";
    lay_out(&l, run->model, run->work);
    for (size_t i = 0; i < (size_t)l.n; i++)
        l.good_x[l.order ? l.order[i] : i] = run->u[l.identity[i] = i];
    bool has_arrived = run_past_refusals(&l);
    take_state(&l, l.good_t, l.good_x);
    return has_arrived ? NULL
                       : "it gave up, as it does for too many or too short steps, and for an rtol "
                         "near round-off";
}

const sdc_method_type radau5_method = {SDC_METHOD_VERSION, "RADAU5",
                                       "Hairer and Wanner's Radau IIA code of order 5", integrate,
                                       prepare};
