/* The library beside a BLAS that is not set up as the program sets up its own. */
#include "cases.h"

#include "linear/lapack.h"

#include <dlfcn.h>

static bool pretends_wide_integers;

void dgetrf_(const int *m, const int *n, double *a, const int *lda, int *pivots, int *info) {
    ((__typeof__(&dgetrf_))dlsym(RTLD_NEXT, "dgetrf_"))(m, n, a, lda, pivots, info);
    if (pretends_wide_integers)
        info[1] = 0;
}

TEST(a_lapack_with_64_bit_integers_is_named_as_the_cause) {
    sdc_solver *solver;
    sdc_error error;
    pretends_wide_integers = true;
    sdc_status status =
        sdc_solver_create(&instance_of("problem=akzo")->model.problem, NULL, &solver, &error);
    pretends_wide_integers = false;
    assert_int_equal(status, SDC_INVALID);
    assert_contains(error.message, "64-bit integers");
}

TEST(the_bits_of_parallel_schemes_do_not_depend_on_the_blas_threads) {
    static const char *const schemes[] = {"MIN-SR-S", "FULL"};
    void (*set_threads)(int) = (void (*)(int))dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    int (*get_threads)(void) = (int (*)(void))dlsym(RTLD_DEFAULT, "openblas_get_num_threads");
    if (!set_threads || !get_threads) {
        skip();
        return;
    }
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const char *which =
            textf("problem=reaction-diffusion nx=100 dt=0.01 t_end=0.01 k_max=3 nodes=2 "
                  "node_solver=newton preconditioner=%s",
                  schemes[i]);
        set_threads(1);
        trace alone = run(which);
        set_threads(3);
        int threads = get_threads();
        assert_memory_equal(run(which).u, alone.u, instance_of(which)->n * sizeof(double));
        assert_int_equal(get_threads(), threads);
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(a_lapack_with_64_bit_integers_is_named_as_the_cause),
                     T(the_bits_of_parallel_schemes_do_not_depend_on_the_blas_threads));
}
