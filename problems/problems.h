/* The built-in models. Each is written against the library's public headers alone. */
#ifndef PROBLEMS_H
#define PROBLEMS_H

#include <sdcdae/model.h>

extern const sdc_model_type linear_model, andrews_model, reaction_diffusion_model;
extern const sdc_model_type akzo_model, robertson_model, transistor_model, pendulum_model;
extern const sdc_model_type switching_model, heat_modes_model, prothero_robinson_model,
    synthetic_model;
extern const sdc_model_type vdpol_model, orego_model, hires_model, pollu_model, ringmod_model,
    bruss_model, plei_model, beam_model, medakzo_model, e5_model;

extern const sdc_model_type brusselator_square_model, brusselator_cube_model, nernst_planck_model;

extern const sdc_model_type transamp_model, nand_model, fe_heat_model, wscc9_model;

/* Ends in NULL. */
extern const sdc_model_type *const builtin_models[];

/* Lower bounds for concentrations, enough for every problem here. */
extern const double no_negative_amounts[20];

/* False unless `text` is a whole number from `least` to `most`. */
bool parse_count(const char *text, size_t least, size_t most, size_t *count);

/* For a solution known at one time only. */
bool solution_at(double known_t, const double *known, size_t n, double t, double *u);

double largest_relative_error(const double *u, const double *solution, size_t n);
/* As with atol = rtol. It passes over the entries of the solution that are NaN. */
double largest_mixed_error(const double *u, const double *solution, size_t n);

/* Copies a matrix written by rows. */
void set_jacobian(const sdc_matrix *jacobian, size_t n, const double *rows);

/* Kernels are compiled once for each instruction set, with SDC_ISA naming it. */
#define JOIN_NAMES(a, b) a##_##b
#define WITH_SUFFIX(name, isa) JOIN_NAMES(name, isa)
#define THIS_KERNEL(name) WITH_SUFFIX(name, SDC_ISA)
#define DECLARE_KERNELS(name)                                                                      \
    int name##_portable(sdc_batch *batch, void *user);                                             \
    int name##_avx2(sdc_batch *batch, void *user);                                                 \
    int name##_avx512(sdc_batch *batch, void *user)
#ifdef SDC_X86_KERNELS
#define BEST_KERNEL(name)                                                                          \
    (sdc_best_isa() == SDC_ISA_AVX512 ? name##_avx512                                              \
     : sdc_best_isa() == SDC_ISA_AVX2 ? name##_avx2                                                \
                                      : name##_portable)
#else
#define BEST_KERNEL(name) name##_portable
#endif

DECLARE_KERNELS(linear_batch);

#endif
