/* Any bytes as a preconditioner's file and as a Butcher table. The library must take whatever is
 * accepted, and the analysis must cope with it. */
#include "execution/solving/resolve.h"
#include "formats/results/iteration.h"
#include "support/files.h"

#include <stdlib.h>

static void use(const scheme_file *file, int nodes) {
    settings s = default_settings();
    *(file->stages > 0 ? &s.method : &s.preconditioner) =
        file->stages > 0 ? METHOD_TABLE : SDC_CUSTOM;
    s.problem = "linear";
    s.nodes = nodes;
    if (use_scheme_file(&s, file))
        return;
    instance *inst = get_instance(&s);
    settings resolved = resolve(inst, &s, 1);
    if (check_case(inst, &resolved).cause || how_matrices_differ(&s, &s))
        abort();
    iteration it = iteration_of(&s, 3);
    spectral_radius(&it, -1);
    nonstiff_limit(&it);
    stiff_growth(&it);
    step_amplification(&it, -1);
}

static void read_it(void *context) {
    const buffer *input = context;
    const scheme_file *file =
        parse_scheme_file(decode_text(input->bytes, input->length, "p.csv"), "p.csv");
    for (int nodes = 1; nodes <= SDC_MAX_NODES; nodes++)
        use(file, nodes);
}

static void read_as_table(void *context) {
    const buffer *input = context;
    use(parse_table_file(decode_text(input->bytes, input->length, "p.csv"), "p.csv"), 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    failure why;
    pool_init();
    attempt(read_it, &(buffer){(char *)bytes, length, 0}, &why);
    attempt(read_as_table, &(buffer){(char *)bytes, length, 0}, &why);
    pool_release(NULL);
    return 0;
}
