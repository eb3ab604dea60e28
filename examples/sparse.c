/* A problem with a sparse Jacobian, as a shared object for the sdcdae program:
 *
 *     cc -O2 -shared -fPIC sparse.c $(pkg-config --cflags sdcdae) -lm -o sparse.so
 *     sdcdae solve --problem ./sparse.so --param side=200 --mode fast --rtol 1e-6
 *
 * The heat equation on the unit square, zero at its edges, by five-point differences. The model
 * gives only the pattern, and the library finds the entries from a few evaluations. */
#include <sdcdae/model.h>

#include <math.h>
#include <stdlib.h>

typedef struct {
    size_t side;
    size_t *rows, *columns;
    double *initial;
} plate;

static int f(double t, const double *y, const double *z, double *out, void *user) {
    size_t side = ((const plate *)user)->side, n = side * side;
    double per_area = (double)((side + 1) * (side + 1));
    (void)t, (void)z;
    for (size_t i = 0, x = 0; i < n; i++, x = x + 1 < side ? x + 1 : 0) {
        double across = (x > 0 ? y[i - 1] : 0) + (x + 1 < side ? y[i + 1] : 0);
        double along = (i >= side ? y[i - side] : 0) + (i + side < n ? y[i + side] : 0);
        out[i] = per_area * (across + along - 4 * y[i]);
    }
    return SDC_SUCCESS;
}

/* Three modes of the grid, each of which decays by itself. */
static bool solution(double t, double *u, void *user) {
    size_t side = ((const plate *)user)->side;
    double angle = M_PI / (double)(side + 1);
    for (size_t i = 0; i < side * side; i++) {
        size_t x = i % side + 1, y = i / side + 1;
        u[i] = 0;
        for (int k = 1; k <= 9; k *= 3) {
            double rate = 8 * pow((double)(side + 1) * sin(k * angle / 2), 2);
            u[i] += exp(-rate * t) * sin(k * angle * (double)x) * sin(k * angle * (double)y) / k;
        }
    }
    return true;
}

/* The diagonal is always part of a pattern. */
static size_t list_neighbours(const plate *p) {
    size_t side = p->side, count = 0;
    for (size_t i = 0; i < side * side; i++) {
        const size_t earlier[] = {i % side > 0 ? i - 1 : i, i >= side ? i - side : i};
        for (size_t k = 0; k < 2; k++, count += 2) {
            p->rows[count] = p->columns[count + 1] = i;
            p->columns[count] = p->rows[count + 1] = earlier[k];
        }
    }
    return count;
}

static void destroy(void *user) {
    plate *p = user;
    if (p) {
        free(p->rows);
        free(p->columns);
        free(p->initial);
    }
    free(p);
}

static const char *create(sdc_model *model, const char *const *values) {
    char *end;
    size_t side = strtoul(values[0], &end, 10), n = side * side;
    if (*end || side < 1 || side > 2000)
        return "side must be a whole number from 1 to 2000";
    plate *p = malloc(sizeof *p);
    if (p)
        *p = (plate){side, calloc(4 * n, sizeof(size_t)), calloc(4 * n, sizeof(size_t)),
                     calloc(n, sizeof(double))};
    if (!p || !p->rows || !p->columns || !p->initial) {
        destroy(p);
        return "out of memory";
    }
    solution(0, p->initial, p);
    *model = (sdc_model){.t_end = 0.1,
                         .y0 = p->initial,
                         .solution = solution,
                         .error_at_end = true,
                         .destroy = destroy,
                         .problem = {.ny = n,
                                     .f = f,
                                     .user = p,
                                     .pattern_count = list_neighbours(p),
                                     .pattern_rows = p->rows,
                                     .pattern_columns = p->columns}};
    return NULL;
}

SDC_EXPORT_MODEL("sparse", "the heat equation on a square, with a sparse Jacobian", create,
                 {{"side", "30", "points along each side"}});
