/* The corpus: standard problems that were not written to test this library. Unknowns count from 0,
 * and every run starts at t = 0. */
#ifndef CORPUS_PROBLEM_H
#define CORPUS_PROBLEM_H

#include <math.h>
#include <sdcdae/model.h>

enum { MOST_LISTED_VALUES = 10 };

typedef struct {
    const char *name;
    sdc_problem equations;
    double t_end;
    /* y and then a consistent z. Larger problems have a function, which gets them zeroed. */
    double start[MOST_LISTED_VALUES];
    void (*fill_start)(double *u);
    /* atol / rtol, the size below which errors count as absolute. 0 stands for 1. */
    double scale;
    /* The regression test goes no further than this, where tighter runs take seconds. */
    double tightest_quick_rtol;
    /* If this is set, it is the program's problem of that name, with its published solution. */
    bool is_built_in;
    bool is_nonstiff; /* This keeps it out of the race, and the solver is not told. */
} corpus_problem;

/* Each list ends in an entry without a name. */
extern const corpus_problem built_in_problems[], stiff_detest[], nonstiff_problems[],
    stiff_problems[], problems_on_a_line[], small_daes[], implicit_problems[];

#define EQUATIONS(name)                                                                            \
    static int name(double t, const double *y, const double *z, double *out, void *user)
#define PARAMETER (*(const double *)user)
#define WITH_PARAMETER(value)                                                                      \
    .user = (double[]) {                                                                           \
        value                                                                                      \
    }
#define BAND(width) .banded = true, .lower_bandwidth = (width), .upper_bandwidth = (width)

#endif
