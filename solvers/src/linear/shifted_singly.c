/* The shifted systems one by one: by LAPACK if the matrix is full, and otherwise by SuperLU. Each
 * system belongs to a rank. */
#include "linear/shifted.h"

#include "base/vector.h"
#include "linear/lapack.h"
#include "linear/supernodal.h"

enum { MOST_SYSTEMS = MAX_BLOCKS * BLOCK_SYSTEMS };

typedef struct sdc_single_factors {
    double *matrices[MOST_SYSTEMS]; /* Sparse systems share the first. */
    int *pivots;
    sdc_supernodal *sparse[MOST_SYSTEMS];
    double *solutions; /* a complex vector for each system */
} sdc_single_factors;

/* The systems in use are spread evenly. */
static size_t first_system(const sdc_shifted *systems, int rank) {
    size_t ranks = systems->exchange ? (size_t)systems->exchange->ranks : 1;
    return (systems->systems * (size_t)rank + ranks - 1) / ranks;
}

static int own_rank(const sdc_shifted *systems) {
    return systems->exchange ? systems->exchange->rank : 0;
}

bool sdc_shifted_allocate_singly(sdc_shifted *systems) {
    const sdc_shape *shape = systems->shape;
    sdc_memory *memory = systems->memory;
    sdc_single_factors *single = sdc_allocate(memory, 1, sizeof *single);
    for (size_t k = 0; single && k < systems->most_systems; k++) {
        if (shape->sparse && !(single->sparse[k] = sdc_new_supernodal(shape, true, memory)))
            return false;
        if (k == 0 || !shape->sparse)
            single->matrices[k] = sdc_reserve(memory, 2 * sdc_shape_values(shape), sizeof(double));
    }
    if (!single)
        return false;
    single->pivots = sdc_reserve(memory, shape->n * systems->most_systems, sizeof(int));
    single->solutions = sdc_doubles(memory, 2 * shape->n * systems->most_systems);
    systems->single = memory->failed ? NULL : single;
    return !memory->failed;
}

static double unit_of(const sdc_shifted *systems, size_t j) {
    return systems->weight ? 1 / systems->weight[j] : 1;
}

/* The entry (i, j) of E, which has the place `at` among the values. */
static double mass_at(const sdc_shifted *systems, size_t i, size_t j, size_t at) {
    return systems->mass ? systems->mass[at] : i == j && i < systems->shape->ny;
}

/* The transpose is factored, so that pivots are chosen among columns, whose units are known. Those
 * are left in systems->row. */
static bool factor_full(sdc_shifted *systems, size_t k, const double *shift) {
    size_t n = systems->shape->n;
    double *unit = systems->row, *matrix = systems->single->matrices[k];
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            double mass = mass_at(systems, i, j, j * n + i) * unit[j];
            matrix[2 * (i * n + j)] = -systems->jacobian[j * n + i] * unit[j];
            matrix[2 * (i * n + j)] += shift[0] * mass;
            matrix[2 * (i * n + j) + 1] = shift[BLOCK_SYSTEMS] * mass;
        }
    }
    int size = (int)n, info = 0;
    zgetrf_(&size, &size, matrix, &size, systems->single->pivots + k * n, &info);
    return info == 0;
}

/* SuperLU chooses pivots among rows, so each is divided by its size in units of the unknowns. */
static void find_row_scales(const sdc_shifted *systems, const double *shift, double *scale) {
    const sdc_rows *rows = &systems->shape->by_rows;
    double modulus = hypot(shift[0], shift[BLOCK_SYSTEMS]);
    for (size_t i = 0; i < systems->shape->n; i++) {
        double size = 0;
        for (size_t at = rows->start[i]; at < rows->start[i + 1]; at++)
            size += modulus * fabs(mass_at(systems, i, rows->column[at], rows->source[at])) *
                    unit_of(systems, rows->column[at]);
        for (size_t at = rows->start[i]; at < rows->start[i + 1]; at++)
            size += fabs(systems->jacobian[rows->source[at]]) * unit_of(systems, rows->column[at]);
        scale[i] = size > 0 ? 1 / size : 1;
    }
}

