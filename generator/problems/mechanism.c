#include "problems/mechanism.h"

#include <string.h>

static const real m1 = R(0.04325), m2 = R(0.00365), m3 = R(0.02373), m4 = R(0.00706),
                  m5 = R(0.07050), m6 = R(0.00706), m7 = R(0.05498);
static const real I1 = R(2.194e-6), I2 = R(4.410e-7), I3 = R(5.255e-6), I4 = R(5.667e-7),
                  I5 = R(1.169e-5), I6 = R(5.667e-7), I7 = R(1.912e-5);
static const real xb = R(-0.03635), yb = R(0.03273), xc = R(0.014), yc = R(0.072), c0 = 4530,
                  l0 = R(0.07785), mom = R(0.033);
static const real d = R(0.028), da = R(0.0115), e = R(0.02), ea = R(0.01421), rr = R(0.007),
                  ra = R(0.00092), ss = R(0.035), sa = R(0.01874), sb = R(0.01043), sc = R(0.018),
                  sd = R(0.02), ta = R(0.02308), tb = R(0.00916), u = R(0.04), ua = R(0.01228),
                  ub = R(0.00449), zf = R(0.02), zt = R(0.04), fa = R(0.01421);

/* Indices count from 1, as in the book. */
typedef struct {
    real v[ANGLES + 1], sin[ANGLES + 1], cos[ANGLES + 1];
} angles;

static void set_mass(mechanism *m, int i, int j, real value) {
    m->matrix[i - 1][j - 1] = m->matrix[j - 1][i - 1] = value;
}

static void fill_mass(const angles *q, mechanism *m) {
    real E = e - ea, Z = zf - fa;
    set_mass(m, 1, 1, m1 * ra * ra + m2 * (rr * rr - 2 * da * rr * q->cos[2] + da * da) + I1 + I2);
    set_mass(m, 2, 1, m2 * (da * da - da * rr * q->cos[2]) + I2);
    set_mass(m, 2, 2, m2 * da * da + I2);
    set_mass(m, 3, 3, m3 * (sa * sa + sb * sb) + I3);
    set_mass(m, 4, 4, m4 * E * E + I4);
    set_mass(m, 5, 4, m4 * (E * E + zt * E * q->sin[4]) + I4);
    set_mass(m, 5, 5,
             m4 * (zt * zt + 2 * zt * E * q->sin[4] + E * E) + m5 * (ta * ta + tb * tb) + I4 + I5);
    set_mass(m, 6, 6, m6 * Z * Z + I6);
    set_mass(m, 7, 6, m6 * (Z * Z - u * Z * q->sin[6]) + I6);
    set_mass(m, 7, 7,
             m6 * (Z * Z - 2 * u * Z * q->sin[6] + u * u) + m7 * (ua * ua + ub * ub) + I6 + I7);
}

static real spring_torque(const angles *q) {
    real x = xb + sd * q->cos[3] + sc * q->sin[3] - xc,
         y = yb + sd * q->sin[3] - sc * q->cos[3] - yc;
    real force = -c0 * (1 - l0 / sqrt(x * x + y * y));
    return force * x * (sc * q->cos[3] - sd * q->sin[3]) +
           force * y * (sd * q->cos[3] + sc * q->sin[3]);
}

static void fill_forces(const angles *q, mechanism *m) {
    const real *v = q->v, E = e - ea, Z = zf - fa;
    const real F[ANGLES] = {mom - m2 * da * rr * v[2] * (v[2] + 2 * v[1]) * q->sin[2],
                            m2 * da * rr * v[1] * v[1] * q->sin[2],
                            spring_torque(q),
                            m4 * zt * E * v[5] * v[5] * q->cos[4],
                            -m4 * zt * E * v[4] * (v[4] + 2 * v[5]) * q->cos[4],
                            -m6 * u * Z * v[7] * v[7] * q->cos[6],
                            m6 * u * Z * v[6] * (v[6] + 2 * v[7]) * q->cos[6]};
    memcpy(m->right, F, sizeof F);
}

/* Adds what the term A cos x + B sin x of the constraint g_row gives to G and to g_qq(v, v). Its
 * angle is x = q_i + q_j, with q_0 = 0. */
static void add_term(const angles *q, mechanism *m, int row, real A, real B, int i, int j) {
    real cosine = q->cos[i] * q->cos[j] - q->sin[i] * q->sin[j];
    real sine = q->sin[i] * q->cos[j] + q->cos[i] * q->sin[j], speed = q->v[i] + q->v[j];
    int at = ANGLES + row - 1;
    m->matrix[i - 1][at] = m->matrix[at][i - 1] += B * cosine - A * sine;
    if (j > 0)
        m->matrix[j - 1][at] = m->matrix[at][j - 1] += B * cosine - A * sine;
    m->right[at] += (A * cosine + B * sine) * speed * speed;
}

static void fill_constraints(const angles *q, mechanism *m) {
    for (int row = 1; row <= 5; row += 2) {
        add_term(q, m, row, rr, 0, 1, 0);
        add_term(q, m, row, -d, 0, 1, 2);
        add_term(q, m, row + 1, 0, rr, 1, 0);
        add_term(q, m, row + 1, 0, -d, 1, 2);
    }
    add_term(q, m, 1, 0, -ss, 3, 0);
    add_term(q, m, 2, ss, 0, 3, 0);
    add_term(q, m, 3, 0, -e, 4, 5);
    add_term(q, m, 3, -zt, 0, 5, 0);
    add_term(q, m, 4, e, 0, 4, 5);
    add_term(q, m, 4, 0, -zt, 5, 0);
    add_term(q, m, 5, -zf, 0, 6, 7);
    add_term(q, m, 5, 0, -u, 7, 0);
    add_term(q, m, 6, 0, -zf, 6, 7);
    add_term(q, m, 6, u, 0, 7, 0);
}

void evaluate_mechanism_at(const real *y, mechanism *m) {
    angles q = {.cos = {1}};
    for (int i = 1; i <= ANGLES; i++) {
        sine_and_cosine(y[i - 1], &q.sin[i], &q.cos[i]);
        q.v[i] = y[ANGLES + i - 1];
    }
    memset(m, 0, sizeof *m);
    fill_mass(&q, m);
    fill_forces(&q, m);
    fill_constraints(&q, m);
}
