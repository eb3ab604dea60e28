/* Any bytes as a result folder, read and then tabulated, drawn and compared. The input is the
 * folder's files, in the order below, with the byte 1 between them. */
#include "stages/compare/compare.h"
#include "stages/plot/kinds/kinds.h"
#include "stages/plot/plot.h"
#include "support/files.h"

#include <string.h>

static const char *const names[] = {"manifest.json", "descriptor.yaml", "cases.csv",  "samples.csv",
                                    "sweeps.csv",    "steps.csv",       "states.csv", NULL};
static const char *input, *input_end;

static const char *from_input(const char *path) {
    const char *start = input;
    for (int skipped = find_name(file_name_of(path), names); start && skipped > 0; skipped--)
        if ((start = memchr(start, 1, (size_t)(input_end - start))))
            start++;
    const char *end = start ? memchr(start, 1, (size_t)(input_end - start)) : NULL;
    return start && end != start
               ? decode_text(start, (size_t)((end ? end : input_end) - start), path)
               : NULL;
}

static void read_it(void *context) {
    (void)context;
    result_folder folder = read_results_from("folder", from_input);
    environment_table(folder.manifest);
    EACH (e, folder.experiments) {
        table_as_csv(presentation_of(e->descriptor)->tabulate(e));
        text_list figures = figure_names(e);
        for (size_t i = 0; i < figures.count; i++)
            figure_script(figure_of(e, i), figures.items[i]);
        EACH (r, e->results)
            if (is_ok(r))
                verdict_on_numbers(&(case_reference){0}, r, r, &(const char *){0});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    failure why;
    input = (const char *)bytes;
    input_end = input + length;
    pool_init();
    attempt(read_it, NULL, &why);
    pool_release(NULL);
    return 0;
}
