#include "linear/lapack.h"

/* NULL with any other BLAS. */
__attribute__((weak)) int openblas_get_num_threads(void);
__attribute__((weak)) void openblas_set_num_threads(int threads);

/* Factors an empty matrix, with arguments that are valid at either width, and looks at how much of
 * `info` was cleared. */
bool sdc_lapack_has_wide_integers(void) {
    _Alignas(8) int zero[] = {0, 0}, positive[] = {1, 1}, pivots[2], info[] = {-1, -1};
    double entry = 1;
    dgetrf_(zero, zero, &entry, positive, pivots, info);
    return info[1] == 0;
}

int sdc_use_one_blas_thread(void) {
    int threads =
        openblas_get_num_threads && openblas_set_num_threads ? openblas_get_num_threads() : 1;
    if (threads > 1)
        openblas_set_num_threads(1);
    return threads;
}

void sdc_restore_blas_threads(int threads) {
    if (threads > 1)
        openblas_set_num_threads(threads);
}
