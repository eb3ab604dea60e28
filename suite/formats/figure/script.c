/* Writes a figure's data as gnuplot arrays and data blocks, in front of the template. */
#include "formats/figure/figure.h"

#include "formats/figure/labels.h"
#include "formats/figure/layers.h"
#include "formats/figure/legend.h"
#include "support/files.h"

#include <math.h>
#include <string.h>

enum { MAX_TEXT = 400, NOTE_CHARACTERS_AN_INCH = 16 };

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

static void add_axes(buffer *script, const figure *f, bool of_y) {
    const char *axis = of_y ? "y" : "x";
#define AXIS (of_y ? &(*p)->y : &(*p)->x)
    ADD_ARRAY(script, textf("%s_label", axis), p, f->panels, quoted(AXIS->label));
    ADD_ARRAY(script, textf("%s_log", axis), p, f->panels, AXIS->logarithmic ? "1" : "0");
    ADD_ARRAY(script, textf("%s_whole", axis), p, f->panels, AXIS->whole_numbers ? "1" : "0");
    ADD_ARRAY(script, textf("%s_bare", axis), p, f->panels, AXIS->is_bare ? "1" : "0");
    ADD_ARRAY(script, textf("%s_least", axis), p, f->panels, number(range_of(f, *p, of_y).least));
    ADD_ARRAY(script, textf("%s_most", axis), p, f->panels, number(range_of(f, *p, of_y).most));
#undef AXIS
}

static const char *colour_of(const style *look) {
    return textf("0x%06X", look->colour);
}

static void add_legend(buffer *script, const figure *f) {
    legend entries = legend_of(f);
    appendf(script, "legend_entries = %zu; legend_rows = %zu\n", entries.count,
            entries.count > 0 ? LAST(entries).row + 1 : 0);
    ADD_ARRAY(script, "legend_text", e, entries, quoted(e->text));
    ADD_ARRAY(script, "legend_shape", e, entries, textf("%d", (int)e->style.shape));
    ADD_ARRAY(script, "legend_colour", e, entries, colour_of(&e->style));
    ADD_ARRAY(script, "legend_marker", e, entries, textf("%d", e->style.marker));
    ADD_ARRAY(script, "legend_marker_size", e, entries, textf("%g", marker_size_of(&e->style)));
    ADD_ARRAY(script, "legend_has_dot", e, entries, e->has_dot ? "1" : "0");
    ADD_ARRAY(script, "legend_left", e, entries, textf("%.3f", e->left));
    ADD_ARRAY(script, "legend_row", e, entries, textf("%zu", e->row));
}

/* A panel's last curve is an empty one, so that it has one at least. */
static void add_curve_styles(buffer *script, const figure *f) {
    LIST(style) looks = {0};
    text_list firsts = {0};
    PUSH(firsts, "1");
    EACH (p, f->panels) {
        EACH (s, (*p)->series)
            if (has_line(*s))
                PUSH(looks, (*s)->style);
        PUSH(looks, (style){0});
        PUSH(firsts, textf("%zu", looks.count + 1));
    }
    add_array(script, "first_curve", &firsts);
    ADD_ARRAY(script, "curve_shape", look, looks, textf("%d", (int)look->shape));
    ADD_ARRAY(script, "curve_colour", look, looks, colour_of(look));
}

static void add_notes(buffer *script, const figure *f) {
    text_list lines = {0};
    EACH (note, f->notes) {
        buffer line = {0};
        text_list words = split(*note, ' ');
        EACH (word, words) {
            if ((double)(line.length + strlen(*word)) > NOTE_CHARACTERS_AN_INCH * width_of(f)) {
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

static void add_tags(buffer *script, const figure *f) {
    tag_list tags = place_labels(f);
    appendf(script, "tags = %zu\n", tags.count);
    ADD_ARRAY(script, "tag_text", t, tags, quoted(t->text));
    ADD_ARRAY(script, "tag_colour", t, tags, textf("0x%06X", t->colour));
    ADD_ARRAY(script, "tag_panel", t, tags, textf("%zu", t->panel));
    ADD_ARRAY(script, "tag_is_hint", t, tags, t->is_hint ? "1" : "0");
    ADD_ARRAY(script, "tag_x", t, tags, number(t->x));
    ADD_ARRAY(script, "tag_height", t, tags, number(t->height));
}

/* A tic's text is a format too. */
static void add_named_tics(buffer *script, const figure *f) {
    text_list texts = {0}, places = {0}, panels = {0};
    EACH (p, f->panels) {
        EACH (tic, (*p)->tics) {
            PUSH(texts, quoted(replaced(tic->text, "%", "%%")));
            PUSH(places, number(tic->x));
            PUSH(panels, textf("%td", p - f->panels.items + 1));
        }
    }
    appendf(script, "named_tics = %zu\n", texts.count);
    ADD_ARRAY(script, "x_named", p, f->panels, (*p)->tics.count > 0 ? "1" : "0");
    add_array(script, "tic_text", &texts);
    add_array(script, "tic_x", &places);
    add_array(script, "tic_panel", &panels);
}

const char *figure_script(const figure *f, const char *name) {
    buffer script = {0};
    appendf(&script, "set encoding utf8\nname = %s\nheading = %s\n", quoted(name),
            quoted(f->title));
    appendf(&script, "panels = %zu; panel_columns = %zu; width = %.2f; panel_height = %.2f\n",
            f->panels.count, columns_of(f), width_of(f), panel_height_of(f));
    ADD_ARRAY(&script, "panel_title", p, f->panels, quoted((*p)->title));
    add_tags(&script, f);
    add_axes(&script, f, false);
    add_axes(&script, f, true);
    add_named_tics(&script, f);
    add_legend(&script, f);
    add_notes(&script, f);
    add_curve_styles(&script, f);
    bool dots_measured = has_projected_points(f);
    for (size_t i = 0; i < f->panels.count; i++)
        add_layers(&script, f->panels.items[i], i + 1, dots_measured);
    appendf(&script, "\n%s", read_text(data_file("scripts/templates/figure.gp"), 1 << 20));
    return contents(&script);
}
