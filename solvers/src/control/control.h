/* Step size control. It sees a step's values and slopes at the nodes, and nothing of the sweeps
 * that made them. */
#ifndef SDC_CONTROL_H
#define SDC_CONTROL_H

#include "base/clock.h"
#include "base/error.h"

/* Errors are relative to what is allowed, and scale as h^(M + 1). */
typedef struct {
    double y, z;
    double top, lower;       /* y's two highest coefficients */
    double smooth_y;         /* if f is smooth */
    size_t worst;            /* the unknown behind the larger error */
    double y_moved, z_moved; /* in tolerances */
} sdc_estimate;

/* For one M. */
typedef struct {
    /* Weights of the step's start and then its nodes. */
    double defect[SDC_MAX_NODES + 1], lower[SDC_MAX_NODES + 1], z_top[SDC_MAX_NODES + 1];
    double y_allowance, z_allowance;
    double mean_node, drift;
} sdc_error_rule;

typedef struct {
    sdc_error_rule *rules; /* from the least M */
    bool g_magnifies;
    int magnification_age;            /* steps until that is looked into again */
    double *lower_now, *lower_before; /* for each of y: one order down, then both in size */
    double h_before;
    size_t M_before;
    /* The last kink lies before this time, and steps stay wary for so many more. */
    double wary_until;
    int wary_steps, kinks;
    double kink_spacing, pulse_width; /* between the last two, and the least of late */
} sdc_estimator;

enum { PROBE_ROWS = 4 };
/* Chattering is looked for after some rejections, or a hundred steps that hardly move y. Each
 * look in vain doubles that, up to a limit. */
enum { TROUBLE_OF_A_REJECTION = 12, MUCH_TROUBLE = 100, MOST_PATIENCE = 800 };

/* Step sizes here are lengths, without a sign. */
typedef struct {
    sdc_estimator estimator;
    sdc_estimate estimate; /* of the last attempt that got so far */
    double h;              /* the next step to try */
    size_t nodes;          /* and its M */
    double last_h, last_error;
    double recent_h;                  /* the longest of the last dozen or so */
    double speed;                     /* tolerances in a unit of time */
    int orientation, end_orientation; /* of dg/dz at the state and the step's end; 0: not watched */
    bool leapt;                       /* the last step crossed a jump in z */
    /* z's round-off is measured again once steps are far shorter than this, or this many more. */
    double round_off_h, suspicious_shrinking;
    int round_off_steps;
    int trouble, patience; /* since chattering was last looked for */
    int stuck_steps;
    double initial_size;
    double *probes; /* rows of (y, z, slope) */
} sdc_control;

/* adaptive.c */
void sdc_control_init(sdc_solver *s);
void sdc_control_start_run(sdc_solver *s);
/* Makes z consistent, and chooses the first step. */
sdc_fault sdc_control_start_piece(sdc_solver *s);
/* Repeats a step until it is accurate enough, and gives its end. */
sdc_status sdc_adaptive_step(sdc_solver *s, sdc_time *end, sdc_error *error);

/* estimate.c */
void sdc_estimator_init(sdc_solver *s);
const sdc_error_rule *sdc_error_rule_of(const sdc_solver *s);
void sdc_estimator_start(sdc_estimator *estimator, double t);
void sdc_estimator_expect_kinks(sdc_estimator *estimator, double spacing);
sdc_estimate sdc_estimate_error(sdc_solver *s);
void sdc_estimator_become_wary(sdc_solver *s);
void sdc_estimator_reject(sdc_solver *s);
void sdc_estimator_accept(sdc_solver *s);
double sdc_longest_safe_step(const sdc_solver *s);

/* order.c */
size_t sdc_first_nodes(const sdc_solver *s);
void sdc_plan_nodes(sdc_solver *s);
void sdc_plan_nodes_after_failure(sdc_solver *s);

/* first_step.c */
double sdc_first_step(sdc_solver *s);

/* round_off.c: returns whether it matters to any of z. */
bool sdc_measure_round_off(sdc_solver *s);

/* jumps.c */
bool sdc_end_is_on_branch(sdc_solver *s, double instant);
/* Of the attempt's polynomial, between two nodes, in tolerances of z. */
double sdc_distance_from_constraint(sdc_solver *s);
/* Whether f or g change with t itself over a step of h. */
bool sdc_has_inputs(sdc_solver *s, double h);
int sdc_orientation_at_end(sdc_solver *s);
bool sdc_z_passes_a_pole(sdc_solver *s);
/* Each of these returns the first of y whose slope does so, or ny. */
size_t sdc_slope_that_chatters(sdc_solver *s);
size_t sdc_slope_that_outruns_t(sdc_solver *s);

/* diagnosis.c: why a run cannot go on, and what would help. */
sdc_status sdc_check_progress(sdc_solver *s, sdc_error *error);
sdc_status sdc_give_up(sdc_solver *s, sdc_fault fault, sdc_error *error);
sdc_status sdc_start_failed(const sdc_solver *s, const char *where, sdc_fault fault,
                            sdc_error *error);

#endif
