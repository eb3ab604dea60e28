/* A ball that drops from 1 above a floor. y is its height and speed, and z its kinetic energy. */
#ifndef BALL_H
#define BALL_H

#include "small_problems.h"

enum { MAX_EVENTS = 400 };
static const double GRAVITY = 9.81;

typedef struct {
    size_t count;
    sdc_event events[MAX_EVENTS];
} event_log;

typedef struct {
    double floor, restitution;
    int action;
} ball;

static inline int log_event(const sdc_event *event, void *user) {
    event_log *log = user;
    assert_true(log->count < MAX_EVENTS);
    log->events[log->count++] = *event;
    return 0;
}

FUNCTION(ball_f) {
    out[0] = y[1];
    out[1] = -GRAVITY;
    return SDC_SUCCESS;
}

FUNCTION(ball_g) {
    out[0] = z[0] - y[1] * y[1] / 2;
    return SDC_SUCCESS;
}

FUNCTION(ball_height) {
    out[0] = y[0] - ((const ball *)user)->floor;
    return SDC_SUCCESS;
}

static inline int bounce(const sdc_event *event, void *user) {
    const ball *b = user;
    event->y[1] *= -b->restitution;
    return b->action;
}

static inline sdc_problem ball_problem(ball *b) {
    return (sdc_problem){
        2, 1, ball_f, ball_g, b, .root_count = 1, .roots = ball_height, .at_event = bounce};
}

/* The first is bounce 1. */
static inline double time_of_bounce(const ball *b, size_t number) {
    double e = b->restitution;
    return sqrt(2 / GRAVITY) * (1 + 2 * e * (1 - pow(e, (double)number - 1)) / (1 - e));
}

static inline sdc_options logging(sdc_options options, event_log *log) {
    options.on_event = log_event;
    options.user = log;
    return options;
}

#endif
