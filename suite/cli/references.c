#include "cli/arguments.h"
#include "formats/descriptor/descriptor.h"
#include "stages/references/shipped.h"

#include <math.h>

static exit_status references(const arguments *given) {
    const char *out = flag_value(given, "out"), *every = flag_value(given, "every");
    double stride = 1;
    if (!out || !*out)
        fail(STATUS_BAD_INPUT, "references needs --out DIR");
    if (every && !(parse_number(every, &stride) && stride >= 1 && stride <= MAX_CASES &&
                   stride == floor(stride)))
        fail(STATUS_BAD_INPUT, "--every is '%.60s'; it must be a whole number from 1 to %d", every,
             MAX_CASES);
    make_shipped_references(out, (size_t)stride);
    return STATUS_OK;
}

static const flag flags[] = {
    {"out", "DIR", "the folder, which gets a table for each problem", false},
    {"every", "N", "make only each Nth reference, as a sample", false},
    {0}};

const command references_command = {
    "references",
    "",
    "Compute the shipped experiments' reference values anew, in extended precision",
    0,
    0,
    0,
    flags,
    references};
