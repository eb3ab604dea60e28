#ifndef REACTION_DIFFUSION_H
#define REACTION_DIFFUSION_H

#include "mode_jacobian.h"

/* Fields of SDC_LANES nodes, with the nodes' values for one point or mode side by side. */
typedef struct {
    double *c, *w_x, *spare; /* nx x SDC_LANES complex numbers each */
    fftw_plan to_values, to_modes;
} lane_transforms;

typedef struct {
    spectral space;
    bool on_grid;
    double *initial;
    double *c, *w, *r, *slope; /* spectra of the node in hand */
    double *probe;             /* room for three states */
    lane_transforms lanes;
    mode_jacobian dense; /* the authors' */
} reaction_diffusion;

/* From stored values to spectra and back. A spectrum is the stored array itself, or in `room`. */
const double *c_spectrum(const reaction_diffusion *p, const double *stored, double *room);
const double *w_spectrum(const reaction_diffusion *p, const double *stored, double *room);
void store_c(const reaction_diffusion *p, const double *c, double *stored);
void store_w(const reaction_diffusion *p, const double *w, double *stored);

int rd_f(double t, const double *y, const double *z, double *out, void *user);
int rd_g(double t, const double *y, const double *z, double *out, void *user);
int rd_jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user);
int rd_solve_node(sdc_node *node, void *user);
int rd_solve_as_authors(sdc_node *node, const sdc_authors_rule *rule, void *user);
double rd_authors_tolerance(double dt);
int rd_reduced(double t, const double *y, double *z, double *slope, void *user);
void rd_precondition(double shift, const double *b, double *x, void *user);
DECLARE_KERNELS(rd_batch);

#endif
