/* The exact Jacobian. */
#include "scalar.h"

/* First columns of the unknowns. The rows of f and g follow the same pattern: the equations of
 * motion are at W and the loops at LAMBDA. */
enum { Q = 0, V = ANGLES, W = NY, LAMBDA = NY + ANGLES, NONE = -1 };

/* The other angle that each arm turns with. */
static const int partner[ANGLES] = {NONE, 0, NONE, 4, NONE, 6, NONE};

/* The matrix is dense. sdc_entry's test for that would keep the compiler from fusing this addition
 * with the product before it, which changes the last bits of stored runs. */
static void add(const sdc_matrix *jacobian, int row, int column, double value) {
    const size_t *position = jacobian->position;
    jacobian->values[position[row] + position[column] * jacobian->column_stride] += value;
}

static void add_to_loop(const sdc_matrix *jacobian, int loop, int column, point value) {
    add(jacobian, LAMBDA + 2 * loop, column, value.x);
    add(jacobian, LAMBDA + 2 * loop + 1, column, value.y);
}

static double of_arm(const double *x, int i) {
    return partner[i] == NONE ? x[i] : x[i] + x[partner[i]];
}

/* An arm p whose angle has speed s and acceleration b adds turned(p) b - p s^2 to its loops, and
 * turned(p) . lambda to the equation of each angle j that it turns with. */
static void add_arm(const sdc_matrix *jacobian, const mechanism *m, const double *y,
                    const double *z, int i, int j) {
    point p = m->arm[i];
    double speed = of_arm(y + ANGLES, i);
    point by_angle = minus(times(-of_arm(z, i), p), times(speed * speed, turned(p)));
    for (int loop = 0; loop < 3; loop++) {
        if (i >= 2 && loop != (i - 1) / 2)
            continue;
        add_to_loop(jacobian, loop, Q + j, by_angle);
        add_to_loop(jacobian, loop, V + j, times(-2 * speed, p));
        add_to_loop(jacobian, loop, W + j, turned(p));
        add(jacobian, W + j, LAMBDA + 2 * loop, turned(p).x);
        add(jacobian, W + j, LAMBDA + 2 * loop + 1, turned(p).y);
    }
    double stiffness = -dot(p, multiplier_on(i, z + ANGLES));
    add(jacobian, W + j, Q + i, stiffness);
    if (partner[i] != NONE)
        add(jacobian, W + j, Q + partner[i], stiffness);
}

/* The three pairs of bodies are alike. With k the part of their shared mass entry that depends on
 * q[i], M w - F has k w_j - k' v_j^2 in row i, and k (w_i + 2 w_j) + k' v_i (v_i + 2 v_j) in row j
 * of the partner. k is a sinusoid, so k'' = -k. */
static void add_pair(const sdc_matrix *jacobian, const double *v, const double *w, int i,
                     double shared_mass, double k, double k_prime) {
    int j = partner[i];
    add(jacobian, W + i, W + j, shared_mass);
    add(jacobian, W + j, W + i, shared_mass);
    add(jacobian, W + i, Q + i, k_prime * w[j] + k * v[j] * v[j]);
    add(jacobian, W + i, V + j, -2 * k_prime * v[j]);
    add(jacobian, W + j, Q + i, k_prime * (w[i] + 2 * w[j]) - k * v[i] * (v[i] + 2 * v[j]));
    add(jacobian, W + j, V + i, 2 * k_prime * (v[i] + v[j]));
    add(jacobian, W + j, V + j, 2 * k_prime * v[i]);
}

static double spring_stiffness(const mechanism *m) {
    double torque_arm = dot(m->spring, turned(m->lever)), length = m->length;
    return c0 * (l0 * torque_arm * torque_arm / (length * length * length) +
                 (1 - l0 / length) * dot(minus(m->lever, m->spring), m->lever));
}

int andrews_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                     void *user) {
    const double *v = y + ANGLES;
    mechanism m;
    evaluate_mechanism(&m, y, v);
    for (int i = 0; i < ANGLES; i++) {
        add(out, Q + i, V + i, 1);
        add(out, V + i, W + i, 1);
        add(out, W + i, W + i, m.M[i]);
        add_arm(out, &m, y, z, i, i);
        if (partner[i] != NONE)
            add_arm(out, &m, y, z, i, partner[i]);
    }
    const point *n = m.direction;
    add_pair(out, v, z, 1, m.M10, -K2 * n[1].x, K2 * n[1].y);
    add_pair(out, v, z, 3, m.M43, K4 * n[3].y, K4 * n[3].x);
    add_pair(out, v, z, 5, m.M65, -K6 * n[5].y, -K6 * n[5].x);
    add(out, W + 2, Q + 2, spring_stiffness(&m));
    return SDC_SUCCESS;
}
