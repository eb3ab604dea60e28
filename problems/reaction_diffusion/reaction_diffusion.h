#ifndef REACTION_DIFFUSION_H
#define REACTION_DIFFUSION_H

#include "spectral.h"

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
} reaction_diffusion;

int rd_f(double t, const double *y, const double *z, double *out, void *user);
int rd_g(double t, const double *y, const double *z, double *out, void *user);
int rd_jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user);
int rd_solve_node(sdc_node *node, void *user);
int rd_reduced(double t, const double *y, double *z, double *slope, void *user);
void rd_precondition(double shift, const double *b, double *x, void *user);
DECLARE_KERNELS(rd_batch);

#endif
