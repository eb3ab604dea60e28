#include "formats/figure/bare.h"

#include "support/latex.h"

#include <math.h>

/* In inches: one column and both columns of a two-column journal page. */
static const double column_width = 3.4, page_width = 7;
static const double least_panel_width = 2.3, most_panel_height = 2.6;
enum { MOST_PANELS_IN_A_COLUMN = 3 }; /* More would not fit on a page. */

const char *make_bare(figure *f, double width) {
    buffer caption = {0};
    appendf(&caption, "%s%s\n", latex_text(f->title), ends_with(f->title, ".") ? "" : ".");
    EACH (note, f->notes)
        appendf(&caption, "%s\n", latex_text(*note));
    f->title = "";
    f->notes.count = 0;
    f->width = width > 0                                    ? width
               : f->panels.count <= MOST_PANELS_IN_A_COLUMN ? column_width
                                                            : page_width;
    f->columns = (size_t)fmin((double)columns_of(f), floor(f->width / least_panel_width));
    f->panel_height = fmin(panel_height_of(f), most_panel_height);
    return contents(&caption);
}
