/* The systems (shift_k E - J) x_k = b_k for several complex shifts, where E is 1 for y and 0 for z,
 * or else is the mass matrix of an implicit problem.
 * They have one pattern and similar entries, so four of them share the lanes of a vector and one
 * choice of pivots. Large factors that are full, or in large part so, go to LAPACK or SuperLU
 * instead, and their systems to different ranks.
 *
 * Vectors have a row for each unknown, and in it a block for every four systems: their real parts
 * and then their imaginary ones. */
#ifndef SDC_SHIFTED_H
#define SDC_SHIFTED_H

#include "base/error.h"
#include "base/isa.h"
#include "linear/sparse_lu.h"

enum { BLOCK_SYSTEMS = 4, BLOCK = 2 * BLOCK_SYSTEMS, MAX_BLOCKS = 2 };
/* Up to this size, looking for zeros costs more than multiplying by them. */
enum { TINY = 4 };

/* Of its real part in a row. */
static inline size_t sdc_place_of_system(size_t system) {
    return system / BLOCK_SYSTEMS * BLOCK + system % BLOCK_SYSTEMS;
}

typedef struct sdc_shifted sdc_shifted;

/* Each works on one block, with the structure of `lu`. */
typedef struct {
    /* False if a pivot has become too small, though the factors are complete. */
    bool (*factor)(const sdc_shifted *systems, const double *shifts, double *factors);
    void (*solve)(const sdc_shifted *systems, const double *factors, const double *b, double *x);
} sdc_shifted_kernels;

SDC_DECLARE_TABLES(sdc_shifted_kernels, sdc_shifted_kernels);

/* A way to factor and solve the systems. */
typedef struct {
    sdc_fault (*factor)(sdc_shifted *systems, const double *shifts);
    sdc_fault (*solve)(const sdc_shifted *systems, const double *b, double *x);
    bool is_collective;
} sdc_shifted_solver;

extern const sdc_shifted_solver sdc_shifted_singly;

struct sdc_shifted {
    const sdc_shifted_solver *solver;
    const sdc_shifted_kernels *kernels;
    const sdc_shape *shape;
    sdc_memory *memory;
    sdc_exchange *exchange;
    const double *weight; /* of the unknowns, by which pivots are compared; NULL: all 1 */
    size_t most_systems, blocks;
    double *jacobian;
    const double *mass; /* stored as the Jacobian is, or NULL */

    bool constraints_only; /* all of J but dg/dz counts as 0 */
    size_t idle_steps;     /* the LU's first, which are then for y alone and left out of solves */
    bool *wanted;          /* for each of J's values */
    bool *links;           /* for ordering */
    uint32_t *degree;
    sdc_rows rows;
    bool has_rows, has_pivots, is_full;
    sdc_lu lu;      /* of which only the structure is used */
    bool is_square; /* each of its rows has every column, in the order of the pivots */

    size_t systems;
    double *factors, *row;
    size_t capacity; /* entries in each block of factors */
    struct sdc_single_factors *single;
};

void sdc_shifted_init(sdc_shifted *systems, const sdc_shape *shape, size_t most_systems,
                      double *jacobian, sdc_memory *memory);
/* Drops what earlier matrices have left, so that results do not depend on them. */
void sdc_shifted_forget(sdc_shifted *systems, bool constraints_only);
/* After `jacobian` has been filled. */
void sdc_shifted_take_jacobian(sdc_shifted *systems);
/* `shifts` is laid out as a row. Collective if the solver is. */
sdc_fault sdc_shifted_factor(sdc_shifted *systems, const double *shifts, size_t count);

/* In multiplications of a vector. */
static inline double sdc_shifted_solve_cost(const sdc_shifted *systems) {
    return systems->solver == &sdc_shifted_singly ? systems->shape->factor_entries
                                                  : (double)systems->lu.start[systems->shape->n];
}

/* The BLAS makes four times as many of them in the same time. */
static inline double sdc_shifted_factor_cost(const sdc_shifted *systems) {
    return systems->solver == &sdc_shifted_singly
               ? systems->shape->factor_operations / 4
               : (double)systems->lu.operations + 2 * sdc_shifted_solve_cost(systems);
}

/* False if memory is short, or if the matrix is sparse and SuperLU cannot take it. */
bool sdc_shifted_allocate_singly(sdc_shifted *systems);

static inline size_t sdc_blocks_in_use(const sdc_shifted *systems) {
    return (systems->systems + BLOCK_SYSTEMS - 1) / BLOCK_SYSTEMS;
}

#endif
