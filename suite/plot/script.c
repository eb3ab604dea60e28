/* Writes a figure's data as gnuplot arrays and a data block, in front of the template. */
#include "plot/figure.h"

#include "support/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TEXT = 400, NOTE_WIDTH = 118 };

/* gnuplot runs backquoted text even inside double quotes, and its line reader pairs up quotes on
 * its own. So every character that means something to it goes in octal. */
static const char *quoted(const char *text) {
    buffer out = {0};
    size_t length = strlen(text);
    length = valid_utf8_length(text, length < MAX_TEXT ? length : MAX_TEXT);
    append(&out, "\"");
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)text[i];
        if (strchr("\"'\\`@#$", c))
            appendf(&out, "\".\"\\%03o\".\"", c);
        else
            append_bytes(&out, c < ' ' || c == 127 ? " " : text + i, 1);
    }
    append(&out, "\"");
    return contents(&out);
}

static const char *number(double value) {
    return isfinite(value) ? textf("%.9e", value) : "NaN";
}

/* gnuplot has no empty arrays. */
static void add_array(buffer *script, const char *name, const text_list *values) {
    appendf(script, "array %s[%zu]\n", name, values->count > 0 ? values->count : 1);
    for (size_t i = 0; i < values->count; i++)
        appendf(script, "%s[%zu] = %s%s", name, i + 1, values->items[i],
                i % 4 == 3 || i + 1 == values->count ? "\n" : "; ");
}

#define ADD_ARRAY(script, name, item, list, value)                                                 \
    do {                                                                                           \
        text_list values = {0};                                                                    \
        EACH (item, list)                                                                          \
            PUSH(values, value);                                                                   \
        add_array(script, name, &values);                                                          \
    } while (0)

typedef struct {
    double least, most;
} range;

static void include_panel(range *r, const panel *p, bool of_y) {
    bool logarithmic = (of_y ? p->y : p->x).logarithmic;
    EACH (s, p->series) {
        EACH (at, (*s)->points) {
            spread value = of_y ? at->y : at->x;
            double low = logarithmic && !(value.low > 0) ? NAN : value.low;
            r->least = fmin(r->least, fmin(value.median, low));
            r->most = fmax(r->most, fmax(value.median, value.high));
        }
    }
}

/* With a margin, so that no marker touches the frame. */
static range range_of(const figure *f, const panel *p, bool of_y) {
    const axis_style *axis = of_y ? &p->y : &p->x;
    range r = {NAN, NAN};
    EACH (other, f->panels)
        if (*other == p || (p->shares_ranges && (*other)->shares_ranges &&
                            strcmp(p->shares_ranges, (*other)->shares_ranges) == 0))
            include_panel(&r, *other, of_y);
    if (!isfinite(r.least) || !isfinite(r.most))
        return (range){1, 10};
    double low = axis->logarithmic ? log10(r.least) : r.least;
    double high = axis->logarithmic ? log10(r.most) : r.most;
    double margin = fmax(0.06 * (high - low), high - low > 1e-9 * fabs(high) ? 0 : 0.5);
    low -= margin;
    high += margin * (!of_y && p->room_for_labels ? 2.2 : 1);
    return axis->logarithmic ? (range){pow(10, low), pow(10, high)} : (range){low, high};
}

static void add_axes(buffer *script, const figure *f, bool of_y) {
    const char *axis = of_y ? "y" : "x";
#define AXIS (of_y ? &(*p)->y : &(*p)->x)
    ADD_ARRAY(script, textf("%s_label", axis), p, f->panels, quoted(AXIS->label));
    ADD_ARRAY(script, textf("%s_log", axis), p, f->panels, AXIS->logarithmic ? "1" : "0");
    ADD_ARRAY(script, textf("%s_whole", axis), p, f->panels, AXIS->whole_numbers ? "1" : "0");
    ADD_ARRAY(script, textf("%s_least", axis), p, f->panels, number(range_of(f, *p, of_y).least));
    ADD_ARRAY(script, textf("%s_most", axis), p, f->panels, number(range_of(f, *p, of_y).most));
#undef AXIS
}

typedef LIST(const series *) series_list;

static void add_styles(buffer *script, const char *prefix, const series_list *all) {
    ADD_ARRAY(script, textf("%s_shape", prefix), s, *all, textf("%d", (int)(*s)->style.shape));
    ADD_ARRAY(script, textf("%s_colour", prefix), s, *all, textf("0x%06X", (*s)->style.colour));
    ADD_ARRAY(script, textf("%s_marker", prefix), s, *all, textf("%d", (*s)->style.marker));
}

static void add_legend(buffer *script, const series_list *all) {
    series_list entries = {0};
    map seen = {0};
    size_t widest = 0;
    EACH (s, *all) {
        if (!(*s)->name || map_get(&seen, (*s)->name))
            continue;
        map_put(&seen, (*s)->name, *s);
        PUSH(entries, *s);
        widest = display_width((*s)->name) > widest ? display_width((*s)->name) : widest;
    }
    appendf(script, "legend_entries = %zu; legend_characters = %zu\n", entries.count, widest);
    ADD_ARRAY(script, "legend_text", s, entries, quoted((*s)->name));
    add_styles(script, "legend", &entries);
}