static bool factor_sparse(sdc_shifted *systems, size_t k, const double *shift) {
    const sdc_shape *shape = systems->shape;
    const double *scale = systems->row;
    double *matrix = systems->single->matrices[0];
    for (size_t j = 0; j < shape->n; j++) {
        for (size_t at = shape->column_start[j]; at < shape->column_start[j + 1]; at++) {
            size_t i = shape->rows[at];
            double mass = mass_at(systems, i, j, at);
            matrix[2 * at] = (mass * shift[0] - systems->jacobian[at]) * scale[i];
            matrix[2 * at + 1] = mass * shift[BLOCK_SYSTEMS] * scale[i];
        }
    }
    return sdc_supernodal_factor(systems->single->sparse[k], matrix);
}

static sdc_fault factor(sdc_shifted *systems, const double *shifts) {
    if (!systems->single && !sdc_shifted_allocate_singly(systems))
        return FAULT_NO_MEMORY;
    bool is_sparse = systems->shape->sparse, is_regular = true;
    if (is_sparse)
        find_row_scales(systems, shifts, systems->row);
    for (size_t j = 0; !is_sparse && j < systems->shape->n; j++)
        systems->row[j] = unit_of(systems, j);
    size_t end = first_system(systems, own_rank(systems) + 1);
    int threads = sdc_use_one_blas_thread();
    for (size_t k = first_system(systems, own_rank(systems)); k < end && is_regular; k++)
        is_regular =
            (is_sparse ? factor_sparse : factor_full)(systems, k, shifts + sdc_place_of_system(k));
    sdc_restore_blas_threads(threads);
    return is_regular ? FAULT_NONE : systems->memory->failed ? FAULT_NO_MEMORY : FAULT_SINGULAR;
}

static void scale(double *complex_vector, const double *factors, size_t n) {
    for (size_t i = 0; i < 2 * n; i++)
        complex_vector[i] *= factors[i / 2];
}

static void solve_one(const sdc_shifted *systems, size_t k, double *x) {
    const sdc_single_factors *single = systems->single;
    size_t n = systems->shape->n;
    if (systems->shape->sparse) {
        scale(x, systems->row, n);
        sdc_supernodal_solve(single->sparse[k], x);
        return;
    }
    int size = (int)n, one = 1, info = 0, threads = sdc_use_one_blas_thread();
    zgetrs_("T", &size, &one, single->matrices[k], &size, single->pivots + k * n, x, &size, &info,
            1);
    sdc_restore_blas_threads(threads);
    scale(x, systems->row, n);
}

static sdc_fault gather(const sdc_shifted *systems) {
    sdc_exchange *exchange = systems->exchange;
    size_t bounds[SDC_MAX_NODES + 1];
    for (int rank = 0; rank <= exchange->ranks; rank++)
        bounds[rank] = first_system(systems, rank) * 2 * systems->shape->n;
    return exchange->gather(exchange, systems->single->solutions, bounds) == 0 ? FAULT_NONE
                                                                               : FAULT_EXCHANGE;
}

static sdc_fault solve(const sdc_shifted *systems, const double *b, double *x) {
    double *solutions = systems->single->solutions;
    size_t n = systems->shape->n, stride = systems->blocks * BLOCK;
    size_t end = first_system(systems, own_rank(systems) + 1);
    for (size_t k = first_system(systems, own_rank(systems)); k < end; k++) {
        for (size_t i = 0; i < 2 * n; i++)
            solutions[2 * n * k + i] =
                b[i / 2 * stride + sdc_place_of_system(k) + i % 2 * BLOCK_SYSTEMS];
        solve_one(systems, k, solutions + 2 * n * k);
    }
    if (systems->exchange && gather(systems))
        return FAULT_EXCHANGE;
    memset(x, 0, n * stride * sizeof *x);
    for (size_t k = 0; k < systems->systems; k++)
        for (size_t i = 0; i < 2 * n; i++)
            x[i / 2 * stride + sdc_place_of_system(k) + i % 2 * BLOCK_SYSTEMS] =
                solutions[2 * n * k + i];
    return FAULT_NONE;
}

const sdc_shifted_solver sdc_shifted_singly = {factor, solve, .is_collective = true};
