/* Why one run of an experiment has cases that another lacks. */
#include "stages/compare/compare.h"

#include <string.h>

enum { VALUES_SHOWN = 6 };

typedef struct {
    text_list list;
    map seen;
} value_set;

static value_set values_in(const experiment *e, setting_id id) {
    value_set values = {0};
    EACH (r, e->results) {
        const char *text = is_given(r->given, id) ? setting_text(r->given, id) : "the default";
        if (!map_get(&values.seen, text))
            PUSH(values.list, text);
        map_put(&values.seen, text, r);
    }
    return values;
}

static const char *only_in(const value_set *these, const value_set *others) {
    buffer list = {0};
    size_t count = 0;
    EACH (text, these->list)
        if (!map_get(&others->seen, *text) && ++count <= VALUES_SHOWN + 1)
            append_item(&list, ", ", count > VALUES_SHOWN ? ".." : *text);
    return contents(&list);
}

const char *how_descriptors_differ(const experiment *before, const experiment *after) {
    buffer found = {0};
    for (setting_id id = 0; id < SET_SAMPLES; id++) {
        value_set old = values_in(before, id), current = values_in(after, id);
        const char *lost = only_in(&old, &current), *gained = only_in(&current, &old);
        if (*lost)
            append_item(&found, "; ",
                        textf("%s no longer has %s%s%s", setting_table[id].key, lost,
                              *gained ? ", but " : "", gained));
    }
    if (found.length == 0)
        append(&found, "it combines the same values in other ways");
    if (strcmp(manifest_text(before->manifest, "quick"), manifest_text(after->manifest, "quick")) !=
        0)
        append(&found, " (only one run was made with --quick)");
    return contents(&found);
}
