/* The built-in Butcher tables. SDIRK2 and SDIRK3 are Alexander's, SIAM J. Numer. Anal. 14 (1977).
 * SDIRK4 is Table IV.6.5 of Hairer and Wanner, Solving Ordinary Differential Equations II. ESDIRK4
 * is the implicit part of Kennedy and Carpenter's ARK4(3)6L[2]SA, Appl. Numer. Math. 44 (2003). */
#include <sdcdae/sdcdae.h>

/* The diagonals: 1 - sqrt(2) / 2, and the middle root of 6 x^3 - 18 x^2 + 9 x - 1. */
#define G2 0.29289321881345247560
#define G3 0.43586652150845899942

// clang-format off
static const double sdirk2[] = {
    G2,     0,
    1 - G2, G2};

static const double sdirk3[] = {
    G3,                              0,                               0,
    (1 - G3) / 2,                    G3,                              0,
    (-6 * G3 * G3 + 16 * G3 - 1) / 4, (6 * G3 * G3 - 20 * G3 + 5) / 4, G3};

static const double sdirk4[] = {
    0.25,         0,             0,          0,         0,
    0.5,          0.25,          0,          0,         0,
    17. / 50,     -1. / 25,      0.25,       0,         0,
    371. / 1360,  -137. / 2720,  15. / 544,  0.25,      0,
    25. / 24,     -49. / 48,     125. / 16,  -85. / 12, 0.25};

static const double esdirk4[] = {
    0, 0, 0, 0, 0, 0,
    0.25, 0.25, 0, 0, 0, 0,
    8611. / 62500, -1743. / 31250, 0.25, 0, 0, 0,
    5012029. / 34652500, -654441. / 2922500, 174375. / 388108, 0.25, 0, 0,
    15267082809. / 155376265600, -71443401. / 120774400, 730878875. / 902184768, 2285395. / 8070912, 0.25, 0,
    82889. / 524892, 0, 15625. / 83664, 69875. / 102672, -2260. / 8211, 0.25};
// clang-format on

/* The weights of a stiffly accurate method are its last row. */
#define STIFFLY_ACCURATE(stages, a, ...)                                                           \
    {                                                                                              \
        stages, a, &(a)[(size_t)(stages) * ((stages)-1)], (const double[]) {                       \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

static const sdc_butcher_table tables[] = {
    [SDC_SDIRK2] = STIFFLY_ACCURATE(2, sdirk2, G2, 1),
    [SDC_SDIRK3] = STIFFLY_ACCURATE(3, sdirk3, G3, (1 + G3) / 2, 1),
    [SDC_SDIRK4] = STIFFLY_ACCURATE(5, sdirk4, 0.25, 0.75, 0.55, 0.5, 1),
    [SDC_ESDIRK4] = STIFFLY_ACCURATE(6, esdirk4, 0, 0.5, 0.332, 0.62, 0.85, 1)};

const sdc_butcher_table *sdc_butcher_table_of(sdc_runge_kutta method) {
    return (size_t)method < sizeof tables / sizeof *tables ? &tables[method] : NULL;
}
