#include "execution/model/authors.h"

#include "execution/model/python.h"
#include "formats/descriptor/coefficients.h"

#include <problems.h>
#include <string.h>

static enum { OWN_CHOICE, WITH_PYTHON, WITHOUT_PYTHON } choice;

void follow_choice_of_python(bool rank_0_has_python) {
    choice = rank_0_has_python ? WITH_PYTHON : WITHOUT_PYTHON;
}

static bool has_python(void) {
    static bool has_warned;
    if (choice != OWN_CHOICE)
        return choice == WITH_PYTHON;
    if (why_no_python() && !has_warned)
        warn(
            "the authors solve the linear problem's nodes in NumPy, and here they are solved in C, "
            "which leaves the paper's times for it untested. Python is missing: %s",
            why_no_python());
    has_warned = true;
    return !why_no_python();
}

/* The authors' times for the linear problem are those of NumPy. NULL for a node solve in C. */
static const sdc_problem *interpreted_problem(const instance *inst) {
    static sdc_model in_numpy;
    if (inst->type != &linear_model || !has_python())
        return NULL;
    if (in_numpy.problem.solve_node)
        return &in_numpy.problem;
    if (why_no_python())
        fail(STATUS_ENVIRONMENT, "rank 0 solves nodes in NumPy, and this one cannot: %s",
             why_no_python());
    const char *cause, *no_values[SDC_MAX_PARAMETERS] = {0};
    const sdc_model_type *type =
        load_python_type(file_of_python_package("linear_problem.py"), &cause);
    if (!type || (cause = create_python_model(type, &in_numpy, no_values)))
        fail(STATUS_ENVIRONMENT, "%s", cause);
    return &in_numpy.problem;
}

const char *interpreter_of(const instance *inst, const settings *s) {
    return is_python_file(s->problem) ||
                   (s->node_solver == SOLVER_AUTHORS && interpreted_problem(inst))
               ? python_in_use()
               : NULL;
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    const sdc_problem *own = &((authors_problem *)user)->model->problem;
    return own->f(t, y, z, out, own->user);
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    const sdc_problem *own = &((authors_problem *)user)->model->problem;
    return own->g(t, y, z, out, own->user);
}

static double norm(const double *dy, const double *dz, void *user) {
    const sdc_problem *own = &((authors_problem *)user)->model->problem;
    return own->norm(dy, dz, own->user);
}

/* One core solves the nodes in order, sweep after sweep. */
static void count(authors_problem *self, long iterations) {
    long node = self->idle_nodes + self->solves++ % (self->nodes - self->idle_nodes);
    if (node == self->idle_nodes) {
        memset(self->of_rank, 0, sizeof self->of_rank);
        self->longest = 0;
    }
    long made = self->of_rank[sdc_rank_of_node((int)node, (int)self->nodes, (int)self->ranks)] +=
        iterations;
    if (made > self->longest) {
        self->critical_iterations += made - self->longest;
        self->longest = made;
    }
}

/* Another solver must not take over under this one's name, so every failure is fatal. */
static int solve_node(sdc_node *node, void *user) {
    authors_problem *self = user;
    int returned = self->interpreted ? self->interpreted->solve_node(node, self->interpreted->user)
                                     : self->model->solve_as_authors(node, &self->rule,
                                                                     self->model->problem.user);
    if (node->last_slope)
        count(self, node->iterations);
    return returned == SDC_SUCCESS ? SDC_SUCCESS : SDC_FATAL;
}

authors_problem *new_authors_problem(const instance *inst, const settings *s) {
    const sdc_problem *own = &inst->model.problem;
    authors_problem *self = NEW(authors_problem, 1);
    *self = (authors_problem){.problem = {.ny = own->ny,
                                          .nz = own->nz,
                                          .f = f,
                                          .g = g,
                                          .user = self,
                                          .solve_node = solve_node,
                                          .norm = own->norm ? norm : NULL},
                              .model = &inst->model,
                              .interpreted = interpreted_problem(inst),
                              .rule = {sdc_method_of(s), s->newton_tol, false},
                              .nodes = s->nodes,
                              .idle_nodes = idle_nodes(s),
                              .ranks = s->ranks};
    return self;
}

void warm_up_authors_solver(instance *inst, const settings *s) {
    if (inst->authors_solver_is_warm)
        return;
    double *u = memcpy(NEW(double, inst->n + inst->ny), inst->initial, inst->n * sizeof(double));
    sdc_node node = {inst->model.t_start + s->dt, s->dt, inst->initial, u, u + inst->ny,
                     .slope = u + inst->n};
    inst->model.solve_as_authors(&node, &(sdc_authors_rule){SDC_METHOD_C, s->newton_tol, false},
                                 inst->model.problem.user);
    inst->authors_solver_is_warm = true;
}
