/* The Poisson-Nernst-Planck equations for a film of electrolyte on a gate, on the unit square:
 *
 *     p' = D div(grad p + p grad phi),    m' = D div(grad m - m grad phi),
 *     0 = S L phi + V(t, x, y) - phi + p - m.
 *
 * p and m are the concentrations of cations and anions, and phi is the potential. The gate's
 * voltage V is a wave that travels along x. Fluxes take the mean concentration of two cells. */
#include "grid.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double DIFFUSION = 0.1, SCREENING = 0.05, VOLTAGE = 3, FREQUENCY = 1;
enum { CATIONS, ANIONS, POTENTIAL, FIELDS };

typedef struct {
    grid grid;
    /* Along a side: cos 2 pi x, sin 2 pi x, the gate's profile in y, and the eigenvalues of -L. */
    double *cosine, *sine, *profile, *decay;
    double *modes; /* of all fields, in the cosine transform */
    fftw_plan to_modes, to_values;
} film;

/* What flows into a cell from another, times `rate`. */
static inline double inflow(const double *c, const double *phi, double charge, size_t to,
                            size_t from) {
    return c[from] - c[to] + charge * (c[from] + c[to]) / 2 * (phi[from] - phi[to]);
}

/* A missing neighbour is the cell itself, which gives no flux. */
static void move_ions(const grid *g, const double *c, const double *phi, double charge,
                      double *restrict out) {
    size_t side = g->side;
    double rate = DIFFUSION * g->per_area;
    for (size_t first = 0; first < g->cells; first += side) {
        size_t down = first > 0 ? side : 0, up = first + side < g->cells ? side : 0,
               last = first + side - 1;
        for (size_t i = first; i <= last; i++)
            out[i] =
                rate * (inflow(c, phi, charge, i, i - down) + inflow(c, phi, charge, i, i + up));
        out[first] += rate * inflow(c, phi, charge, first, first + 1);
        for (size_t i = first + 1; i < last; i++)
            out[i] += rate * (inflow(c, phi, charge, i, i - 1) + inflow(c, phi, charge, i, i + 1));
        out[last] += rate * inflow(c, phi, charge, last, last - 1);
    }
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    const grid *g = user;
    move_ions(g, y, z, 1, out);
    move_ions(g, y + g->cells, z, -1, out + g->cells);
    return SDC_SUCCESS;
}

/* V + p - m. */
static void find_sources(const film *self, double t, const double *y, double *restrict out) {
    size_t side = self->grid.side, cells = self->grid.cells;
    double in_phase = VOLTAGE * cos(2 * M_PI * FREQUENCY * t),
           behind = VOLTAGE * sin(2 * M_PI * FREQUENCY * t);
    for (size_t line = 0, first = 0; line < side; line++, first += side)
        for (size_t x = 0; x < side; x++)
            out[first + x] =
                self->profile[line] * (in_phase * self->cosine[x] + behind * self->sine[x]) +
                y[first + x] - y[cells + first + x];
}

static int g(double t, const double *y, const double *phi, double *restrict out, void *user) {
    const grid *g = user;
    size_t side = g->side;
    double rate = SCREENING * g->per_area;
    find_sources(user, t, y, out);
    for (size_t first = 0; first < g->cells; first += side) {
        size_t down = first > 0 ? side : 0, up = first + side < g->cells ? side : 0,
               last = first + side - 1;
        for (size_t i = first; i <= last; i++)
            out[i] += rate * (phi[i - down] + phi[i + up] - 2 * phi[i]) - phi[i];
        out[first] += rate * (phi[first + 1] - phi[first]);
        for (size_t i = first + 1; i < last; i++)
            out[i] += rate * (phi[i - 1] + phi[i + 1] - 2 * phi[i]);
        out[last] += rate * (phi[last - 1] - phi[last]);
    }
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *phi, const sdc_matrix *out,
                    void *user) {
    const grid *g = user;
    size_t z = POTENTIAL * g->cells;
    double rate = DIFFUSION * g->per_area, stiffness = SCREENING * g->per_area;
    for (size_t i = 0; i < g->cells; i++) {
        size_t others[6], count = grid_neighbours(g, i, others);
        for (size_t ion = 0; ion < z; ion += g->cells) {
            double charge = ion == 0 ? 1 : -1, by_own = 0, by_potential = 0;
            for (const size_t *j = others; j < others + count; j++) {
                double drift = charge * (phi[*j] - phi[i]) / 2,
                       carriers = charge * (y[ion + *j] + y[ion + i]) / 2;
                *sdc_entry(out, ion + i, ion + *j) = rate * (drift + 1);
                *sdc_entry(out, ion + i, z + *j) = rate * carriers;
                by_own += rate * (drift - 1);
                by_potential -= rate * carriers;
            }
            *sdc_entry(out, ion + i, ion + i) = by_own;
            *sdc_entry(out, ion + i, z + i) = by_potential;
            *sdc_entry(out, z + i, ion + i) = charge;
        }
        for (size_t k = 0; k < count; k++)
            *sdc_entry(out, z + i, z + others[k]) = stiffness;
        *sdc_entry(out, z + i, z + i) = -1 - (double)count * stiffness;
    }
    return SDC_SUCCESS;
}

static double *modes_of(const film *self, size_t field) {
    return self->modes + field * self->grid.cells;
}

static void transform(const film *self, fftw_plan plan, size_t first_field) {
    for (size_t field = first_field; field < FIELDS; field++)
        fftw_execute_r2r(plan, modes_of(self, field), modes_of(self, field));
}

