/* The generator of the references: a second, plain implementation of SDC and Runge-Kutta methods
 * with fixed steps. It shares no code with the library or the problems, and reads no files. */
#ifndef GENERATOR_H
#define GENERATOR_H

#include <stdbool.h>
#include <stddef.h>

enum { GENERATOR_MAX_NODES = 32 };

typedef struct {
    const char
        *name; /* linear, synthetic, heat-modes, prothero-robinson, andrews or reaction-diffusion */
    size_t size;       /* the copies, modes or grid points of those that have any */
    double stiffness;  /* of prothero-robinson */
    bool stores_modes; /* reaction-diffusion keeps its iterates as Fourier modes */
    bool published;    /* Andrews' error at t = 0.03 is against the Test Set's angles */
} generator_problem;

typedef enum { SDC_C, SI_SDC, SDC_E, FI_SDC, RUNGE_KUTTA } generator_method;
typedef enum { RADAU, LOBATTO, GAUSS } generator_family;
/* A step's first slopes: f(t_m, u_n), 0, f(t_n, u_n), or those of implicit Euler steps. */
typedef enum { FROM_SLOPE, FROM_ZERO, FROM_COPY, FROM_EULER } generator_start;
typedef enum { ON_INCREMENT, ON_ERROR, ON_RESIDUAL } generator_stop;

typedef struct {
    generator_problem problem;
    generator_method method;
    generator_family family;
    generator_start start;
    /* A built-in name. FULL stands for the collocation solution, and has no sweep counts. */
    const char *preconditioner;
    const double *min_sr_s; /* its diagonal, for MIN-SR-S and MIN-SR-FLEX */
    /* In place of the name: Q_delta by rows for each sweep, or a Butcher table's A, b and c. */
    const double *matrices;
    int matrix_count, nodes, k_max;
    double dt, t_end, e_tol;
    generator_stop stop;
    double authors_tolerance; /* if positive, Andrews' nodes are solved by the authors' rule */
    bool measures_amplification;
} generator_case;

/* The value is from extended precision, and the tolerance covers what double precision does to it.
 * Both are NaN where there is nothing to compare. */
typedef struct {
    double value, tolerance;
} expected_value;

typedef struct {
    expected_value *items;
    size_t count;
} expected_values;

typedef struct {
    long least, most; /* both 0 where there is nothing to compare */
} expected_count;

typedef enum { EXPECT_OK, EXPECT_DIVERGED, EXPECT_EITHER } expected_status;

typedef enum {
    QUANTITY_ERROR, /* as the problem defines it */
    QUANTITY_ERROR_Y,
    QUANTITY_ERROR_Z,
    QUANTITY_LTE,  /* the error after the first step */
    QUANTITY_LINF, /* the largest error over all step ends */
    QUANTITY_AMPLIFICATION,
    QUANTITY_COUNT
} generator_quantity;

typedef struct {
    expected_count sweeps;
    expected_values errors; /* after each sweep */
} expected_step;

typedef struct {
    expected_status status;
    long steps;
    expected_count sweeps;
    expected_value quantities[QUANTITY_COUNT];
    expected_step first_step, last_step;
    expected_values final_state;
} generated_reference;

/* Whether it has the problem, and its solution from 0 to t. */
bool generator_reaches(const char *problem, double t);
/* NULL, or why the case has no reference. */
const char *generate_reference(const generator_case *c, generated_reference *made);
void free_generated_reference(generated_reference *made);

/* The first `count` unknowns of the problem's solution, with NaN where `published` has no value.
 * False if the generator does not have the problem, or its solution at t. */
bool generator_solution(const generator_problem *problem, double t, double *u, size_t count);

#endif
