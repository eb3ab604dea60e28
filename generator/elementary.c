/* Taylor series, which need only the arithmetic that IEEE 754 fixes to the last bit. */
#include "real.h"

/* After the reductions below, the first term left out is under 1e-22. */
enum { TRIGONOMETRIC_TERMS = 10, EXPONENTIAL_TERMS = 18 };

#define OVER(n) ((real)1 / (n))

/* Each constant is split so that a multiple of its first part is exact. */
static const real half_pi[] = {R(0x1.921fb544p0),
                               R(6.0771005065061926014751442098584699687553e-11)};
static const real log_2[] = {R(0x1.62e42feep-1), R(1.9082149292705878161442656807550013436026e-10)};
static const real largest_reduced = 1e6;

static long nearest_whole(real x) {
    return (long)(x < 0 ? x - R(0.5) : x + R(0.5));
}

void sine_and_cosine(real x, real *sine, real *cosine) {
    if (!(fabs(x) < largest_reduced)) {
        *sine = *cosine = NAN;
        return;
    }
    /* 1 / (n (n + 1)), the ratio of two terms of either series but for x^2. */
    const real term_ratio[2 * TRIGONOMETRIC_TERMS + 1] = {
        0,         OVER(2),   OVER(6),   OVER(12),  OVER(20),  OVER(30),  OVER(42),
        OVER(56),  OVER(72),  OVER(90),  OVER(110), OVER(132), OVER(156), OVER(182),
        OVER(210), OVER(240), OVER(272), OVER(306), OVER(342), OVER(380), OVER(420)};
    long quarters = nearest_whole(x * (2 / PI));
    real r = (x - (real)quarters * half_pi[0]) - (real)quarters * half_pi[1], s = 1, c = 1;
    for (size_t k = TRIGONOMETRIC_TERMS; k > 0; k--) {
        s = 1 - r * r * term_ratio[2 * k] * s;
        c = 1 - r * r * term_ratio[2 * k - 1] * c;
    }
    const real around[] = {r * s, c, -r * s, -c};
    *sine = around[quarters & 3];
    *cosine = around[(quarters + 1) & 3];
}

real exponential(real x) {
    if (!(fabs(x) < largest_reduced))
        return x < 0 ? 0 : INFINITY;
    long doublings = nearest_whole(x / log_2[0]);
    real r = (x - (real)doublings * log_2[0]) - (real)doublings * log_2[1], sum = 1;
    for (int k = EXPONENTIAL_TERMS; k > 0; k--)
        sum = 1 + r * sum / k;
    return ldexp(sum, (int)doublings);
}
