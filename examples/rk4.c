/* The classical Runge-Kutta method as a solver for the suite, with as many equal steps as the
 * tolerance suggests. */
#include <math.h>
#include <sdcdae/method.h>

static const char *prepare(const sdc_model *model, size_t *work_bytes) {
    *work_bytes = 3 * model->problem.ny * sizeof(double);
    return model->problem.nz > 0 || model->problem.root_count > 0 ? "it is for plain ODEs" : NULL;
}

static const char *integrate(sdc_method_run *run) {
    static const double part[] = {0, 0.5, 0.5, 1}, weight[] = {1, 2, 2, 1};
    const sdc_problem *p = &run->model->problem;
    double *u = run->u, *stage = run->work, *slope = stage + p->ny, *sum = slope + p->ny;
    long steps = lround(300 * pow(run->rtol, -0.25));
    double start = run->t, h = (run->t_end - start) / (double)steps;
    while (run->counters->steps < steps) {
        for (int k = 0; k < 4; k++) {
            for (size_t i = 0; i < p->ny; i++)
                stage[i] = u[i] + (k > 0 ? part[k] * h * slope[i] : 0);
            if (p->f(run->t + part[k] * h, stage, NULL, slope, p->user) != 0)
                return "f failed";
            for (size_t i = 0; i < p->ny; i++)
                sum[i] = (k > 0 ? sum[i] : 0) + weight[k] * slope[i];
        }
        for (size_t i = 0; i < p->ny; i++)
            u[i] += h / 6 * sum[i];
        run->t =
            ++run->counters->steps < steps ? start + (double)run->counters->steps * h : run->t_end;
        if (run->on_step)
            run->on_step(run->t, u, run->context);
    }
    return NULL;
}

SDC_EXPORT_METHOD("rk4", "classical Runge-Kutta with equal steps", integrate, prepare);
