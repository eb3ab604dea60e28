#include "formats/results/paper.h"

#include "support/files.h"

#include <string.h>

static settings scheme_in(const row *r) {
    static const setting_id columns[] = {SET_METHOD, SET_PRECONDITIONER, SET_NODES};
    settings s = default_settings();
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        const char *wrong = set_setting(&s, columns[i], cell(r, setting_table[columns[i]].key));
        if (wrong)
            fail(STATUS_BAD_INPUT, "%s:%zu: %s", r->owner->path, r->line, wrong);
    }
    return s;
}

paper_speedup_list papers_speedups(void) {
    const table *t = reference_data("paper-speedups.csv");
    paper_speedup_list values = {0};
    EACH (r, t->rows)
        PUSH(values,
             (paper_speedup){cell(r, "claim"), cell(r, "experiment"), scheme_in(r),
                             same_name(cell(r, "nodes_stated"), "true"), number_in(r, "speedup")});
    return values;
}

paper_speedup_list papers_speedups_in(const experiment *e) {
    paper_speedup_list all = papers_speedups(), own = {0};
    const descriptor *shipped = NULL;
    EACH (value, all) {
        if (strcmp(value->experiment, e->descriptor->name) != 0)
            continue;
        shipped = shipped ? shipped : shipped_descriptor(value->experiment);
        if (shipped_case(e, shipped, &value->scheme, CONDITIONS_RANKS) ||
            shipped_case(e, shipped, &value->scheme, CONDITIONS_AUTHORS))
            PUSH(own, *value);
    }
    return own;
}

const result *shipped_case(const experiment *e, const descriptor *shipped, const settings *scheme,
                           int conditions) {
    if (!is_run_as(e, shipped))
        return NULL;
    EACH (c, shipped->cases)
        if (c->settings.conditions == conditions && same_scheme(&c->settings, scheme) &&
            c->settings.nodes == scheme->nodes && find_result(e, &c->settings))
            return find_result(e, &c->settings);
    return NULL;
}
