/* The time of each case, in the order of the table, with a marker for each part. */
#include "stages/plot/kinds/kinds.h"

#include "formats/results/readings.h"

void draw_stack(const experiment *e, figure *f) {
    panel *p =
        add_panel(f, "", (axis_style){"case, by its row in the table", .whole_numbers = true},
                  (axis_style){"wall-clock time of the run (s)", .logarithmic = true});
    result_list present = present_results(e);
    map by_part = {0};
    f->columns = 1;
    EACH (r, present) {
        const char *part = (*r)->test->part ? (*r)->test->part : "no part";
        if (!map_get(&by_part, part)) {
            style marks = style_number(p->series.count);
            marks.shape = SHAPE_MARKS;
            map_put(&by_part, part, add_series(p, part, marks));
        }
        add_point(p, map_get(&by_part, part),
                  (point){exactly((double)(r - present.items + 1)), calm_seconds(*r),
                          .projected = !is_measured(*r)});
    }
}
