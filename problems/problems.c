#include "problems.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const sdc_model_type *const builtin_models[] = {&linear_model,
                                                &andrews_model,
                                                &reaction_diffusion_model,
                                                &akzo_model,
                                                &robertson_model,
                                                &transistor_model,
                                                &pendulum_model,
                                                &vdpol_model,
                                                &orego_model,
                                                &hires_model,
                                                &pollu_model,
                                                &ringmod_model,
                                                &bruss_model,
                                                &plei_model,
                                                &beam_model,
                                                &medakzo_model,
                                                &e5_model,
                                                &switching_model,
                                                &heat_modes_model,
                                                &prothero_robinson_model,
                                                &synthetic_model,
                                                &brusselator_square_model,
                                                &brusselator_cube_model,
                                                &nernst_planck_model,
                                                &transamp_model,
                                                &nand_model,
                                                &fe_heat_model,
                                                &wscc9_model,
                                                NULL};

const double no_negative_amounts[20] = {0};

bool parse_count(const char *text, size_t least, size_t most, size_t *count) {
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || !(value >= (double)least && value <= (double)most) ||
        value != floor(value))
        return false;
    *count = (size_t)value;
    return true;
}

bool solution_at(double known_t, const double *known, size_t n, double t, double *u) {
    if (fabs(t - known_t) > 1e-14 * fabs(known_t))
        return false;
    memcpy(u, known, n * sizeof *u);
    return true;
}

double largest_relative_error(const double *u, const double *solution, size_t n) {
    double error = 0;
    for (size_t i = 0; i < n; i++)
        error = fmax(error, fabs((u[i] - solution[i]) / solution[i]));
    return error;
}

double largest_mixed_error(const double *u, const double *solution, size_t n) {
    double error = 0;
    for (size_t i = 0; i < n; i++)
        error = fmax(error, fabs(u[i] - solution[i]) / (1 + fabs(solution[i])));
    return error;
}

void set_jacobian(const sdc_matrix *jacobian, size_t n, const double *rows) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            *sdc_entry(jacobian, i, j) = rows[i * n + j];
}
