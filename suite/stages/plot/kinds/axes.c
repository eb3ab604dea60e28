#include "stages/plot/kinds/axes.h"

#include <math.h>

/* NULL for a user's problem. */
static const row *measure_of(const result *r) {
    const table *measures = reference_data("error-measures.csv");
    EACH (measure, measures->rows)
        if (same_name(cell(measure, "problem"), r->given->problem))
            return measure;
    return NULL;
}

static const char *error_at_the_end(const row *measure) {
    const char *kind = cell(measure, "measure"), *unknowns = cell(measure, "scored_name");
    return textf("max. %serror%s%s at the end",
                 same_name(kind, "absolute") ? "" : textf("%s ", kind), *unknowns ? " in " : "",
                 unknowns);
}

static axis_style logarithmic(const char *label) {
    return (axis_style){label, .logarithmic = true};
}

axis_style error_axis_of(const result *r) {
    const row *measure = measure_of(r);
    if (!measure)
        return logarithmic(isnan(value_of(r, "digits")) ? "max. error" : "max. relative error");
    return logarithmic(same_name(cell(measure, "over"), "steps") ? "L∞ error"
                                                                 : error_at_the_end(measure));
}

axis_style of_scored(axis_style axis, const result *r) {
    const row *measure = measure_of(r);
    if (measure && *cell(measure, "scored_name"))
        axis.label = textf("%s in %s", axis.label, cell(measure, "scored_name"));
    return axis;
}

axis_style sweep_error_axis_of(const experiment *e, const result *r) {
    if (!e->descriptor->last_step)
        return of_scored(lte_axis, r);
    return measure_of(r) ? logarithmic(error_at_the_end(measure_of(r))) : error_axis_of(r);
}
