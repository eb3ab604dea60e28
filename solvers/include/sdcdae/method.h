/* A method is a solver of your own, which the sdcdae program runs, scores and times beside SDC. A
 * shared object offers one with SDC_EXPORT_METHOD. */
#ifndef SDCDAE_METHOD_H
#define SDCDAE_METHOD_H

#include <sdcdae/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A method of the first kind is given semi-explicit problems only. */
enum { SDC_METHOD_VERSION = 1, SDC_IMPLICIT_METHOD_VERSION = 2 };

/* One run. It grows at its end only. */
typedef struct {
    const sdc_model *model;
    double rtol, atol;
    double first_step; /* its length, or 0 to choose one */
    long max_steps;
    void *work; /* as many bytes as `prepare` has asked for */

    double t, t_end; /* t is left at the time that was reached */
    double *u;       /* y and then z at t */
    /* If this is not NULL, call it after each step, so that the step is scored. */
    void (*on_step)(double t, const double *u, void *context);
    void *context;
    sdc_counters *counters; /* arrive zeroed; fill in those that you have */
    const double *slope;    /* a consistent u' at the start, if the problem has a residual */
} sdc_method_run;

/* Both functions return NULL, or what is wrong. */
typedef struct {
    int version; /* one of the two above */
    const char *name, *description;
    /* Timed. Takes u from t to t_end. */
    const char *(*integrate)(sdc_method_run *run);
    /* Optional and not timed. It may refuse the model, or ask for work space. */
    const char *(*prepare)(const sdc_model *model, size_t *work_bytes);
} sdc_method_type;

SDC_API extern const sdc_method_type sdc_exported_method;

/* SDC_EXPORT_METHOD("name", "description", integrate, prepare), where prepare may be NULL. */
#define SDC_EXPORT_METHOD(...)                                                                     \
    const sdc_method_type sdc_exported_method = {SDC_METHOD_VERSION, __VA_ARGS__}
/* The same for a method that also takes a mass matrix and a residual. */
#define SDC_EXPORT_IMPLICIT_METHOD(...)                                                            \
    const sdc_method_type sdc_exported_method = {SDC_IMPLICIT_METHOD_VERSION, __VA_ARGS__}

#ifdef __cplusplus
}
#endif
#endif
