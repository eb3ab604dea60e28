#include "cli/arguments.h"

#include <math.h>

double ratio_from(const arguments *given, const char *name, double usual) {
    const char *text = flag_value(given, name);
    double ratio = usual;
    if (text && (!parse_number(text, &ratio) || !isfinite(ratio) || ratio <= 1))
        fail(STATUS_BAD_INPUT, "--%s is '%s'; it must be a ratio above 1, such as 1.2 for 20%%",
             name, text);
    return ratio;
}

/* Whoever asks for a threshold must get no alarm below it. */
thresholds thresholds_from(const arguments *given, thresholds usual) {
    return (thresholds){
        ratio_from(given, "threshold", usual.of_case),
        ratio_from(given, "group-threshold", ratio_from(given, "threshold", usual.of_group)),
        flag_value(given, "group-threshold")};
}
