/* The race is fair only if RADAU5 gets over what SDC gets over. */
#include "testing.h"

#include "execution/peers/peers.h"
#include "problems.h"

#include <stdlib.h>

static sdc_problem plain;
static long calls, refused_call, steps_seen;
static bool refuses_with_nan;

static int f_or_refuse(double t, const double *y, const double *z, double *out, void *user) {
    int returned = plain.f(t, y, z, out, user);
    if (++calls != refused_call)
        return returned;
    out[0] = NAN;
    return refuses_with_nan ? returned : SDC_RECOVERABLE;
}

static int jacobian_or_refuse(double t, const double *y, const double *z, const sdc_matrix *out,
                              void *user) {
    return ++calls == refused_call ? SDC_RECOVERABLE : plain.jacobian(t, y, z, out, user);
}

static void see_step(double t, const double *u, void *last_t) {
    assert_true(t > *(double *)last_t && isfinite(u[0]));
    *(double *)last_t = t;
    steps_seen++;
}

static double error_of_run(const sdc_model *model, double rtol) {
    size_t bytes;
    double u[8], right[8], last_t = 0;
    sdc_counters work = {0};
    assert_null(radau5_method.prepare(model, &bytes));
    memcpy(u, model->y0, plain.ny * sizeof *u);
    if (plain.nz > 0)
        memcpy(u + plain.ny, model->z0, plain.nz * sizeof *u);
    sdc_method_run run = {model, rtol,         rtol / 100, 0,        10000,   calloc(bytes, 1),
                          0,     model->t_end, u,          see_step, &last_t, &work};
    calls = steps_seen = 0;
    const char *failure = radau5_method.integrate(&run);
    free(run.work);
    if (failure)
        fail_test("call %ld was refused: %s", refused_call, failure);
    assert_true(run.t == model->t_end && last_t == run.t && steps_seen == work.steps);
    model->solution(run.t, right, plain.user);
    return model->error(u, right, plain.user);
}

TEST(it_recovers_from_one_refusal_wherever_that_comes) {
    for (int k = 0; k < 8; k++) {
        sdc_model model;
        assert_null((k % 2 ? akzo_model : hires_model).create(&model, NULL));
        plain = model.problem;
        model.problem.f = f_or_refuse;
        model.problem.jacobian = k / 2 % 2 ? jacobian_or_refuse : NULL;
        refuses_with_nan = k >= 4;
        refused_call = 0;
        assert_close(error_of_run(&model, 1e-6), 0, 1e-4);
        for (long all = calls; ++refused_call <= all;)
            assert_close(error_of_run(&model, 1e-6), 0, 1e-4);
        if (model.destroy)
            model.destroy(plain.user);
    }
}

/* Its iterates take the root of a negative concentration there. */
TEST(it_solves_akzo_at_a_loose_tolerance) {
    sdc_model model;
    assert_null(akzo_model.create(&model, NULL));
    plain = model.problem;
    assert_close(error_of_run(&model, 1e-2), 0, 0.1);
    assert_close(error_of_run(&model, 1e-3), 0, 0.01);
}

int main(void) {
    enum { SKIPPED = 77 };
    return !radau5_description() ? SKIPPED
                                 : RUN_TESTS(T(it_recovers_from_one_refusal_wherever_that_comes),
                                             T(it_solves_akzo_at_a_loose_tolerance));
}
