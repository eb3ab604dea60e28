/* What defines a case. One table drives flags, descriptor keys, help, limits and columns. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include "support/text.h"

#include <stdint.h>

/* In the order in which a descriptor's lists are multiplied, outermost first. */
typedef enum {
    SET_PROBLEM,
    SET_PARAMS,
    SET_T_END,
    SET_METHOD,
    SET_PRECONDITIONER,
    SET_NODE_FAMILY,
    SET_NODES,
    SET_DT,
    SET_E_TOL,
    SET_K_MAX,
    SET_STOP,
    SET_CONDITIONS,
    SET_NODE_SOLVER,
    SET_NEWTON_TOL,
    SET_EXCHANGE,
    SET_START,
    SET_MODE,
    SET_VARIES_NODES,
    SET_INEXACT,
    SET_BATCH,
    SET_REUSE_JACOBIAN,
    SET_LINEAR_SOLVER,
    SET_CONTROL,
    SET_SUPPRESS_Z,
    SET_RTOL,
    SET_ATOL,
    SET_ATOL_RATIO,
    SET_MAX_STEPS,
    SET_RANKS,
    SET_CLOCK,
    SET_SAMPLES, /* from here on they say how long to time a case, not what it is */
    SET_TIMED_NODES,
    SETTING_COUNT
} setting_id;

typedef uint64_t setting_set;
#define ONLY(id) ((setting_set)1 << (id))
#define ALL_SETTINGS (ONLY(SETTING_COUNT) - 1)
#define SCHEME (ONLY(SET_METHOD) | ONLY(SET_PRECONDITIONER) | ONLY(SET_NODE_FAMILY))

/* The last two have no name of their own: METHOD_FILE is any from a shared object, and METHOD_TABLE
 * any Butcher table from a file. */
enum {
    METHOD_SDC_C,
    METHOD_SI_SDC,
    METHOD_SDC_E,
    METHOD_FI_SDC,
    METHOD_SDIRK2,
    METHOD_SDIRK3,
    METHOD_SDIRK4,
    METHOD_ESDIRK4,
    METHOD_IDA,
    METHOD_RK8PD,
    METHOD_BSIMP,
    METHOD_MSBDF,
    METHOD_RADAU5,
    METHOD_CVODE,
    METHOD_FILE,
    METHOD_TABLE,
    METHOD_COUNT
};
enum { STOP_INCREMENT, STOP_ERROR, STOP_RESIDUAL };
enum { CONDITIONS_RANKS, CONDITIONS_LANES, CONDITIONS_AUTHORS, CONDITIONS_COUNT };
enum { SOLVER_STRUCTURED, SOLVER_NEWTON, SOLVER_AUTHORS };
enum { MODE_PAPER, MODE_FAST };
enum { CLOCK_BEST, CLOCK_PROJECTED };
enum { MAX_STEPS = 100000000, MAX_TEXT_SETTING = 1024 };

typedef struct {
    setting_set given;
    const char *problem, *method_file, *preconditioner_file;
    const char *params; /* "key=value;key=value", sorted by key */
    double t_end, dt, e_tol, newton_tol, rtol, atol, atol_ratio;
    /* A choice is its place among the setting's names, which follow the library's enums. */
    int method, preconditioner, node_family, nodes, k_max, stop, conditions, node_solver, exchange,
        start, mode, varies_nodes, inexact, batch, reuse_jacobian, linear_solver, control,
        suppress_z, max_steps, ranks, clock, samples, timed_nodes;
    /* From a file, once that has been read: a preconditioner's matrices, or a Butcher table's A, b
     * and c. */
    const double *q_delta;
    int q_delta_count, file_number;
} settings;

typedef enum { TYPE_TEXT, TYPE_CHOICE, TYPE_WHOLE, TYPE_REAL } setting_type;

typedef struct {
    const char *key, *plural;
    setting_type type;
    size_t offset;
    const char *const *names;
    double least, most;
    const char *help;
} setting;

extern const setting setting_table[SETTING_COUNT];
/* Those that `solve` takes as flags of the same name. */
#define SOLVE_FLAGS (ONLY(SET_RANKS) - 1 - ONLY(SET_PARAMS))

settings default_settings(void);
/* SETTING_COUNT if there is none. */
setting_id find_setting(const char *key);

static inline bool is_given(const settings *s, setting_id id) {
    return s->given & ONLY(id);
}

/* A method is one of these three. A peer is a solver from outside our library. */
bool is_sdc(const settings *s);
bool is_runge_kutta(const settings *s);
bool is_peer(const settings *s);
/* Those that mean nothing to the method, such as the preconditioner to IDA. */
setting_set settings_passed_over(const settings *s);
/* A Runge-Kutta method loses such settings, and has its stages for nodes. Other methods stay as
 * they are, since the names of stored cases depend on that. */
settings without_idle_settings(const settings *s);
bool same_method(const settings *a, const settings *b);
/* A Runge-Kutta method counts as its own preconditioner, here and in settings_key. */
bool same_preconditioner(const settings *a, const settings *b);

static inline bool same_scheme(const settings *a, const settings *b) {
    return same_method(a, b) && same_preconditioner(a, b) && a->node_family == b->node_family;
}

/* Each returns NULL, or what is wrong with the text. */
const char *set_setting(settings *s, setting_id id, const char *text);
const char *set_parameter(settings *s, const char *key, const char *value);

const char *setting_text(const settings *s, setting_id id);
double setting_number(const settings *s, setting_id id);
/* NULL if it is not set. */
const char *parameter_value(const settings *s, const char *key);
/* `key` may be NULL. */
settings without_parameter(const settings *s, const char *key);
/* Whether a problem or a method is a shared object or a Python file, and not built in. */
bool is_code_file(const char *name);
bool is_python_file(const char *name);
bool is_scheme_file(const char *preconditioner);
bool is_table_file(const char *method);
/* The path of the preconditioner or Butcher table, or NULL if neither is from a file. */
const char *scheme_file_path(const settings *s);

/* Equal for equal settings among `which`. A setting that was not given differs from one that was.
 */
const char *settings_key(const settings *s, setting_set which);
/* For people: "linear/sdc-c/LU/M5/dt=0.05", with `separator` in place of the slashes. */
const char *settings_label(const settings *s, setting_set which, const char *separator);
const char *method_name(const settings *s);
/* For figures: a file goes without its suffix, and a node family that was given follows. */
const char *preconditioner_name(const settings *s);
/* "SDC-C-LU", "SDC-C-LU, Gauss" or "IDA". */
const char *scheme_name(const settings *s);

#endif
