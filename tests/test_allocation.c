/* Counts every allocation in the process, LAPACK's and FFTW's too, by standing in for glibc's. */
#include "cases.h"
#include "execution/model/stepper.h"

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*,readability-inconsistent-declaration-parameter-name)
void *__libc_malloc(size_t size), *__libc_calloc(size_t count, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

static volatile long allocations;

#pragma GCC visibility push(default)
void *malloc(size_t size) {
    allocations++;
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    allocations++;
    return __libc_calloc(count, size);
}

void *memalign(size_t alignment, size_t size) {
    allocations++;
    return __libc_memalign(alignment, size);
}
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier,cert-dcl*,readability-inconsistent-declaration-parameter-name)

TEST(stepping_allocates_nothing) {
    static const char *const cases[] = {"problem=linear",
                                        "problem=andrews node_solver=newton",
                                        "problem=andrews nodes=2 preconditioner=IE",
                                        "problem=andrews mode=fast rtol=1e-8",
                                        "problem=reaction-diffusion",
                                        "problem=reaction-diffusion state=fourier",
                                        "problem=transistor rtol=1e-5",
                                        "problem=pollu mode=fast",
                                        "problem=bruss mode=fast rtol=1e-3",
                                        "problem=pendulum mode=fast"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        settings given = settings_of(cases[i]);
        instance *inst = get_instance(&given);
        settings s = resolve(inst, &given, 1);
        sdc_options options = options_of(&s);
        long before_set_up = allocations;
        stepper *integrator = new_stepper(inst, &s, &options);
        long before_stepping = allocations;
        bool ok = run_to_end(integrator, 0, s.t_end, inst->initial);
        assert_int_equal(allocations, before_stepping);
        assert_true(ok && before_stepping > before_set_up);
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(stepping_allocates_nothing));
}
