/* The shifted systems one by one, by LAPACK. Each belongs to a rank. */
#include "linear/shifted.h"

#include "linear/lapack.h"

#include <string.h>

typedef struct sdc_full_factors {
    double *matrices[MAX_BLOCKS * BLOCK_SYSTEMS];
    int *pivots;
    double *solutions; /* a complex vector for each system */
} sdc_full_factors;

/* The systems in use are spread evenly. */
static size_t first_system(const sdc_shifted *systems, int rank) {
    size_t ranks = systems->exchange ? (size_t)systems->exchange->ranks : 1;
    return (systems->systems * (size_t)rank + ranks - 1) / ranks;
}

static int own_rank(const sdc_shifted *systems) {
    return systems->exchange ? systems->exchange->rank : 0;
}

static bool allocate(sdc_shifted *systems) {
    sdc_memory *memory = systems->memory;
    size_t n = systems->shape->n;
    sdc_full_factors *full = sdc_allocate(memory, 1, sizeof *full);
    if (!full)
        return false;
    for (size_t k = 0; k < systems->most_systems; k++)
        full->matrices[k] = sdc_reserve(memory, 2 * n * n, sizeof(double));
    full->pivots = sdc_reserve(memory, n * systems->most_systems, sizeof(int));
    full->solutions = sdc_doubles(memory, 2 * n * systems->most_systems);
    systems->full = memory->failed ? NULL : full;
    return !memory->failed;
}

/* The transpose is factored, so that pivots are chosen among columns, whose units are known. */
sdc_fault sdc_shifted_factor_full(sdc_shifted *systems, const double *shifts) {
    if (!systems->full && !allocate(systems))
        return FAULT_NO_MEMORY;
    size_t n = systems->shape->n, end = first_system(systems, own_rank(systems) + 1);
    int size = (int)n, info = 0, threads = sdc_use_one_blas_thread();
    double *unit = systems->row;
    for (size_t j = 0; j < n; j++)
        unit[j] = systems->weight ? 1 / systems->weight[j] : 1;
    for (size_t k = first_system(systems, own_rank(systems)); k < end && info == 0; k++) {
        double *matrix = systems->full->matrices[k];
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                matrix[2 * (i * n + j)] = -systems->jacobian[j * n + i] * unit[j];
                matrix[2 * (i * n + j) + 1] = 0;
            }
        }
        for (size_t i = 0; i < systems->shape->ny; i++) {
            matrix[2 * i * (n + 1)] += shifts[sdc_place_of_system(k)] * unit[i];
            matrix[2 * i * (n + 1) + 1] = shifts[sdc_place_of_system(k) + BLOCK_SYSTEMS] * unit[i];
        }
        zgetrf_(&size, &size, matrix, &size, systems->full->pivots + k * n, &info);
    }
    sdc_restore_blas_threads(threads);
    return info == 0 ? FAULT_NONE : FAULT_SINGULAR;
}

static sdc_fault gather(const sdc_shifted *systems) {
    sdc_exchange *exchange = systems->exchange;
    size_t bounds[SDC_MAX_NODES + 1];
    for (int rank = 0; rank <= exchange->ranks; rank++)
        bounds[rank] = first_system(systems, rank) * 2 * systems->shape->n;
    return exchange->gather(exchange, systems->full->solutions, bounds) == 0 ? FAULT_NONE
                                                                             : FAULT_EXCHANGE;
}

sdc_fault sdc_shifted_solve_full(const sdc_shifted *systems, const double *b, double *x) {
    const sdc_full_factors *full = systems->full;
    size_t n = systems->shape->n, stride = systems->blocks * BLOCK;
    size_t end = first_system(systems, own_rank(systems) + 1);
    int size = (int)n, one = 1, info = 0, threads = sdc_use_one_blas_thread();
    for (size_t k = first_system(systems, own_rank(systems)); k < end; k++) {
        double *solution = full->solutions + 2 * n * k;
        for (size_t i = 0; i < 2 * n; i++)
            solution[i] = b[i / 2 * stride + sdc_place_of_system(k) + i % 2 * BLOCK_SYSTEMS];
        zgetrs_("T", &size, &one, full->matrices[k], &size, full->pivots + k * n, solution, &size,
                &info, 1);
    }
    sdc_restore_blas_threads(threads);
    if (systems->exchange && gather(systems))
        return FAULT_EXCHANGE;
    memset(x, 0, n * stride * sizeof *x);
    for (size_t k = 0; k < systems->systems; k++)
        for (size_t i = 0; i < 2 * n; i++)
            x[i / 2 * stride + sdc_place_of_system(k) + i % 2 * BLOCK_SYSTEMS] =
                full->solutions[2 * n * k + i] * systems->row[i / 2];
    return FAULT_NONE;
}
