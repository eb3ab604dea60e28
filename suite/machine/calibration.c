/* Compiled with fixed flags, so that a worse build does not slow its own yardstick. Changing the
 * work makes old baselines' calibrations incomparable. */
#include "machine/calibration.h"

#include "support/statistics.h"

enum { N = 24, REPEATS = 4, TRIES = 5 };

static volatile double sink = 1;

/* Gaussian elimination: loads, stores, branches and arithmetic in about a solver's proportions. */
static void eliminate(void) {
    double a[N][N], seed = sink;
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            a[i][j] = i == j ? N : seed / (1 + i + 2 * j);
    for (int k = 0; k < N; k++) {
        for (int i = k + 1; i < N; i++) {
            double factor = a[i][k] / a[k][k];
            for (int j = k + 1; j < N; j++)
                a[i][j] -= factor * a[k][j];
        }
    }
    sink = a[N - 1][N - 1] / N;
}

double calibration_seconds(void) {
    double seconds[TRIES];
    for (int try = 0; try < TRIES; try++) {
        double began = now();
        for (int repeat = 0; repeat < REPEATS; repeat++)
            eliminate();
        seconds[try] = now() - began;
    }
    return spread_of(&(number_list){seconds, TRIES, TRIES}).median;
}
