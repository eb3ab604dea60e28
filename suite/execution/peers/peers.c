#include "execution/peers/peers.h"

enum { MAX_DENSE_PEER_UNKNOWNS = 4096 };

#ifndef HAVE_IDA
const char *ida_description(void) {
    return NULL;
}
#define new_ida NULL
#endif

#ifdef HAVE_CVODE
#define cvode_description ida_description
#else
static const char *cvode_description(void) {
    return NULL;
}
#define new_cvode NULL
#endif

#ifndef HAVE_GSL
const char *gsl_description(void) {
    return NULL;
}
#define new_gsl NULL
#endif

/* Those without `create` have the form of sdcdae/method.h. */
static const struct {
    const char *(*description)(void);
    const char *remedy;
    stepper *(*create)(instance *inst, const settings *s);
    const sdc_method_type *type;
    bool is_dense;
} peers[METHOD_COUNT] = {
    [METHOD_IDA] = {ida_description, "install SUNDIALS 6 or later and build again", new_ida,
                    .is_dense = true},
    [METHOD_RK8PD] = {gsl_description, "install GSL and build again", .create = new_gsl},
    [METHOD_BSIMP] = {gsl_description, "install GSL and build again", new_gsl, .is_dense = true},
    [METHOD_MSBDF] = {gsl_description, "install GSL and build again", new_gsl, .is_dense = true},
    [METHOD_RADAU5] = {radau5_description,
                       "install r-cran-desolve, or name its deSolve.so in SDCDAE_DESOLVE",
                       .type = &radau5_method},
    [METHOD_CVODE] = {cvode_description, "install SUNDIALS 6 or later and build again", new_cvode,
                      .is_dense = true},
};

const char *peer_description(const settings *s) {
    return peers[s->method].description ? peers[s->method].description() : s->method_file;
}

static const sdc_method_type *plugged_type(const settings *s, const char **cause) {
    return s->method == METHOD_FILE ? load_method(s->method_file, cause) : peers[s->method].type;
}

sundials_algebra sundials_algebra_of(const instance *inst, const settings *s) {
    const sdc_problem *p = &inst->model.problem;
    bool is_preconditioned =
        p->precondition || (inst->model.precondition && s->method == METHOD_IDA);
    if (s->linear_solver == SDC_KRYLOV ||
        (s->linear_solver == SDC_LINEAR_DEFAULT && is_preconditioned))
        return BY_GMRES;
#ifdef HAVE_KLU
    if (p->pattern_count > 0 && sdc_gives_jacobian(p))
        return BY_KLU;
#endif
    return p->banded && !p->band_position && p->lower_bandwidth < inst->n &&
                   p->upper_bandwidth < inst->n
               ? BY_BAND
               : BY_DENSE;
}

const char *check_peer(const instance *inst, const settings *s) {
    if (!peer_description(s))
        return textf("this build has no %s; %s", scheme_name(s), peers[s->method].remedy);
    /* A user's method sees the whole model, and may refuse it. */
    if (inst->model.problem.root_count > 0 && s->method != METHOD_FILE)
        return textf("%s has events, which only SDC heeds here", inst->type->name);
    if (sdc_is_implicit(&inst->model.problem) && peers[s->method].create && s->method != METHOD_IDA)
        return textf(
            "%s takes neither a mass matrix nor a residual, which %s has; use ida or radau5",
            scheme_name(s), inst->type->name);
    if (s->method == METHOD_CVODE && inst->n > inst->ny)
        return textf("CVODE solves ODEs only, and %s has constraints; use ida", inst->type->name);
    bool is_sundials = s->method == METHOD_IDA || s->method == METHOD_CVODE;
    bool is_dense =
        peers[s->method].is_dense && !(is_sundials && sundials_algebra_of(inst, s) != BY_DENSE);
    if (s->linear_solver == SDC_AUTOMATIC || (s->linear_solver == SDC_KRYLOV && !is_sundials))
        return textf("%s has no linear solver %s", scheme_name(s),
                     setting_text(s, SET_LINEAR_SOLVER));
    if (is_dense && inst->n > MAX_DENSE_PEER_UNKNOWNS)
        return textf("%s uses dense matrices here, which are limited to %d unknowns, not %zu%s",
                     scheme_name(s), MAX_DENSE_PEER_UNKNOWNS, inst->n,
                     is_sundials ? "; use the linear solver krylov, or a SUNDIALS with KLU and a "
                                   "model with a pattern and a Jacobian"
                                 : "");
    const char *cause = NULL;
    const sdc_method_type *type = plugged_type(s, &cause);
    return type ? check_plugged(type, inst, &(size_t){0}) : cause;
}

stepper *new_peer(instance *inst, const settings *s) {
    const char *cause = check_peer(inst, s);
    if (cause)
        fail(STATUS_BAD_INPUT, "%s", cause);
    stepper *peer = peers[s->method].create ? peers[s->method].create(inst, s)
                                            : new_plugged(plugged_type(s, &cause), inst, s);
    return inst->model.problem.breakpoint_count > 0 && s->method != METHOD_FILE
               ? restarted_at_breakpoints(peer, inst)
               : peer;
}
