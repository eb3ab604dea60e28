/* Where root functions reach zero on a step's polynomial. Places in the step are x from 0 to 1. */
#ifndef SDC_ROOTS_H
#define SDC_ROOTS_H

#include "sweeps/step.h"

typedef struct {
    int wanted;         /* direction, or 0 for either */
    int side;           /* its sign so far; 0 while it has not left zero */
    int crossed;        /* its direction in the event that is pending, or 0 */
    double dead_band;   /* after an event, values up to this are still that zero */
    double last_change; /* across the last bracket: its round-off, if it is continuous */
    double excursion;   /* its largest size since it last caused a restart */
    double peak;        /* and in the whole run */
    sdc_time restarted_at;
    bool has_restarted;
    int restart_direction;
    bool is_leaving_switch; /* it is still at a zero where only the equations have changed */
    double overshoot;       /* in time: far more than the event was put past the zero */
    double last_excursion;
    int shrinking; /* excursions in a row that were smaller than the one before */
} sdc_root;

typedef struct {
    sdc_step *step;
    size_t count;
    sdc_root *root;
    double x;         /* the step has been searched up to here */
    bool pending;     /* an event at x waits to be handled */
    double *left;     /* the roots' values at x */
    double *stack;    /* theirs further on, a row for each level of bisection */
    double *u;        /* (y, z, slope) where they were last evaluated */
    double *at_event; /* (y, z) as the handler has left it */
    int samples_left;
    bool depend_on_z;
    double *spare;      /* values of the roots */
    size_t turned_back; /* 1 + the first root that has done so at a zero which only changed the
                           equations, or 0 */
    double origin;      /* of the run, or of the one that it continues */
    /* How well the step showed the root functions' shape */
    size_t rough_stretches;
    bool is_curved;
} sdc_events;

void sdc_events_init(sdc_events *e, sdc_step *step);
/* Takes the roots' signs from the state, without an event. */
sdc_fault sdc_events_take_sides(sdc_events *e);
/* The polynomial of a step over a jump is not searched between its nodes. */
void sdc_events_begin_step(sdc_events *events, bool has_jump);
/* Moves x on to the next event, with its state in u, or else to 1. */
sdc_fault sdc_find_event(sdc_events *e);
double sdc_least_step_for_roots(const sdc_step *step);
double sdc_longest_step_for_roots(const sdc_events *e);

#endif
