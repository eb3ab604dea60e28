/* A model is a problem as the sdcdae program runs it: equations, initial values, default settings
 * and what is known of the solution. A shared object offers one with SDC_EXPORT_MODEL. */
#ifndef SDCDAE_MODEL_H
#define SDCDAE_MODEL_H

#include <sdcdae/sdcdae.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { SDC_MODEL_VERSION = 1, SDC_MAX_PARAMETERS = 8 };

/* What the node solver `authors` needs to know beyond the node. */
typedef struct {
    sdc_method method; /* SDC-C's residual is y - r - a f with g, and SI-SDC's is Y - f with g */
    double tolerance;  /* of the residual */
    bool untimed;      /* any way to the same iterates will do, however much cheaper */
} sdc_authors_rule;

/* Arrives zeroed. Callbacks get problem.user, and u is y followed by z. */
typedef struct {
    double t_start, t_end;
    const double *y0, *z0; /* must outlive the call that sets them; z0 may be a guess */

    /* All that follows is optional, but for `problem`. */
    double dt, e_tol; /* defaults. Without dt, steps are adaptive. */
    int k_max;
    double rtol, atol;

    /* The presented solution at t, with NaN for unknown entries; false if none is known there.
     * Without it the program computes a reference. */
    bool (*solution)(double t, double *u, void *user);
    /* The error of presented values; by default the largest difference. */
    double (*error)(const double *u, const double *solution, void *user);
    bool error_at_end;   /* score the end time, not every step */
    bool relative_error; /* `error` is relative, so that -log10 of it counts correct digits */
    /* Turns stored values into those shown to people, such as modes into grid values. */
    void (*present)(const double *y, const double *z, double *u, void *user);
    const char *const *names; /* of the first presented values, ending in NULL */
    size_t drawn;             /* how many of them a plot of the solution shows */
    void (*destroy)(void *user);

    /* For other solvers. The ODE left by eliminating z: sets z, a guess on entry, and f. */
    int (*reduced)(double t, const double *y, double *z, double *f, void *user);
    /* Nearly solves [c I - f_y, -f_z; g_y, g_z] x = b, which selects a Krylov method in IDA. */
    void (*precondition)(double c, const double *b, double *x, void *user);

    /* The node solve that the problem was published with. Reaching its iteration limit is no
     * failure. */
    int (*solve_as_authors)(sdc_node *node, const sdc_authors_rule *rule, void *user);
    double (*authors_tolerance)(double dt); /* its default; NULL for a direct solve */

    /* A diagonal that can stand in for the Jacobian of `reduced`, which RADAU5 then integrates. */
    void (*stiff_diagonal)(double *diagonal, void *user);

    /* Room for later versions, so that `problem` stays last and can grow too. */
    void *reserved[13];
    sdc_problem problem;
} sdc_model;

typedef struct {
    const char *name, *default_value, *help;
} sdc_parameter;

typedef struct {
    int version; /* SDC_MODEL_VERSION */
    const char *name, *description;
    /* `values` follow the order of `parameters`. Returns NULL, or why it refuses. */
    const char *(*create)(sdc_model *model, const char *const *values);
    sdc_parameter parameters[SDC_MAX_PARAMETERS];
} sdc_model_type;

SDC_API extern const sdc_model_type sdc_exported_model;

/* SDC_EXPORT_MODEL("name", "description", create, {{"key", "default", "help"}, ..}), with {{0}}
 * for no parameters. */
#define SDC_EXPORT_MODEL(...)                                                                      \
    const sdc_model_type sdc_exported_model = {SDC_MODEL_VERSION, __VA_ARGS__}

#ifdef __cplusplus
}
#endif
#endif
