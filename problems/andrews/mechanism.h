/* The mechanism's equations, for numbers or for vectors of them. The including file first defines
 * `real`, square_root(real), and sine_and_cosine(real, real *, real *) or, for all angles at once,
 * SINES_AND_COSINES. */
#ifndef ANDREWS_MECHANISM_H
#define ANDREWS_MECHANISM_H

#include "andrews.h"

#define INLINE static inline __attribute__((always_inline))

static const double m1 = 0.04325, m2 = 0.00365, m3 = 0.02373, m4 = 0.00706, m5 = 0.07050,
                    m6 = 0.00706, m7 = 0.05498;
static const double I1 = 2.194e-6, I2 = 4.410e-7, I3 = 5.255e-6, I4 = 5.667e-7, I5 = 1.169e-5,
                    I6 = 5.667e-7, I7 = 1.912e-5;
static const double xb = -0.03635, yb = 0.03273, xc = 0.014, yc = 0.072, c0 = 4530, l0 = 0.07785;
static const double d = 0.028, da = 0.0115, e = 0.02, ea = 0.01421, rr = 0.007, ra = 0.00092;
static const double ss = 0.035, sa = 0.01874, sb = 0.01043, sc = 0.018, sd = 0.02;
static const double ta = 0.02308, tb = 0.00916, uu = 0.04, ua = 0.01228, ub = 0.00449;
static const double zf = 0.02, zt = 0.04, fa = 0.01421, mom = 0.033;

/* How strongly the two bodies of each pair are coupled. */
#define K2 (m2 * da * rr)
#define K4 (m4 * zt * (e - ea))
#define K6 (m6 * uu * (zf - fa))

typedef struct {
    real x, y;
} point;

INLINE point plus(point a, point b) {
    return (point){a.x + b.x, a.y + b.y};
}

INLINE point minus(point a, point b) {
    return (point){a.x - b.x, a.y - b.y};
}

INLINE point times(real factor, point a) {
    return (point){factor * a.x, factor * a.y};
}

INLINE real dot(point a, point b) {
    return a.x * b.x + a.y * b.y;
}

/* A quarter turn, which is also the derivative of an arm by its angle. */
INLINE point turned(point a) {
    return (point){-a.y, a.x};
}

INLINE point at_angle_sum(point a, point b) {
    return (point){a.x * b.x - a.y * b.y, a.y * b.x + a.x * b.y};
}

INLINE point arm(double length, point direction) {
    return (point){length * direction.x, length * direction.y};
}

/* Three closed loops of rotating arms make the constraints. Each has arms 0 and 1, and then arm 2,
 * or arms 3 and 4, or arms 5 and 6. Arm i turns with q[i], and arms 1, 3 and 5 with their pair's
 * other angle too. */
typedef struct {
    point direction[ANGLES]; /* (cos q, sin q) */
    point arm[ANGLES];
    point column[ANGLES]; /* of G, in the loops that q[i] takes part in */
    real M[ANGLES], M10, M43, M65;
    real F[ANGLES];
    point lever, spring; /* from the pivot, and from the spring's fixed end, to its moving end */
    real length;
    point centripetal[3]; /* -g_qq(v, v) for each loop */
} mechanism;

INLINE void place_arms(mechanism *m, const real *q) {
    point *n = m->direction;
#ifdef SINES_AND_COSINES
    real sine[ANGLES], cosine[ANGLES];
    SINES_AND_COSINES(q, sine, cosine);
    for (int i = 0; i < ANGLES; i++)
        n[i] = (point){cosine[i], sine[i]};
#else
    for (int i = 0; i < ANGLES; i++)
        sine_and_cosine(q[i], &n[i].y, &n[i].x);
#endif
    m->arm[0] = arm(rr, n[0]);
    m->arm[1] = arm(-d, at_angle_sum(n[0], n[1]));
    m->arm[2] = arm(ss, turned(n[2]));
    m->arm[3] = arm(e, turned(at_angle_sum(n[3], n[4])));
    m->arm[4] = arm(-zt, n[4]);
    m->arm[5] = arm(-zf, at_angle_sum(n[5], n[6]));
    m->arm[6] = arm(uu, turned(n[6]));
    m->column[0] = turned(plus(m->arm[0], m->arm[1]));
    m->column[1] = turned(m->arm[1]);
    m->column[2] = turned(m->arm[2]);
    m->column[3] = turned(m->arm[3]);
    m->column[4] = turned(plus(m->arm[3], m->arm[4]));
    m->column[5] = turned(m->arm[5]);
    m->column[6] = turned(plus(m->arm[5], m->arm[6]));
}

INLINE void find_masses(mechanism *m) {
    const point *n = m->direction;
    const real zero = {0};
    double own2 = m2 * da * da + I2, own4 = m4 * (e - ea) * (e - ea) + I4;
    double own6 = m6 * (zf - fa) * (zf - fa) + I6;
    m->M[0] = (m1 * ra * ra + m2 * rr * rr + I1 + own2) - 2 * K2 * n[1].x;
    m->M10 = own2 - K2 * n[1].x;
    m->M[1] = zero + own2;
    m->M[2] = zero + (m3 * (sa * sa + sb * sb) + I3);
    m->M[3] = zero + own4;
    m->M43 = own4 + K4 * n[3].y;
    m->M[4] = (own4 + m4 * zt * zt + m5 * (ta * ta + tb * tb) + I5) + 2 * K4 * n[3].y;
    m->M[5] = zero + own6;
    m->M65 = own6 - K6 * n[5].y;
    m->M[6] = (own6 + m6 * uu * uu + m7 * (ua * ua + ub * ub) + I7) - 2 * K6 * n[5].y;
}

