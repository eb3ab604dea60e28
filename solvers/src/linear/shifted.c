/* Finds the structure of the shifted systems, and keeps it for as long as it serves. */
#include "linear/shifted.h"

#include "base/vector.h"

/* From this size on LAPACK beats the lanes on a full matrix, which then overflows the cache. It is
 * still ahead if this part of the entries is filled, or of the operations needed. */
enum { LARGE = 96 };
static const double full_enough = 0.25;

/* SuperLU beats the lanes once an entry of the factors takes so many multiplications. */
static const double supernodes_pay = 100;

static const sdc_shifted_solver in_lanes;

static bool is_dense(const sdc_shape *shape) {
    return !shape->banded && !shape->sparse;
}

void sdc_shifted_init(sdc_shifted *systems, const sdc_shape *shape, size_t most_systems,
                      double *jacobian, sdc_memory *memory) {
    size_t n = shape->n, values = sdc_shape_values(shape);
    size_t blocks = (most_systems + BLOCK_SYSTEMS - 1) / BLOCK_SYSTEMS;
    /* All that a small or banded matrix can need, so that it never allocates later. */
    size_t capacity = !is_dense(shape) ? 2 * values : n * (n < LARGE ? n : LARGE);
    *systems =
        (sdc_shifted){.solver = &in_lanes,
                      .kernels = SDC_BEST_TABLE(sdc_shifted_kernels),
                      .shape = shape,
                      .memory = memory,
                      .most_systems = most_systems,
                      .blocks = blocks,
                      .jacobian = jacobian,
                      .wanted = sdc_reserve(memory, values, sizeof(bool)),
                      .links = sdc_reserve(memory, is_dense(shape) ? values : 0, sizeof(bool)),
                      .degree = sdc_reserve(memory, 2 * n, sizeof(uint32_t)),
                      .factors = sdc_reserve(memory, capacity * blocks, BLOCK * sizeof(double)),
                      .row = sdc_doubles(memory, n * BLOCK),
                      .capacity = capacity};
    sdc_rows_init(&systems->rows, n, values, memory);
    sdc_lu_init(&systems->lu, shape, capacity, memory);
    if (shape->sparse && sdc_fill_depth(shape) > supernodes_pay)
        sdc_shifted_allocate_singly(systems);
}

void sdc_shifted_forget(sdc_shifted *systems, bool constraints_only) {
    systems->has_rows = systems->has_pivots = systems->is_full = false;
    systems->constraints_only = constraints_only;
    systems->solver = systems->shape->sparse && systems->single && !constraints_only
                          ? &sdc_shifted_singly
                          : &in_lanes;
}

/* 1 or 0. Any bit but the sign carries into that, which vectorises where a comparison does not. */
static size_t is_nonzero(double value) {
    return (size_t)(((sdc_bits_of(value) & INT64_MAX) + INT64_MAX) >> 63);
}

/* A dense matrix may be mostly zeros. Returns whether it has an entry that it never had before. */
static bool has_new_entries(const sdc_shifted *systems, const double *values) {
    const sdc_rows *rows = &systems->rows;
    size_t n = systems->shape->n, news = 0;
    if (!is_dense(systems->shape) || n <= TINY || systems->is_full)
        return false;
    for (size_t k = 0; k < n * n; k++)
        news += is_nonzero(values[k]);
    for (size_t at = 0; at < rows->start[n]; at++)
        news -= is_nonzero(values[rows->source[at]]);
    return news > 0;
}

static size_t mark_entries(sdc_shifted *systems) {
    const sdc_shape *shape = systems->shape;
    bool takes_zeros = !is_dense(shape) || shape->n <= TINY;
    size_t count = 0;
    if (!systems->has_rows)
        memset(systems->wanted, 0, sdc_shape_values(shape) * sizeof(bool));
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        for (size_t k = 0; k < span.count; k++) {
            size_t at = span.offset + k;
            systems->wanted[at] |= takes_zeros | (systems->jacobian[at] != 0) |
                                   (systems->mass && systems->mass[at] != 0);
            if (systems->constraints_only && (shape->unknown[column] < shape->ny ||
                                              shape->unknown[sdc_row(span, k)] < shape->ny)) {
                systems->wanted[at] = false;
                systems->jacobian[at] = 0;
            }
            count += systems->wanted[at];
        }
    }
    return count;
}

static void order_rows(sdc_shifted *systems) {
    const sdc_shape *shape = systems->shape;
    if (is_dense(shape) && shape->n > TINY) {
        sdc_order_by_least_degree(shape->n, &systems->rows, systems->links, systems->degree);
        return;
    }
    for (size_t k = 0; k < shape->n; k++)
        systems->rows.order[k] =
            shape->sparse ? shape->by_rows.order[k] : (uint32_t)shape->unknown[k];
}

