#include "linear/supernodal.h"

#ifdef SDC_HAVE_SUPERLU

#include "linear/lapack.h"

#include <limits.h>
#include <slu_ddefs.h>
#include <slu_zdefs.h>

/* A diagonal pivot keeps the fill low, and is taken if it is this part of its column's largest. */
static const double good_enough = 1e-3;

struct sdc_supernodal {
    const sdc_shape *shape;
    sdc_memory *memory;
    bool is_complex, has_factors;
    int_t *column_start, *rows;
    int *place_of_column, *place_of_row, *tree;
    SuperMatrix lower, upper;
    double *work;                /* two vectors */
    flops_t operations[NPHASES]; /* SuperLU counts into these. */
};

static void drop_factors(void *object) {
    sdc_supernodal *lu = object;
    if (lu->has_factors) {
        Destroy_SuperNode_Matrix(&lu->lower);
        Destroy_CompCol_Matrix(&lu->upper);
    }
    lu->has_factors = false;
}

sdc_supernodal *sdc_new_supernodal(const sdc_shape *shape, bool is_complex, sdc_memory *memory) {
    /* SuperLU begins with room for 30 times the matrix's entries, and pivoting adds to the fill. */
    if (30 * (double)sdc_shape_values(shape) + 2 * shape->factor_entries > INT_MAX)
        return NULL;
    sdc_supernodal *lu = sdc_allocate(memory, 1, sizeof *lu);
    if (!lu)
        return NULL;
    size_t n = shape->n;
    *lu = (sdc_supernodal){shape,
                           memory,
                           is_complex,
                           .column_start = sdc_reserve(memory, n + 1, sizeof(int_t)),
                           .rows = sdc_reserve(memory, sdc_shape_values(shape), sizeof(int_t)),
                           .place_of_column = sdc_reserve(memory, n, sizeof(int)),
                           .place_of_row = sdc_reserve(memory, n, sizeof(int)),
                           .tree = sdc_reserve(memory, n, sizeof(int)),
                           .work = sdc_reserve(memory, 2 * n, sizeof(double))};
    sdc_call_before_freeing(memory, drop_factors, lu);
    return lu;
}

/* A matrix of the constraints alone has many zeros, which would fill as other entries do. The
 * diagonal stays, because SuperLU needs a candidate for every pivot. */
static int_t drop_zeros(sdc_supernodal *lu, double *values) {
    const sdc_shape *shape = lu->shape;
    size_t width = lu->is_complex ? 2 : 1, kept = 0;
    for (size_t column = 0; column < shape->n; column++) {
        lu->column_start[column] = (int_t)kept;
        for (size_t at = shape->column_start[column]; at < shape->column_start[column + 1]; at++) {
            const double *entry = values + width * at;
            if (entry[0] == 0 && entry[width - 1] == 0 && shape->rows[at] != column)
                continue;
            memmove(values + width * kept, entry, width * sizeof *entry);
            lu->rows[kept++] = (int_t)shape->rows[at];
        }
    }
    return lu->column_start[shape->n] = (int_t)kept;
}

static SuperMatrix matrix_in(const sdc_supernodal *lu, Stype_t storage, int columns, void *store) {
    return (SuperMatrix){
        storage, lu->is_complex ? SLU_Z : SLU_D, SLU_GE, (int)lu->shape->n, columns, store};
}

bool sdc_supernodal_factor(sdc_supernodal *lu, double *values) {
    int n = (int)lu->shape->n;
    NCformat columns = {drop_zeros(lu, values), values, lu->rows, lu->column_start};
    SuperMatrix matrix = matrix_in(lu, SLU_NC, n, &columns), ordered;
    superlu_options_t options;
    set_default_options(&options);
    options.ColPerm = MY_PERMC;
    options.SymmetricMode = YES;
    options.DiagPivotThresh = good_enough;
    for (int k = 0; k < n; k++)
        lu->place_of_column[lu->shape->by_rows.order[k]] = k;
    drop_factors(lu);
    sp_preorder(&options, &matrix, lu->place_of_column, lu->tree, &ordered);

    SuperLUStat_t statistics;
    GlobalLU_t room;
    int_t info = 0;
    int threads = sdc_use_one_blas_thread();
    StatInit(&statistics);
    (lu->is_complex ? zgstrf : dgstrf)(&options, &ordered, sp_ienv(2), sp_ienv(1), lu->tree, NULL,
                                       0, lu->place_of_column, lu->place_of_row, &lu->lower,
                                       &lu->upper, &room, &statistics, &info);
    StatFree(&statistics);
    sdc_restore_blas_threads(threads);
    Destroy_CompCol_Permuted(&ordered);
    lu->has_factors = info <= n; /* A larger number tells of the bytes that were lacking. */
    lu->memory->failed |= !lu->has_factors;
    return info == 0;
}

