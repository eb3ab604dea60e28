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

enum { MAX_DENSE_UNKNOWNS = 4096 };
/* Places in iwork, from 0. */
enum {
    STEP_LIMIT = 1,
    EVALUATIONS = 13,
    JACOBIANS,
    ATTEMPTS,
    ACCEPTED,
    REJECTED,
    FACTORIZATIONS,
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
        l->x = space, l->values = l->x + all, l->work = l->values + all;
        l->identity = (size_t *)(l->work + work);
        l->iwork = (int *)(l->identity + n);
    }
    return (2 * all + work) * sizeof(double) + n * sizeof(size_t) + (3 * n + 20) * sizeof(int);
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

/* RADAU5 knows no refusal, but shortens a step that gives NaN. */
static void slope(const int *n, const double *t, const double *x, double *out, const layout *l) {
    const sdc_problem *p = l->problem;
    const double *u = unpacked(l, x);
    double *values = l->order ? l->values : out;
    int returned = l->is_reduced ? l->run->model->reduced(*t, u, l->run->u + p->ny, values, p->user)
                                 : p->f(*t, u, u + p->ny, values, p->user);
    if (returned == 0 && !l->is_reduced && p->nz > 0)
        returned = p->g(*t, u, u + p->ny, values + p->ny, p->user);
    if (returned < 0)
        longjmp(*giving_up, 1);
    for (int i = 0; (l->order || returned) && i < *n; i++)
        out[l->order ? l->order[i] : (size_t)i] = returned ? NAN : values[i];
}

static void jacobian(const int *n, const double *t, const double *x, const int *lower,
                     const int *upper, double *values, const int *rows, const layout *l) {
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
    if (p->jacobian(*t, u, u + p->ny, &view, p->user) < 0)
        longjmp(*giving_up, 1);
}

static void mass(const int *n, double *diagonal, const int *rows, const layout *l) {
    for (size_t i = 0; i < (size_t)*n; i++)
        diagonal[(l->order ? l->order[i] : i) * (size_t)*rows] = i < l->problem->ny;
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

static void after_step(const int *number, const double *t_before, const double *t, const double *x,
                       const double *polynomial, const int *size, const int *n, const layout *l) {
    (void)t_before, (void)polynomial, (void)size, (void)n;
    take_state(l, *t, x);
    if (*number > 1)
        l->run->on_step(*t, l->run->u, l->run->context);
}

/* Returns whether it got to the end. */
static bool call_radau5(layout *l, double *t) {
    const sdc_method_run *run = l->run;
    double h = copysign(run->first_step, run->t_end - *t), t_end = run->t_end, rtol = run->rtol,
           atol = run->atol;
    int has_jacobian = l->is_reduced || l->problem->jacobian,
        has_mass = !l->is_reduced && l->problem->nz > 0;
    int shows_steps = run->on_step != NULL, scalar_tolerances = 0, mass_band[2] = {0}, unused = 0,
        outcome = 0;
    jmp_buf escape;
    giving_up = &escape;
    if (setjmp(escape)) {
        giving_up = NULL;
        return false;
    }

    find_radau5()(&l->n, (void *)slope, t, l->x, &t_end, &h, &rtol, &atol, &scalar_tolerances,
                  (void *)jacobian, &has_jacobian, &l->lower, &l->upper, (void *)mass, &has_mass,
                  mass_band, mass_band + 1, (void *)after_step, &shows_steps, l->work,
                  &l->work_size, l->iwork, &l->iwork_size, l, &unused, &outcome);
    giving_up = NULL;
    return outcome == 1;
}

static const char *integrate(sdc_method_run *run) {
    enum { SETTINGS = 20 }; /* at the head of both work arrays, where 0 is the default */
    layout l = {.run = run};
    double t = run->t;
    if (!run->work)
        return "it was not prepared";
    lay_out(&l, run->model, run->work);
    for (size_t i = 0; i < (size_t)l.n; i++)
        l.x[l.order ? l.order[i] : i] = run->u[l.identity[i] = i];
    memset(l.work, 0, SETTINGS * sizeof *l.work);
    memset(l.iwork, 0, SETTINGS * sizeof *l.iwork);
    l.iwork[STEP_LIMIT] = (int)run->max_steps;
    bool has_arrived = call_radau5(&l, &t);
    take_state(&l, has_arrived ? run->t_end : t, l.x);
    *run->counters = (sdc_counters){.steps = l.iwork[ACCEPTED],
                                    .rejected_steps = l.iwork[ATTEMPTS] - l.iwork[ACCEPTED],
                                    .node_iterations = l.iwork[SOLVES],
                                    .f_evaluations = l.iwork[EVALUATIONS],
                                    .jacobians = l.iwork[JACOBIANS],
                                    .factorizations = l.iwork[FACTORIZATIONS]};
    return has_arrived ? NULL
                       : "it gave up, as it does for too many or too short steps, and for an rtol "
                         "near round-off";
}

const sdc_method_type radau5_method = {SDC_METHOD_VERSION, "RADAU5",
                                       "Hairer and Wanner's Radau IIA code of order 5", integrate,
                                       prepare};
