/* Air pollution: 25 mass-action reactions among 20 species. */
#include "test_set.h"

enum { SPECIES = 20, REACTIONS = 25 };

/* Species count from 1, and 0 is none. The loops over this table are unrolled into straight code.
 */
static const struct {
    int from[2], to[3];
    double rate;
} reactions[REACTIONS] = {
    {{1}, {2, 3}, 0.35},       {{2, 4}, {1}, 26.6},      {{5, 2}, {1, 6}, 12300},
    {{7}, {5, 5, 8}, 8.6e-4},  {{7}, {8}, 8.2e-4},       {{7, 6}, {5, 8}, 15000},
    {{9}, {5, 8, 10}, 1.3e-4}, {{9, 6}, {11}, 24000},    {{11, 2}, {1, 10, 12}, 16500},
    {{11, 1}, {13}, 9000},     {{13}, {1, 11}, 0.022},   {{10, 2}, {1, 14}, 12000},
    {{14}, {5, 7}, 1.88},      {{1, 6}, {15}, 16300},    {{3}, {4}, 4.8e6},
    {{4}, {16}, 3.5e-4},       {{4}, {3}, 0.0175},       {{16}, {6, 6}, 1e8},
    {{16}, {3}, 4.44e11},      {{17, 6}, {5, 18}, 1240}, {{19}, {2}, 2.1},
    {{19}, {1, 3}, 5.78},      {{1, 4}, {19}, 0.0474},   {{19, 1}, {20}, 1780},
    {{20}, {1, 19}, 3.12}};

static inline double amount(const double *y, int species) {
    return species ? y[species - 1] : 1;
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    double change[SPECIES + 1] = {0};
#pragma GCC unroll 25
    for (int k = 0; k < REACTIONS; k++) {
        const int *from = reactions[k].from, *to = reactions[k].to;
        double flow = reactions[k].rate * amount(y, from[0]) * amount(y, from[1]);
        change[from[0]] -= flow, change[from[1]] -= flow;
        change[to[0]] += flow, change[to[1]] += flow, change[to[2]] += flow;
    }
#pragma GCC unroll 20
    for (int i = 0; i < SPECIES; i++)
        out[i] = change[i + 1];
    return SDC_SUCCESS;
}

static inline __attribute__((always_inline)) void add(const sdc_matrix *out, int species, int by,
                                                      double value) {
    if (species && by)
        J((size_t)species - 1, (size_t)by - 1) += value;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
#pragma GCC unroll 50
    for (int k = 0; k < 2 * REACTIONS; k++) {
        const int *from = reactions[k / 2].from, *to = reactions[k / 2].to, by = from[k % 2];
        double slope = reactions[k / 2].rate * amount(y, from[1 - k % 2]);
        add(out, from[0], by, -slope), add(out, from[1], by, -slope);
        add(out, to[0], by, slope), add(out, to[1], by, slope), add(out, to[2], by, slope);
    }
    return SDC_SUCCESS;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[SPECIES] = {
        [1] = 0.2, [3] = 0.04, [6] = 0.1, [7] = 0.3, [8] = 0.01, [16] = 0.007};
    *model = (sdc_model){
        .problem = {.ny = SPECIES, .f = f, .jacobian = jacobian, .lower = no_negative_amounts},
        .t_end = 60,
        .y0 = initial};
    return complete_test_problem(model, "pollu");
}

const sdc_model_type pollu_model = {
    SDC_MODEL_VERSION, "pollu", "air pollution, with 20 species", create, {{0}}};