/* A supernode is a dense block of neighbouring columns. Its top square holds both triangles. */
typedef struct {
    int first, width, height;
    const int_t *rows;
    const double *values;
} supernode;

static supernode supernode_of(const SCformat *lower, int k) {
    int first = lower->sup_to_col[k];
    return (supernode){first, lower->sup_to_col[k + 1] - first,
                       (int)(lower->rowind_colptr[first + 1] - lower->rowind_colptr[first]),
                       lower->rowind + lower->rowind_colptr[first],
                       (const double *)lower->nzval + lower->nzval_colptr[first]};
}

static void substitute_forward(supernode node, double *restrict x, double *restrict packed) {
    for (int i = 0; i < node.height; i++)
        packed[i] = x[node.rows[i]];
    const double *column = node.values;
    for (int j = 0; j < node.width; j++, column += node.height) {
        double known = packed[j];
        for (int i = j + 1; i < node.height; i++)
            packed[i] -= known * column[i];
    }
    for (int i = 0; i < node.height; i++)
        x[node.rows[i]] = packed[i];
}

/* Each column is read from its end, so that memory is read in one direction throughout. */
static void substitute_backward(supernode node, const NCformat *upper, double *restrict x) {
    const double *above = upper->nzval;
    for (int j = node.width; j-- > 0;) {
        const double *column = node.values + (size_t)j * (size_t)node.height;
        double known = x[node.first + j] /= column[j];
        for (int i = 0; i < j; i++)
            x[node.first + i] -= known * column[i];
        for (int_t at = upper->colptr[node.first + j + 1]; at-- > upper->colptr[node.first + j];)
            x[upper->rowind[at]] -= known * above[at];
    }
}

/* SuperLU's own routine is made for many right sides, and takes twice as long for one. */
static void solve_real(const sdc_supernodal *lu, double *x) {
    const SCformat *lower = lu->lower.Store;
    size_t n = lu->shape->n;
    for (size_t i = 0; i < n; i++)
        lu->work[lu->place_of_row[i]] = x[i];
    for (int k = 0; k <= lower->nsuper; k++)
        substitute_forward(supernode_of(lower, k), lu->work, lu->work + n);
    for (int k = (int)lower->nsuper; k >= 0; k--)
        substitute_backward(supernode_of(lower, k), lu->upper.Store, lu->work);
    for (size_t i = 0; i < n; i++)
        x[i] = lu->work[lu->place_of_column[i]];
}

void sdc_supernodal_solve(sdc_supernodal *lu, double *x) {
    if (!lu->is_complex) {
        solve_real(lu, x);
        return;
    }
    SuperMatrix right = matrix_in(lu, SLU_DN, 1, &(DNformat){(int)lu->shape->n, x});
    SuperLUStat_t statistics = {.ops = lu->operations};
    int info, threads = sdc_use_one_blas_thread();
    zgstrs(NOTRANS, &lu->lower, &lu->upper, lu->place_of_column, lu->place_of_row, &right,
           &statistics, &info);
    sdc_restore_blas_threads(threads);
}

/* U's diagonal lies in L's supernodes. */
double sdc_supernodal_pivot(const sdc_supernodal *lu, size_t column) {
    const SCformat *lower = lu->lower.Store;
    int place = lu->place_of_column[column];
    int first = lower->sup_to_col[lower->col_to_sup[place]];
    return ((const double *)lower->nzval)[lower->nzval_colptr[place] + place - first];
}

/* Each cycle of a permutation is one swap short of its length. */
static bool is_odd(const int *permutation, size_t n, int *is_seen) {
    bool odd = false;
    memset(is_seen, 0, n * sizeof *is_seen);
    for (size_t i = 0; i < n; i++) {
        odd ^= is_seen[i] != 0;
        for (size_t j = i; !is_seen[j]; j = (size_t)permutation[j])
            is_seen[j] = 1;
    }
    return odd;
}

int sdc_supernodal_orientation(sdc_supernodal *lu) {
    size_t n = lu->shape->n;
    bool is_negative =
        is_odd(lu->place_of_column, n, lu->tree) != is_odd(lu->place_of_row, n, lu->tree);
    for (size_t column = 0; column < n; column++)
        is_negative ^= sdc_supernodal_pivot(lu, column) < 0;
    return is_negative ? -1 : 1;
}

#else

#pragma GCC diagnostic ignored "-Wunused-parameter" /* Only the first of these is ever called. */

sdc_supernodal *sdc_new_supernodal(const sdc_shape *shape, bool is_complex, sdc_memory *memory) {
    return NULL;
}

bool sdc_supernodal_factor(sdc_supernodal *lu, double *values) {
    return false;
}

void sdc_supernodal_solve(sdc_supernodal *lu, double *x) {}

double sdc_supernodal_pivot(const sdc_supernodal *lu, size_t column) {
    return 0;
}

int sdc_supernodal_orientation(sdc_supernodal *lu) {
    return 0;
}

#endif