/* Exact where both concentrations are 1 and there is no field. Each mode is then a system of three
 * equations. With a = 0 the ions do not move, and need no transform. */
static int precondition(const sdc_linear_system *system, const double *b, double *x, void *user) {
    const film *self = user;
    size_t side = self->grid.side, first_field = system->a == 0 ? POTENTIAL : 0;
    double *p = modes_of(self, CATIONS), *m = modes_of(self, ANIONS),
           *phi = modes_of(self, POTENTIAL);
    double per_scale = 1 / (4 * self->grid.per_area);
    memcpy(self->modes, b, self->grid.n * sizeof *b);
    transform(self, self->to_modes, first_field);
    for (size_t line = 0, first = 0; line < side; line++, first += side) {
#pragma omp simd
        for (size_t i = first; i < first + side; i++) {
            double decay = self->decay[line] + self->decay[i - first];
            double spread = system->a * DIFFUSION * decay, kept = 1 / (1 + spread);
            double potential =
                (kept * (p[i] - m[i]) - phi[i]) / (1 + SCREENING * decay + 2 * kept * spread);
            p[i] = per_scale * kept * (p[i] - spread * potential);
            m[i] = per_scale * kept * (m[i] + spread * potential);
            phi[i] = per_scale * potential;
        }
    }
    transform(self, self->to_values, first_field);
    memcpy(x, self->modes, self->grid.n * sizeof *x);
    return SDC_SUCCESS;
}

static int reduced(double t, const double *y, double *z, double *slope, void *user) {
    const film *self = user;
    size_t side = self->grid.side;
    double *phi = modes_of(self, POTENTIAL);
    find_sources(self, t, y, phi);
    transform(self, self->to_modes, POTENTIAL);
    for (size_t line = 0; line < side; line++)
        for (size_t x = 0; x < side; x++)
            phi[line * side + x] /=
                4 * self->grid.per_area * (1 + SCREENING * (self->decay[line] + self->decay[x]));
    transform(self, self->to_values, POTENTIAL);
    memcpy(z, phi, self->grid.cells * sizeof *z);
    return f(t, y, z, slope, user);
}

static void destroy(void *user) {
    film *self = user;
    if (self->to_modes)
        fftw_destroy_plan(self->to_modes);
    if (self->to_values)
        fftw_destroy_plan(self->to_values);
    fftw_free(self->modes);
    free(self->cosine);
    grid_destroy(&self->grid);
    free(self);
}

/* FFTW_MEASURE would choose different plans on different ranks and runs, and so different bits. */
static bool prepare_transforms(film *self) {
    size_t side = self->grid.side;
    if (!(self->modes = fftw_alloc_real(self->grid.n)) ||
        !(self->cosine = malloc(4 * side * sizeof(double))))
        return false;
    self->sine = self->cosine + side;
    self->profile = self->sine + side;
    self->decay = self->profile + side;
    for (size_t k = 0; k < side; k++) {
        double x = grid_coordinate(&self->grid, k, 0);
        self->cosine[k] = cos(2 * M_PI * x);
        self->sine[k] = sin(2 * M_PI * x);
        self->profile[k] = x;
        self->decay[k] =
            4 * self->grid.per_area * pow(sin(M_PI * (double)k / (double)(2 * side)), 2);
    }
    int n = (int)side;
    unsigned flags = FFTW_ESTIMATE | (side % 2 ? FFTW_UNALIGNED : 0);
    self->to_modes =
        fftw_plan_r2r_2d(n, n, self->modes, self->modes, FFTW_REDFT10, FFTW_REDFT10, flags);
    self->to_values =
        fftw_plan_r2r_2d(n, n, self->modes, self->modes, FFTW_REDFT01, FFTW_REDFT01, flags);
    return self->to_modes && self->to_values;
}

static void start_at_rest(film *self) {
    grid *g = &self->grid;
    for (size_t i = 0; i < POTENTIAL * g->cells; i++)
        g->initial[i] = 1;
    reduced(0, g->initial, g->initial + POTENTIAL * g->cells, self->modes, self);
    for (size_t ion = CATIONS; ion <= ANIONS; ion++) {
        grid_couple(g, ion, ion, true);
        grid_couple(g, ion, POTENTIAL, true);
        grid_couple(g, POTENTIAL, ion, false);
    }
    grid_couple(g, POTENTIAL, POTENTIAL, true);
}

static const char *create(sdc_model *model, const char *const *values) {
    film *self = calloc(1, sizeof *self);
    if (!self)
        return "out of memory";
    const char *refusal = grid_create(&self->grid, nernst_planck_model.name, values[0], 2, FIELDS);
    if (refusal || !prepare_transforms(self)) {
        destroy(self);
        return refusal ? refusal : "out of memory";
    }
    start_at_rest(self);
    *model = (sdc_model){.t_end = 2,
                         .destroy = destroy,
                         .reduced = reduced,
                         .problem = {.ny = 2 * self->grid.cells,
                                     .nz = self->grid.cells,
                                     .f = f,
                                     .g = g,
                                     .jacobian = jacobian,
                                     .precondition = precondition}};
    grid_complete(&self->grid, model);
    return NULL;
}

const sdc_model_type nernst_planck_model = {
    SDC_MODEL_VERSION,
    "nernst-planck",
    "ions under a travelling voltage in two dimensions, a sparse DAE with an elliptic constraint",
    create,
    {{"side", "64", "cells along a side, with three unknowns in each"}}};
