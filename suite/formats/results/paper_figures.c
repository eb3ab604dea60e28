#include "formats/results/paper_figures.h"

#include "support/files.h"

#include <string.h>

static settings settings_in(const node *given) {
    settings s = default_settings();
    require_type(given, NODE_MAP);
    EACH (entry, given->children) {
        setting_id id = find_setting(entry->key);
        const char *wrong =
            id < SETTING_COUNT ? set_setting(&s, id, scalar_of(entry)) : "it is no setting";
        if (wrong)
            refuse(entry, "%s", wrong);
    }
    return s;
}

paper_figure_list paper_figures(void) {
    node file = read_tree(data_file("reference-data/paper-figures.yaml"));
    paper_figure_list figures = {0};
    EACH (entry, file.children) {
        PUSH(figures, (paper_figure){(int)number_of(required_child(entry, "number")),
                                     scalar_of(required_child(entry, "experiment")),
                                     child_text(entry, "without_python", NULL),
                                     .cases = settings_in(required_child(entry, "cases"))});
        EACH (id, required_child(entry, "claims")->children)
            PUSH(LAST(figures).claims, scalar_of(id));
    }
    return figures;
}

const paper_figure *paper_figure_named(const char *experiment_name) {
    paper_figure_list figures = paper_figures();
    EACH (figure, figures)
        if (strcmp(figure->experiment, experiment_name) == 0)
            return figure;
    return NULL;
}

bool is_in_figure(const paper_figure *figure, const settings *shipped_case) {
    setting_set chosen = figure->cases.given | ONLY(SET_NODE_SOLVER);
    return strcmp(settings_key(shipped_case, chosen), settings_key(&figure->cases, chosen)) == 0;
}

result_list results_in_figure(const experiment *e) {
    result_list results = {0};
    results.items = NEW(const result *, results.capacity = e->results.count);
    pool_mark mark = pool_now();
    const paper_figure *figure = paper_figure_named(e->descriptor->name);
    const descriptor *shipped = figure ? shipped_descriptor(figure->experiment) : NULL;
    if (shipped && is_run_as(e, shipped))
        EACH (c, shipped->cases)
            if (is_in_figure(figure, &c->settings) && find_result(e, &c->settings))
                results.items[results.count++] = find_result(e, &c->settings);
    pool_release(mark);
    return results;
}
