#include "stages/references/shipped.h"

#include "execution/solving/resolve.h"
#include "stages/references/answering.h"
#include "support/files.h"

/* The row of settings that a run would write. The model supplies its defaults, and no value. */
static const row *settings_as_used(const settings *given) {
    const instance *inst = get_instance(given);
    settings resolved = resolve(inst, given, 1);
    table *t = new_table("");
    const char *cells[SETTING_COUNT];
    for (setting_id id = 0; id < SETTING_COUNT; id++) {
        PUSH(t->columns, setting_table[id].key);
        cells[id] = id == SET_PARAMS ? textf("%s", inst->params) : setting_text(&resolved, id);
    }
    add_row(t, cells);
    return t->rows.items;
}

static void add_questions_of(const descriptor *d, questions *all) {
    EACH (c, d->cases) {
        if (is_given(&c->settings, SET_RTOL) || is_peer(&c->settings))
            continue;
        question q = question_for(d, &c->settings, settings_as_used(&c->settings));
        if (!q.refusal)
            add_question(all, q);
    }
}

static questions shipped_questions(size_t stride) {
    questions all = {0}, chosen = {0};
    text_list names = shipped_experiments();
    EACH (name, names) {
        descriptor_list variants = shipped_variants(*name);
        EACH (d, variants)
            add_questions_of(*d, &all);
    }
    for (size_t i = 0; i < all.list.count; i += stride)
        add_question(&chosen, *all.list.items[i]);
    return chosen;
}

void make_shipped_references(const char *folder, size_t stride) {
    make_folders(folder);
    questions all = shipped_questions(stride);
    text_list lines = answer_questions(&all), problems = {0};
    map tables = {0};
    EACH (q, all.list) {
        const char *problem = (*q)->of.problem.name;
        buffer *text = map_get(&tables, problem);
        if (!text) {
            map_put(&tables, problem, text = NEW(buffer, 1));
            append(text, answers_header());
            PUSH(problems, problem);
        }
        append(text, lines.items[q - all.list.items]);
    }
    EACH (problem, problems)
        write_file(textf("%s/%s.csv", folder, *problem), contents(map_get(&tables, *problem)));
}
