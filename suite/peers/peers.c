#include "peers/peers.h"

enum { MAX_DENSE_PEER_UNKNOWNS = 4096 };

#ifndef HAVE_IDA
const char *ida_description(void) {
    return NULL;
}
#endif

#ifndef HAVE_GSL
const char *gsl_description(void) {
    return NULL;
}
#endif

const char *check_peer(const instance *inst, const settings *s) {
    bool ida = s->method == METHOD_IDA;
    if (!(ida ? ida_description() : gsl_description()))
        return textf("this build has no %s; install %s and build again", scheme_name(s),
                     ida ? "SUNDIALS 6 or later" : "GSL");
    if (has_discontinuities(inst))
        return textf("%s has events or breakpoints, which only SDC heeds here", inst->type->name);
    bool dense = ida ? !inst->model.precondition : s->method != METHOD_RK8PD;
    if (dense && inst->n > MAX_DENSE_PEER_UNKNOWNS)
        return textf("%s uses dense matrices here, which are limited to %d unknowns, not %zu",
                     scheme_name(s), MAX_DENSE_PEER_UNKNOWNS, inst->n);
    return NULL;
}

stepper *new_peer(instance *inst, const settings *s) {
#ifdef HAVE_IDA
    if (s->method == METHOD_IDA)
        return new_ida(inst, s);
#endif
#ifdef HAVE_GSL
    if (s->method != METHOD_IDA)
        return new_gsl(inst, s);
#endif
    fail(STATUS_BAD_INPUT, "%s", check_peer(inst, s));
}