static void add_notes(buffer *script, const figure *f) {
    text_list lines = {0};
    EACH (note, f->notes) {
        buffer line = {0};
        text_list words = split(*note, ' ');
        EACH (word, words) {
            if (line.length + strlen(*word) > NOTE_WIDTH) {
                PUSH(lines, quoted(contents(&line)));
                line = (buffer){0};
            }
            append_item(&line, " ", *word);
        }
        PUSH(lines, quoted(contents(&line)));
    }
    appendf(script, "notes = %zu\n", lines.count);
    add_array(script, "note", &lines);
}

/* The label beside a point. */
typedef struct {
    const char *text;
    unsigned colour;
    size_t panel;
    double x, height; /* the height is a fraction of the panel's */
} tag;

typedef LIST(tag) tag_list;

static int lowest_first(const void *a, const void *b) {
    double x = ((const tag *)a)->height, y = ((const tag *)b)->height;
    return (x > y) - (x < y);
}

/* Pushes labels apart, upwards and then back down from the top. */
static void separate(tag *tags, size_t count) {
    const double gap = 0.07, top = 0.96;
    qsort(tags, count, sizeof *tags, lowest_first);
    for (size_t i = 1; i < count; i++)
        tags[i].height = fmax(tags[i].height, tags[i - 1].height + gap);
    for (size_t i = count; i-- > 0;)
        tags[i].height = fmin(tags[i].height, i + 1 < count ? tags[i + 1].height - gap : top);
}

static void collect_tags(const figure *f, size_t index, tag_list *tags) {
    const panel *p = f->panels.items[index];
    range r = range_of(f, p, true);
    size_t first = tags->count;
    EACH (s, p->series) {
        EACH (at, (*s)->points) {
            double y = at->y.median;
            double height = p->y.logarithmic ? log(y / r.least) / log(r.most / r.least)
                                             : (y - r.least) / (r.most - r.least);
            if (at->label)
                PUSH(*tags, (tag){at->label, (*s)->style.colour, index + 1, at->x.median, height});
        }
    }
    if (tags->count > first)
        separate(tags->items + first, tags->count - first);
}

static void add_tags(buffer *script, const figure *f) {
    tag_list tags = {0};
    for (size_t i = 0; i < f->panels.count; i++)
        collect_tags(f, i, &tags);
    appendf(script, "tags = %zu\n", tags.count);
    ADD_ARRAY(script, "tag_text", t, tags, quoted(t->text));
    ADD_ARRAY(script, "tag_colour", t, tags, textf("0x%06X", t->colour));
    ADD_ARRAY(script, "tag_panel", t, tags, textf("%zu", t->panel));
    ADD_ARRAY(script, "tag_x", t, tags, number(t->x));
    ADD_ARRAY(script, "tag_height", t, tags, number(t->height));
}

static void add_data(buffer *script, const series_list *all) {
    append(script,
           "# A block a series: x, its bar, y, its bar, and 1 if not measured\n$data << END\n");
    EACH (s, *all) {
        EACH (at, (*s)->points)
            appendf(script, "%.6g %.6g %.6g %.6g %.6g %.6g %d\n", at->x.median,
                    fmin(at->x.low, at->x.median), fmax(at->x.high, at->x.median), at->y.median,
                    fmin(at->y.low, at->y.median), fmax(at->y.high, at->y.median), at->projected);
        append(script, "\n\n");
    }
    append(script, "END\n");
}

const char *figure_script(const figure *f, const char *name) {
    buffer script = {0};
    series_list all = {0};
    text_list ends = {0};
    EACH (p, f->panels) {
        EACH (s, (*p)->series)
            if ((*s)->points.count > 0)
                PUSH(all, *s);
        PUSH(ends, textf("%zu", all.count));
    }
    appendf(&script, "set encoding utf8\nname = %s\nheading = %s\n", quoted(name),
            quoted(f->title));
    appendf(&script, "panels = %zu; panel_columns = %zu; panel_height = %.2f\n", f->panels.count,
            f->columns < f->panels.count ? f->columns : f->panels.count,
            f->panel_height > 0 ? f->panel_height : 2.7);
    ADD_ARRAY(&script, "panel_title", p, f->panels, quoted((*p)->title));
    add_tags(&script, f);
    add_array(&script, "last_series", &ends);
    add_axes(&script, f, false);
    add_axes(&script, f, true);
    add_styles(&script, "series", &all);
    add_legend(&script, &all);
    add_notes(&script, f);
    add_data(&script, &all);
    appendf(&script, "\n%s", read_text(data_file("scripts/templates/figure.gp"), 1 << 20));
    return contents(&script);
}