INLINE void find_forces(mechanism *m, const real *v) {
    const point *n = m->direction;
    m->lever = minus(arm(sd, n[2]), arm(sc, turned(n[2])));
    m->spring = (point){(xb - xc) + m->lever.x, (yb - yc) + m->lever.y};
    m->length = square_root(dot(m->spring, m->spring));
    m->F[0] = mom - K2 * v[1] * (v[1] + 2 * v[0]) * n[1].y;
    m->F[1] = K2 * v[0] * v[0] * n[1].y;
    m->F[2] = -c0 * (1 - l0 / m->length) * dot(m->spring, turned(m->lever));
    m->F[3] = K4 * v[4] * v[4] * n[3].x;
    m->F[4] = -K4 * v[3] * (v[3] + 2 * v[4]) * n[3].x;
    m->F[5] = -K6 * v[6] * v[6] * n[5].x;
    m->F[6] = K6 * v[5] * (v[5] + 2 * v[6]) * n[5].x;
}

INLINE point pull(const mechanism *m, int i, real speed) {
    return times(speed * speed, m->arm[i]);
}

INLINE void evaluate_mechanism(mechanism *m, const real *q, const real *v) {
    place_arms(m, q);
    find_masses(m);
    find_forces(m, v);
    point crank = plus(pull(m, 0, v[0]), pull(m, 1, v[0] + v[1]));
    m->centripetal[0] = plus(crank, pull(m, 2, v[2]));
    m->centripetal[1] = plus(crank, plus(pull(m, 3, v[3] + v[4]), pull(m, 4, v[4])));
    m->centripetal[2] = plus(crank, plus(pull(m, 5, v[5] + v[6]), pull(m, 6, v[6])));
}

INLINE void apply_mass(const mechanism *m, const real *x, real *out) {
    out[0] = m->M[0] * x[0] + m->M10 * x[1];
    out[1] = m->M10 * x[0] + m->M[1] * x[1];
    out[2] = m->M[2] * x[2];
    out[3] = m->M[3] * x[3] + m->M43 * x[4];
    out[4] = m->M43 * x[3] + m->M[4] * x[4];
    out[5] = m->M[5] * x[5] + m->M65 * x[6];
    out[6] = m->M65 * x[5] + m->M[6] * x[6];
}

/* The rows of the inverse of a 2 x 2 block of G. */
typedef struct {
    point first, second;
} inverse;

INLINE inverse invert(point a, point b) {
    real scale = 1 / (a.x * b.y - a.y * b.x);
    return (inverse){times(-scale, turned(b)), times(scale, turned(a))};
}

/* Completes x so that G x is `target` in each loop, given x[0] through `crank`, its column's part.
 */
INLINE void close_loops(const mechanism *m, const inverse *block, point crank, const point *target,
                        real *x) {
    point rest = minus(target[0], crank);
    x[1] = dot(block[0].first, rest);
    x[2] = dot(block[0].second, rest);
    crank = plus(crank, times(x[1], m->column[1]));
    for (int loop = 1; loop < 3; loop++) {
        rest = minus(target[loop], crank);
        x[2 * loop + 1] = dot(block[loop].first, rest);
        x[2 * loop + 2] = dot(block[loop].second, rest);
    }
}

INLINE point solve_transposed(inverse block, real first, real second) {
    return plus(times(first, block.first), times(second, block.second));
}

/* Solves M w + G^T lambda = F and G w = centripetal for z = (w, lambda). The crank angle is the one
 * degree of freedom, so w is a particular solution plus a multiple of the null vector of G. */
INLINE void solve_mechanism(const mechanism *m, real *z) {
    const real zero = {0};
    const point origin = {zero, zero}, at_rest[3] = {origin, origin, origin};
    inverse block[3] = {invert(m->column[1], m->column[2]), invert(m->column[3], m->column[4]),
                        invert(m->column[5], m->column[6])};
    real null[ANGLES] = {zero + 1}, w[ANGLES] = {zero}, M_null[ANGLES], M_w[ANGLES];
    close_loops(m, block, m->column[0], at_rest, null);
    close_loops(m, block, origin, m->centripetal, w);
    apply_mass(m, null, M_null);
    apply_mass(m, w, M_w);
    real force = zero, inertia = zero, reaction[ANGLES];
    for (int i = 0; i < ANGLES; i++) {
        force += null[i] * (m->F[i] - M_w[i]);
        inertia += null[i] * M_null[i];
    }
    real crank = force / inertia;
    for (int i = 0; i < ANGLES; i++) {
        z[i] = w[i] + crank * null[i];
        reaction[i] = m->F[i] - M_w[i] - crank * M_null[i];
    }
    point lambda[3];
    lambda[1] = solve_transposed(block[1], reaction[3], reaction[4]);
    lambda[2] = solve_transposed(block[2], reaction[5], reaction[6]);
    lambda[0] = solve_transposed(
        block[0], reaction[1] - dot(m->column[1], plus(lambda[1], lambda[2])), reaction[2]);
    for (int loop = 0; loop < 3; loop++) {
        z[ANGLES + 2 * loop] = lambda[loop].x;
        z[ANGLES + 2 * loop + 1] = lambda[loop].y;
    }
}

INLINE void accelerations(const real *q, const real *v, real *z) {
    mechanism m;
    evaluate_mechanism(&m, q, v);
    solve_mechanism(&m, z);
}

/* The node's first two equations give (q, v) from w. */
INLINE void integrate_twice(const real *r, real a, const real *w, real *y) {
    for (int i = 0; i < ANGLES; i++) {
        y[ANGLES + i] = r[ANGLES + i] + a * w[i];
        y[i] = r[i] + a * y[ANGLES + i];
    }
}

#endif