static bool may_be_full(const sdc_shifted *systems) {
    return is_dense(systems->shape) && systems->shape->n >= LARGE && !systems->constraints_only;
}

static void set_full(sdc_shifted *systems, bool is_full) {
    systems->is_full = is_full;
    if (is_full)
        systems->solver = &sdc_shifted_singly;
}

void sdc_shifted_take_jacobian(sdc_shifted *systems) {
    const sdc_shape *shape = systems->shape;
    if (systems->has_rows && !systems->constraints_only &&
        !has_new_entries(systems, systems->jacobian) &&
        !(systems->mass && has_new_entries(systems, systems->mass)))
        return;
    size_t entries = mark_entries(systems);
    if (systems->has_rows && entries == systems->rows.start[shape->n])
        return;
    systems->has_rows = true;
    systems->has_pivots = false;
    set_full(systems,
             may_be_full(systems) && (double)entries > full_enough * (double)(shape->n * shape->n));
    if (systems->is_full)
        return;
    sdc_rows_fill(&systems->rows, shape, systems->wanted);
    order_rows(systems);
}

static size_t count_idle_steps(const sdc_shifted *systems) {
    const sdc_lu *lu = &systems->lu;
    size_t k = 0;
    while (systems->constraints_only && k < lu->n && lu->order[k] < lu->ny)
        k++;
    return k;
}

/* Of tiny factors that have all their entries. */
static bool make_square(sdc_lu *lu) {
    size_t n = lu->n;
    if (n < 2 || n > TINY || lu->start[n] != n * n)
        return false;
    for (size_t at = 0; at < n * n; at++)
        lu->column[at] = lu->column[lu->pivot[at % n]];
    return true;
}

/* A real shift of the same size stands in for all. */
static sdc_fault choose_pivots(sdc_shifted *systems, const double *shifts) {
    double shift = copysign(hypot(shifts[0], shifts[BLOCK_SYSTEMS]), shifts[0]);
    sdc_lu_input input = {&systems->rows, systems->jacobian, -1,
                          shift,          systems->weight,   systems->mass};
    if (!sdc_lu_factor(&systems->lu, &input))
        return systems->memory->failed ? FAULT_NO_MEMORY : FAULT_SINGULAR;
    double n = (double)systems->shape->n;
    size_t entries = systems->lu.start[systems->shape->n];
    systems->has_pivots = true;
    systems->idle_steps = count_idle_steps(systems);
    systems->is_square = make_square(&systems->lu);
    set_full(systems,
             may_be_full(systems) && (double)systems->lu.operations > full_enough * n * n * n / 3);
    if (entries <= systems->capacity || systems->is_full)
        return FAULT_NONE;
    double *factors =
        sdc_reserve(systems->memory, 2 * entries * systems->blocks, BLOCK * sizeof(double));
    if (!factors)
        return FAULT_NO_MEMORY;
    systems->factors = factors;
    systems->capacity = 2 * entries;
    return FAULT_NONE;
}

static bool factor_blocks(const sdc_shifted *systems, const double *shifts) {
    bool pivots_hold = true;
    for (size_t block = 0; block < sdc_blocks_in_use(systems); block++)
        pivots_hold &= systems->kernels->factor(
            systems, shifts + block * BLOCK, systems->factors + block * BLOCK * systems->capacity);
    return pivots_hold;
}

/* Pivots that have just been chosen are used whatever their size. If they are poor after all, the
 * sweeps will fail, and a shorter step has larger shifts. */
static sdc_fault factor_in_lanes(sdc_shifted *systems, const double *shifts) {
    if (systems->has_pivots && factor_blocks(systems, shifts))
        return FAULT_NONE;
    systems->has_pivots = false;
    sdc_fault fault = choose_pivots(systems, shifts);
    if (fault || systems->is_full)
        return fault ? fault : systems->solver->factor(systems, shifts);
    factor_blocks(systems, shifts);
    return FAULT_NONE;
}

static sdc_fault solve_in_lanes(const sdc_shifted *systems, const double *b, double *x) {
    systems->kernels->solve(systems, systems->factors, b, x);
    if (sdc_blocks_in_use(systems) == MAX_BLOCKS)
        systems->kernels->solve(systems, systems->factors + BLOCK * systems->capacity, b + BLOCK,
                                x + BLOCK);
    return FAULT_NONE;
}

static const sdc_shifted_solver in_lanes = {factor_in_lanes, solve_in_lanes,
                                            .is_collective = false};

sdc_fault sdc_shifted_factor(sdc_shifted *systems, const double *shifts, size_t count) {
    systems->systems = count;
    return systems->solver->factor(systems, shifts);
}
