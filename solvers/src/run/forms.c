/* What an implicit problem must have, and what it cannot. */
#include "base/error.h"
#include "run/options.h"

#include <math.h>

static const char *objection_to_parts(const sdc_problem *p) {
    if (!p->residual && p->residual_jacobian)
        return "residual_jacobian is set, but residual is NULL";
    if (!p->mass && (p->mass_count > 0 || p->mass_rows || p->mass_columns))
        return "mass_count, mass_rows or mass_columns is set, but mass is NULL";
    if (p->residual && (p->f || p->mass))
        return "a problem with a residual has neither f nor mass";
    if (p->residual && (p->jacobian || p->jacobian_times))
        return "a problem with a residual gives residual_jacobian, and neither jacobian nor "
               "jacobian_times";
    return NULL;
}

static const char *what_is_not_implicit(const sdc_problem *p) {
    if (p->nz > 0 || p->g)
        return "z and g: put all unknowns in y, and give each constraint a row without a slope";
    if (p->lower || p->upper)
        return "bounds: stop at one with an event, or write the problem semi-explicitly";
    return p->solve_node || p->solve_batch ? "solve_node and solve_batch" : NULL;
}

sdc_status sdc_check_form(const sdc_problem *problem, sdc_error *error) {
    if (objection_to_parts(problem))
        return sdc_fail(error, SDC_INVALID, "%s", objection_to_parts(problem));
    if (sdc_is_implicit(problem) && what_is_not_implicit(problem))
        return sdc_fail(error, SDC_INVALID,
                        "a problem with a mass matrix or a residual cannot have %s",
                        what_is_not_implicit(problem));
    return SDC_OK;
}

static bool is_outside_band(const sdc_problem *p, size_t row, size_t column) {
    size_t i = p->band_position ? p->band_position[row] : row;
    size_t j = p->band_position ? p->band_position[column] : column;
    return i > j ? i - j > p->lower_bandwidth : j - i > p->upper_bandwidth;
}

static sdc_status check_entry(const sdc_problem *p, size_t k, sdc_error *error) {
    size_t row = sdc_mass_row(p, k), column = sdc_mass_column(p, k);
    if (row >= p->ny || column >= p->ny)
        return sdc_fail(error, SDC_INVALID,
                        "entry %zu of the mass matrix is (%zu, %zu); both must be below %zu", k,
                        row, column, p->ny);
    if (!isfinite(p->mass[k]))
        return sdc_fail(error, SDC_INVALID,
                        "the mass matrix has %g at (%zu, %zu); it must be finite", p->mass[k], row,
                        column);
    if (p->banded && p->mass[k] != 0 && is_outside_band(p, row, column))
        return sdc_fail(error, SDC_INVALID,
                        "the mass matrix has an entry at (%zu, %zu), outside the band", row,
                        column);
    return SDC_OK;
}

sdc_status sdc_check_mass(const sdc_problem *p, sdc_error *error) {
    if (!p->mass_rows != !p->mass_columns ||
        (!p->mass_rows && p->mass_count > 0 && p->mass_count != p->ny * p->ny))
        return sdc_fail(error, SDC_INVALID,
                        "the mass matrix needs both mass_rows and mass_columns, or else all of its "
                        "%zu entries",
                        p->ny * p->ny);
    if (p->mass_rows && p->mass_count == 0)
        return sdc_fail(error, SDC_INVALID, "mass_rows is set, but mass_count is 0");
    for (size_t k = 0; k < sdc_mass_entries(p); k++)
        if (check_entry(p, k, error) != SDC_OK)
            return SDC_INVALID;
    for (size_t i = 0; p->initial_slope && i < p->ny; i++)
        if (!isfinite(p->initial_slope[i]))
            return sdc_fail(error, SDC_INVALID, "initial_slope[%zu] is %g; it must be finite", i,
                            p->initial_slope[i]);
    return SDC_OK;
}
