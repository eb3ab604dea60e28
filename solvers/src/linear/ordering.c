/* Orders of elimination that make little fill. */
#include "linear/shape.h"

#include <dlfcn.h>
#include <string.h>

typedef int (*amd_function)(int64_t n, const int64_t *start, const int64_t *rows, int64_t *order,
                            double *control, double *info);

/* The places of AMD's statistics: the entries below L's diagonal, and the multiplications. */
enum { AMD_LOWER_ENTRIES = 9, AMD_MULTIPLICATIONS = 12, AMD_STATISTICS = 20 };

static bool call_amd(amd_function amd, sdc_shape *shape) {
    size_t n = shape->n, entries = shape->column_start[n];
    sdc_memory temporary = {0};
    int64_t *start = sdc_reserve(&temporary, 2 * n + 1 + entries, sizeof *start);
    if (!start)
        return false;
    int64_t *found = start + n + 1, *rows = found + n;
    for (size_t i = 0; i <= n; i++)
        start[i] = (int64_t)shape->column_start[i];
    for (size_t k = 0; k < entries; k++)
        rows[k] = (int64_t)shape->rows[k];
    double statistics[AMD_STATISTICS];
    bool is_ordered = amd((int64_t)n, start, rows, found, NULL, statistics) >= 0;
    for (size_t i = 0; is_ordered && i < n; i++)
        shape->by_rows.order[i] = (uint32_t)found[i];
    shape->factor_entries = 2 * statistics[AMD_LOWER_ENTRIES] + (double)n;
    shape->factor_operations = statistics[AMD_MULTIPLICATIONS];
    sdc_free_all(&temporary);
    return is_ordered;
}

/* SuiteSparse is looked for when it is needed, so that nothing has to be linked with it. */
bool sdc_order_by_amd(sdc_shape *shape) {
    static const char *const names[] = {"libamd.so.3", "libamd.so.2", "libamd.so"};
    void *library = NULL;
    for (size_t k = 0; !library && k < sizeof names / sizeof *names; k++)
        library = dlopen(names[k], RTLD_NOW | RTLD_LOCAL);
    if (!library)
        return false;
    amd_function amd;
    *(void **)&amd = dlsym(library, "amd_l_order");
    bool is_ordered = amd && sizeof(size_t) == sizeof(int64_t) && call_amd(amd, shape);
    dlclose(library);
    return is_ordered;
}

/* Appends to `order` all that can be reached from its last entry, breadth first. */
static size_t search_from_last(const sdc_shape *shape, uint32_t *order, size_t count, bool *seen) {
    const sdc_rows *rows = &shape->by_rows;
    seen[order[count - 1]] = true;
    for (size_t next = count - 1; next < count; next++) {
        sdc_span span = sdc_column(shape, order[next]);
        size_t first = rows->start[order[next]], in_row = rows->start[order[next] + 1] - first;
        for (size_t k = 0; k < span.count + in_row; k++) {
            size_t other = k < span.count ? sdc_row(span, k) : rows->column[first + k - span.count];
            if (!seen[other])
                order[count++] = (uint32_t)other;
            seen[other] = true;
        }
    }
    return count;
}

/* Each row fills from its first entry to the diagonal, and each column likewise. */
static void predict_envelope(sdc_shape *shape, uint32_t *place) {
    const sdc_rows *rows = &shape->by_rows;
    for (uint32_t k = 0; k < shape->n; k++)
        place[rows->order[k]] = k;
    shape->factor_entries = shape->factor_operations = 0;
    for (size_t i = 0; i < shape->n; i++) {
        uint32_t first = place[i];
        for (size_t at = rows->start[i]; at < rows->start[i + 1]; at++)
            first = place[rows->column[at]] < first ? place[rows->column[at]] : first;
        double width = place[i] - first;
        shape->factor_entries += 2 * width + 1;
        shape->factor_operations += width * width;
    }
}

/* Reverse Cuthill-McKee, which makes a narrow band. A first search finds a far end to start from.
 */
void sdc_order_into_band(sdc_shape *shape, sdc_memory *memory) {
    size_t n = shape->n, count = 0;
    uint32_t *order = shape->by_rows.order, *place = sdc_reserve(memory, n, sizeof *place);
    bool *seen = sdc_allocate(memory, n, sizeof *seen);
    if (memory->failed)
        return;
    for (size_t i = 0; i < n; i++) {
        if (seen[i])
            continue;
        order[count] = (uint32_t)i;
        size_t end = search_from_last(shape, order, count + 1, seen);
        for (size_t k = count; k < end; k++)
            seen[order[k]] = false;
        order[count] = order[end - 1];
        count = search_from_last(shape, order, count + 1, seen);
    }
    for (size_t k = 0; k < count / 2; k++) {
        uint32_t held = order[k];
        order[k] = order[count - 1 - k];
        order[count - 1 - k] = held;
    }
    predict_envelope(shape, place);
}

static inline void link(bool *links, uint32_t *degree, size_t n, size_t a, size_t b) {
    uint32_t is_new = a != b && !links[a * n + b];
    links[a * n + b] = links[b * n + a] = true;
    degree[a] += is_new;
    degree[b] += is_new;
}

/* For a pattern that is only found as the run goes. AMD would allocate, and take longer than the
 * whole run of a small problem. */
void sdc_order_by_least_degree(size_t n, sdc_rows *rows, bool *links, uint32_t *degree) {
    const uint32_t eliminated = UINT32_MAX;
    uint32_t *neighbours = degree + n;
    memset(links, 0, n * n * sizeof *links);
    memset(degree, 0, n * sizeof *degree);
    for (size_t i = 0; i < n; i++)
        for (size_t at = rows->start[i]; at < rows->start[i + 1]; at++)
            link(links, degree, n, i, rows->column[at]);
    for (size_t k = 0; k < n; k++) {
        size_t least = 0, count = 0;
        for (size_t i = 1; i < n; i++)
            least = degree[i] < degree[least] ? i : least;
        bool rest_is_full = degree[least] + k + 1 == n;
        rows->order[k] = (uint32_t)least;
        degree[least] = eliminated;
        for (size_t i = 0; i < n; i++) {
            neighbours[count] = (uint32_t)i;
            count += links[least * n + i] & (degree[i] != eliminated);
        }
        for (size_t a = 0; a < count; a++) {
            degree[neighbours[a]]--;
            for (size_t b = 0; !rest_is_full && b < a; b++)
                link(links, degree, n, neighbours[a], neighbours[b]);
        }
    }
}
