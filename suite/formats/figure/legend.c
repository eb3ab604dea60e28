#include "formats/figure/legend.h"

#include <math.h>

/* In inches, as scripts/templates/figure.gp draws them. */
static const double sample_width = 0.64, character_width = 0.058, side_margins = 0.2;

/* Each begins a row, so that the two methods' schemes stand one above the other. */
typedef enum { OF_SDC_C, OF_SI_SDC, OTHER_CURVES, KEYS, SECTIONS } section;

static section section_of(const series *s) {
    shape line = s->style.shape;
    return line == SHAPE_DASHED        ? OF_SDC_C
           : line == SHAPE_DASH_DOTTED ? OF_SI_SDC
           : s->is_key                 ? KEYS
                                       : OTHER_CURVES;
}

static void collect(const figure *f, legend sections[SECTIONS]) {
    map seen = {0};
    EACH (p, f->panels) {
        EACH (s, (*p)->series) {
            if (!(*s)->name || !((*s)->is_key || (*s)->points.count > 0) ||
                map_get(&seen, (*s)->name))
                continue;
            map_put(&seen, (*s)->name, *s);
            PUSH(sections[section_of(*s)], (legend_entry){(*s)->name, .style = (*s)->style});
        }
    }
    if (!has_projected_points(f))
        return;
    const style open = {SHAPE_MARKS, black, CIRCLE};
    PUSH(sections[KEYS], (legend_entry){"measured time", open, .has_dot = true});
    PUSH(sections[KEYS], (legend_entry){"projected time", open, .has_dot = false});
}

static double widest_of(const legend *entries) {
    double characters = 0;
    EACH (entry, *entries)
        characters = fmax(characters, (double)display_width(entry->text));
    return sample_width + character_width * characters;
}

/* Centred, in rows that are filled evenly. */
static void add_section(legend *all, const legend *entries, double entry_width, double width) {
    double count = (double)entries->count,
           fit = fmax(1, floor((width - side_margins) / entry_width));
    size_t columns = (size_t)ceil(count / ceil(count / fit)),
           first_row = all->count > 0 ? LAST(*all).row + 1 : 0;
    for (size_t i = 0; i < entries->count; i++) {
        PUSH(*all, entries->items[i]);
        LAST(*all).left = width / 2 + ((double)(i % columns) - (double)columns / 2) * entry_width;
        LAST(*all).row = first_row + i / columns;
    }
}

legend legend_of(const figure *f) {
    legend sections[SECTIONS] = {{0}}, all = {0};
    collect(f, sections);
    double of_schemes = fmax(widest_of(&sections[OF_SDC_C]), widest_of(&sections[OF_SI_SDC]));
    for (section i = 0; i < SECTIONS; i++)
        if (sections[i].count > 0)
            add_section(&all, &sections[i], i < OTHER_CURVES ? of_schemes : widest_of(&sections[i]),
                        width_of(f));
    return all;
}
