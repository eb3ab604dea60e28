#include "base/custom.h"

#include "base/error.h"

#include <math.h>

size_t sdc_q_delta_count(const sdc_options *options) {
    if (options->preconditioner == SDC_CUSTOM && options->q_delta_count > 1)
        return (size_t)options->q_delta_count;
    return options->preconditioner == SDC_MIN_SR_FLEX ? (size_t)options->nodes + 1 : 1;
}

bool sdc_q_delta_is_diagonal(const sdc_options *options) {
    if (options->preconditioner != SDC_CUSTOM)
        return sdc_preconditioner_is_diagonal(options->preconditioner);
    if (!options->q_delta || options->nodes < 1 || options->nodes > SDC_MAX_NODES)
        return false;
    size_t M = (size_t)options->nodes;
    for (size_t i = 0; i < sdc_q_delta_count(options) * M * M; i++)
        if (i / M % M != i % M && options->q_delta[i] != 0)
            return false;
    return true;
}

sdc_status sdc_check_custom(const sdc_options *options, sdc_error *error) {
    if ((options->preconditioner == SDC_CUSTOM) != (options->q_delta != NULL))
        return sdc_fail(
            error, SDC_INVALID,
            "q_delta and the preconditioner SDC_CUSTOM go together; set both or neither");
    if (options->q_delta_count < 0)
        return sdc_fail(error, SDC_INVALID, "q_delta_count is %d; it must not be negative",
                        options->q_delta_count);
    size_t M = (size_t)options->nodes;
    for (size_t i = 0; options->q_delta && i < sdc_q_delta_count(options) * M * M; i++) {
        size_t row = i / M % M, column = i % M;
        double value = options->q_delta[i];
        if (!isfinite(value) || (column > row && value != 0))
            return sdc_fail(
                error, SDC_INVALID,
                "q_delta has %g in row %zu, column %zu of matrix %zu; it must be finite "
                "and lower triangular",
                value, row + 1, column + 1, i / (M * M) + 1);
    }
    return SDC_OK;
}

double sdc_custom_damping(const sdc_options *options) {
    const double usual_size = 2; /* above that of every built-in matrix, whose bits thus stay */
    size_t M = (size_t)options->nodes;
    double size = 0;
    for (size_t row = 0; options->q_delta && row < sdc_q_delta_count(options) * M; row++) {
        double sum = 0;
        for (size_t j = 0; j < M; j++)
            sum += fabs(options->q_delta[row * M + j]);
        size = fmax(size, sum);
    }
    return size > usual_size ? size : 1;
}
