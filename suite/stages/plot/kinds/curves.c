#include "stages/plot/kinds/curves.h"

#include <string.h>

result_list without_repeats(const result_list *results) {
    result_list kept = {0};
    map seen = {0};
    EACH (r, *results) {
        const settings *s = (*r)->given;
        const char *key =
            is_peer(s) ? settings_key(s, ALL_SETTINGS & ~settings_passed_over(s)) : NULL;
        if (!key || !map_get(&seen, key))
            PUSH(kept, *r);
        if (key)
            map_put(&seen, key, *r);
    }
    return kept;
}

/* The problem must be the same. Any other setting counts only where both cases use it. */
static bool may_join(const result *r, const result *member, freedom within) {
    settings a = without_parameter(r->given, within.parameter);
    settings b = without_parameter(member->given, within.parameter);
    setting_set used = a.given & b.given & ~settings_passed_over(&a) & ~settings_passed_over(&b);
    setting_set compared =
        ((used & ~ONLY(SET_METHOD)) | ONLY(SET_PARAMS) | ONLY(SET_T_END)) & ~within.settings;
    return strcmp(settings_key(&a, compared), settings_key(&b, compared)) == 0;
}

group_list panels_of(const result_list *results, freedom within) {
    result_list of_sdc = {0}, others = {0}, distinct = without_repeats(results);
    EACH (r, distinct) {
        result_list *list = is_sdc((*r)->given) ? &of_sdc : &others;
        PUSH(*list, *r);
    }
    group_list panels = group_ignoring(&of_sdc, ALL_SETTINGS & ~within.settings, within.parameter);
    EACH (r, others) {
        bool has_joined = false;
        EACH (members, panels) {
            if (!may_join(*r, members->items[0], within))
                continue;
            PUSH(*members, *r);
            has_joined = true;
        }
        if (!has_joined) {
            PUSH(panels, (result_list){0});
            PUSH(LAST(panels), *r);
        }
    }
    return panels;
}

static setting_set differences(const settings *a, const settings *b) {
    setting_set found = 0;
    for (setting_id id = 0; id < SET_SAMPLES; id++)
        if (strcmp(settings_key(a, ONLY(id)), settings_key(b, ONLY(id))) != 0)
            found |= ONLY(id);
    return found;
}

/* M is named too where other schemes have another. */
curve_look look_of(const group_list *curves, const result_list *curve, setting_set unnamed) {
    const settings *own = curve->items[0]->given;
    const char *name = scheme_name(own);
    setting_set named = 0;
    size_t place = 0;
    EACH (other, *curves) {
        const settings *theirs = other->items[0]->given;
        if (is_sdc(theirs) && is_given(theirs, SET_NODES) && theirs->nodes != own->nodes)
            named |= ONLY(SET_NODES);
        if (strcmp(scheme_name(theirs), name) != 0)
            continue;
        named |= differences(own, theirs);
        place += other < curve && (differences(own, theirs) & ~unnamed) != 0;
    }
    const char *label = settings_label(own, named & ~unnamed & ~settings_passed_over(own), ", ");
    return (curve_look){*label ? textf("%s, %s", name, label) : name,
                        style_variant(style_of_scheme(own), place)};
}

void add_curves(const experiment *e, const result_list *results, setting_set course, panel *p,
                result_plotter plot) {
    group_list curves = group_by(results, ALL_SETTINGS & ~course);
    EACH (curve, curves) {
        curve_look look = look_of(&curves, curve, course);
        series *s = add_series(p, look.name, look.style);
        EACH (r, *curve)
            plot(e, *r, p, s);
    }
}
