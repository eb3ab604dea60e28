/* The errors that Caklovic, Lunet, Goetschel and Ruprecht (2025) publish with the MIN-SR
 * preconditioners. Each run starts its steps from `copy` and makes a fixed number of sweeps. */
#include "cases.h"
#include "small_problems.h"

/* u' = i u */
FUNCTION(rotation) {
    out[0] = -y[1];
    out[1] = y[0];
    return SDC_SUCCESS;
}

static int note_error_of_rotation(const sdc_progress *at, void *largest) {
    *(double *)largest =
        fmax(*(double *)largest, hypot(at->y[0] - cos(at->t), at->y[1] - sin(at->t)));
    return 0;
}

static double error_for(const row *r, const char *start) {
    double dt = 2 * M_PI / number_in(r, "steps"), error = 0;
    const char *scheme =
        textf("node_family=%s nodes=%s preconditioner=%s k_max=%s e_tol=0 start=%s dt=%.17g",
              cell(r, "node_family"), cell(r, "nodes"), cell(r, "preconditioner"),
              cell(r, "sweeps"), start, dt);
    if (same_name(cell(r, "problem"), "prothero-robinson"))
        return run(textf("problem=prothero-robinson stiffness=1000 %s", scheme)).error.all;
    settings s = settings_of(scheme);
    sdc_options options = options_of(&s);
    options.on_step = note_error_of_rotation;
    options.user = &error;
    assert_int_equal(
        integrate((sdc_problem){.ny = 2, .f = rotation}, options, 2 * M_PI, (double[]){1, 0})
            .status,
        SDC_OK);
    return error;
}

/* An error is a difference of values near 1, and each step may add a unit of round-off to them. */
static size_t count_misses(const char *start, bool prints) {
    const table *published = reference_data("caklovic-errors.csv");
    size_t misses = 0;
    assert_int_equal(published->rows.count, 322);
    EACH (r, published->rows) {
        double expected = number_in(r, "error"), found = error_for(r, start);
        if (fabs(found - expected) <= fmax(1e-3 * expected, number_in(r, "steps") * 0x1p-52))
            continue;
        misses++;
        if (prints)
            print_error("line %zu: expected %g, found %g\n", r->line, expected, found);
    }
    return misses;
}

TEST(all_published_errors_match) {
    assert_int_equal(count_misses("copy", true), 0);
}

TEST(another_start_does_not_match_them) {
    assert_true(count_misses("slope", false) > 50);
}

enum { POINTS = 2047 };

/* The front at inner point i, which is -1 or POINTS on the boundary. */
static double front(double t, int i) {
    double x = -0.5 + (i + 1.0) / (POINTS + 1), speed = -0.0048 * M_SQRT2;
    return (1 + tanh((x - speed * t) / (0.04 * M_SQRT2))) / 2;
}

FUNCTION(allen_cahn) {
    for (int i = 0; i < POINTS; i++) {
        double left = i > 0 ? y[i - 1] : front(t, -1), u = y[i];
        double right = i + 1 < POINTS ? y[i + 1] : front(t, POINTS);
        out[i] = (left - 2 * u + right) * (POINTS + 1) * (POINTS + 1) -
                 u * (1 - u) * (1250 * (1 - 2 * u) - 0.24);
    }
    return SDC_SUCCESS;
}

static int allen_cahn_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                               void *user) {
    const double coupling = (POINTS + 1) * (POINTS + 1);
    for (size_t i = 0; i < POINTS; i++) {
        double u = y[i];
        *sdc_entry(out, i, i) =
            -2 * coupling - (1 - 2 * u) * (1250 * (1 - 2 * u) - 0.24) + 2500 * u * (1 - u);
        if (i > 0)
            *sdc_entry(out, i, i - 1) = *sdc_entry(out, i - 1, i) = coupling;
    }
    return SDC_SUCCESS;
}

static double allen_cahn_error(sdc_preconditioner preconditioner, bool has_jacobian) {
    sdc_problem problem = {.ny = POINTS,
                           .f = allen_cahn,
                           .banded = true,
                           .lower_bandwidth = 1,
                           .upper_bandwidth = 1,
                           .jacobian = has_jacobian ? allen_cahn_jacobian : NULL};
    sdc_options options = with_dt(10);
    options.preconditioner = preconditioner;
    options.nodes = options.k_max = 4;
    options.e_tol = 0;
    options.start = SDC_START_COPY;
    double u[POINTS], squares = 0;
    for (int i = 0; i < POINTS; i++)
        u[i] = front(0, i);
    outcome result = integrate(problem, options, 50, u);
    if (result.status != SDC_OK)
        fail_test("%s", result.error.message);
    for (int i = 0; i < POINTS; i++)
        squares += pow(u[i] - front(50, i), 2);
    return sqrt(squares);
}

/* With MIN-SR-FLEX, damped Newton steps stall in the first step. */
TEST(the_allen_cahn_errors_match) {
    for (int has_jacobian = 0; has_jacobian <= 1; has_jacobian++) {
        assert_close(allen_cahn_error(SDC_LU, has_jacobian) / 4.808e-3, 1, 1e-3);
        assert_close(allen_cahn_error(SDC_MIN_SR_S, has_jacobian) / 8.447e-2, 1, 1e-3);
        assert_close(allen_cahn_error(SDC_MIN_SR_FLEX, has_jacobian) / 3.962e-2, 1, 1e-3);
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(all_published_errors_match), T(another_start_does_not_match_them),
                     T(the_allen_cahn_errors_match));
}
