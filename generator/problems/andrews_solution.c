/* Andrews' solution at any time. reference-data/andrews-refined.csv has it every millisecond, and
 * collocation polynomials on short steps supply it in between and after. They are made when a time
 * first needs them, and kept while the program runs. */
#include "problems/mechanism.h"
#include "sdc.h"

#include <string.h>

/* Rows of t and all unknowns, which the build makes from that file. */
static const real stored[][1 + UNKNOWNS] = {
#include "andrews_stored.inc"
};

enum { LAST_STORED = sizeof stored / sizeof *stored - 1 };
/* These leave only round-off, as the test `reference-generator` shows. */
enum { NODES = 12, SWEEPS = 16, PIECES_BETWEEN_ROWS = 8, MAX_PIECES = 512 };
static const real spacing = R(0.001);
#define STEP_SIZE (spacing / PIECES_BETWEEN_ROWS)

typedef struct {
    real u[NODES + 1][UNKNOWNS]; /* at the start and at the nodes */
} piece;

static const generator_case fine_steps = {
    .problem = {.name = "andrews"}, .preconditioner = "PICARD", .nodes = NODES};

static struct {
    workspace memory;
    problem problem;
    scheme scheme;
    real points[NODES + 1];
    const piece *pieces[MAX_PIECES]; /* which reach beyond ANDREWS_HORIZON */
} kept;

static const piece *piece_number(size_t number) {
    if (kept.pieces[number])
        return kept.pieces[number];
    size_t row = number / PIECES_BETWEEN_ROWS;
    bool starts_at_row = number % PIECES_BETWEEN_ROWS == 0 && row <= LAST_STORED;
    const real *start = starts_at_row ? stored[row] + 1 : piece_number(number - 1)->u[NODES];
    piece *made = TAKE(&kept.memory, piece, 1);
    bool ok = true;
    memcpy(made->u[0], start, sizeof made->u[0]);
    begin_step(&kept.scheme, (real)number * STEP_SIZE, STEP_SIZE, start);
    for (int k = 1; ok && k <= SWEEPS; k++)
        ok = sweep(&kept.scheme, k);
    for (size_t m = 0; m < NODES; m++)
        for (size_t i = 0; i < UNKNOWNS; i++)
            made->u[m + 1][i] = ok ? kept.scheme.u[m][i] : NAN;
    return kept.pieces[number] = made;
}

static void interpolate(real t, real *u) {
    if (!kept.problem.of) {
        set_up_problem(&kept.problem, &fine_steps, &kept.memory);
        set_up_scheme(&kept.scheme, &kept.problem, &kept.memory);
        memcpy(kept.points + 1, kept.scheme.c, NODES * sizeof(real));
    }
    size_t number = (size_t)(t / STEP_SIZE);
    const piece *at = piece_number(number);
    memset(u, 0, UNKNOWNS * sizeof *u);
    for (int j = 0; j <= NODES; j++) {
        real weight = lagrange(kept.points, NODES + 1, j, t / STEP_SIZE - (real)number);
        for (size_t i = 0; i < UNKNOWNS; i++)
            u[i] += weight * at->u[j][i];
    }
}

/* A time that was meant to be a stored one is off by the round-off of a double. */
void andrews_solution(long double t, long double *u) {
    size_t row = (size_t)(t / spacing + R(0.5));
    if (row <= LAST_STORED && fabs(t - stored[row][0]) <= 2 * DBL_EPSILON * t)
        memcpy(u, stored[row] + 1, UNKNOWNS * sizeof *u);
    else
        interpolate(t, u);
}
