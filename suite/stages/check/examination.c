#include "stages/check/examination.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

void miss(examination *x, const char *format, ...) {
    char what[400];
    va_list values;
    va_start(values, format);
    vsnprintf(what, sizeof what, format, values);
    va_end(values);
    PUSH(x->misses, textf("%s", what));
}

void compare_value(examination *x, const char *what, double expected, double found,
                   double tolerance) {
    if (isnan(tolerance))
        return;
    x->comparisons++;
    if (!(fabs(found - expected) <= tolerance + SAVED_PRECISION * fabs(expected)))
        miss(x, "%s: expected %s, found %s, tolerance %.3g", what, exact_number(expected),
             isnan(found) ? "NaN" : exact_number(found), tolerance);
}
