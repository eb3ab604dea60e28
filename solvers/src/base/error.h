#ifndef SDC_ERROR_H
#define SDC_ERROR_H

#include <sdcdae/sdcdae.h>

/* Why a piece of work failed. A number, so that it can travel between ranks with the slopes. */
typedef enum {
    FAULT_NONE,
    FAULT_F_NOT_FINITE,
    FAULT_G_NOT_FINITE,
    FAULT_F_REFUSED,
    FAULT_G_REFUSED,
    FAULT_JACOBIAN,
    FAULT_SINGULAR,
    FAULT_NEWTON,
    FAULT_KRYLOV,
    FAULT_PRECONDITIONER,
    FAULT_NODE_SOLVER,
    FAULT_NOT_FINITE,
    FAULT_SWEEPS,
    FAULT_DIVERGING,
    FAULT_ERROR_TEST,
    FAULT_BRANCH,
    FAULT_BOUNDS,
    FAULT_SIGN,
    FAULT_PULSE,
    FAULT_REST,
    FAULT_UNSTABLE,
    FAULT_INCONSISTENT,
    /* A shorter step cannot cure those from here on. */
    FAULT_FATAL,
    FAULT_NOT_INDEX_1,
    FAULT_UNSOLVED_CONSTRAINT,
    FAULT_HIGH_INDEX,
    FAULT_SINGULAR_PENCIL,
    FAULT_UNSOLVED_PENCIL,
    FAULT_NOT_FOR_CONSTRAINTS,
    FAULT_BAD_START,
    FAULT_PATTERN,
    FAULT_ROOTS,
    FAULT_STOPPED,
    FAULT_NO_MEMORY,
    FAULT_EXCHANGE
} sdc_fault;

static inline bool sdc_fault_is_final(sdc_fault fault) {
    return fault >= FAULT_FATAL;
}

/* The fault that a callback's return value stands for. */
static inline sdc_fault sdc_fault_of(int returned, sdc_fault if_recoverable) {
    if (returned == 0)
        return FAULT_NONE;
    return returned < 0 ? FAULT_FATAL : if_recoverable;
}

const char *sdc_fault_text(sdc_fault fault);
sdc_status sdc_fault_status(sdc_fault fault);

/* Puts the text in front of a message that is there already. */
__attribute__((format(printf, 2, 3))) void sdc_prefix_message(sdc_error *error, const char *format,
                                                              ...);

/* Fills `error`, if there is one, and returns `status`. */
__attribute__((format(printf, 3, 4))) sdc_status sdc_fail(sdc_error *error, sdc_status status,
                                                          const char *format, ...);

#endif
