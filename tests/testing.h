#ifndef TESTING_H
#define TESTING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

/* cmocka's fail() would hide the suite's. */
#undef fail
#define fail_test(...)                                                                             \
    do {                                                                                           \
        print_error(__VA_ARGS__);                                                                  \
        print_error("\n");                                                                         \
        _fail(__FILE__, __LINE__);                                                                 \
        __builtin_trap();                                                                          \
    } while (0)

#define TEST(name) static void name(void **state __attribute__((unused)))

/* An f or a g. */
#define FUNCTION(name)                                                                             \
    static inline int name(double t, const double *y, const double *z, double *out, void *user)

/* NaN is never close. */
#define assert_close(found, expected, tolerance)                                                   \
    do {                                                                                           \
        double found_ = (found), expected_ = (expected), tolerance_ = (tolerance);                 \
        if (!(fabs(found_ - expected_) <= tolerance_))                                             \
            fail_test("%s is %.17g, expected %.17g within %g", #found, found_, expected_,          \
                      tolerance_);                                                                 \
    } while (0)

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        const char *text_ = (text);                                                                \
        if (!text_ || !strstr(text_, part))                                                        \
            fail_test("'%s' does not contain '%s'", text_ ? text_ : "(null)", part);               \
    } while (0)

#define TESTS(...) ((const struct CMUnitTest[]){__VA_ARGS__})
#define RUN_TESTS(...)                                                                             \
    _cmocka_run_group_tests(__FILE__, TESTS(__VA_ARGS__),                                          \
                            sizeof TESTS(__VA_ARGS__) / sizeof(struct CMUnitTest), NULL, NULL)
#define T(name) cmocka_unit_test(name)

/* SplitMix64, so that every run sees the same cases. */
static inline uint64_t random_bits(uint64_t *seed) {
    uint64_t x = *seed += 0x9e3779b97f4a7c15U;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9U;
    x = (x ^ x >> 27) * 0x94d049bb133111ebU;
    return x ^ x >> 31;
}

/* In [-1, 1). */
static inline double random_signed(uint64_t *seed) {
    return (double)(random_bits(seed) >> 11) * 0x1p-52 - 1;
}

#endif
