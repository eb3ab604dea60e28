/* Figures as images inside the page. */
#include "stages/report/html.h"
#include "stages/report/page.h"
#include "support/files.h"

#include <math.h>

/* In inches. At this width a figure's text is legible on a phone. */
static const double narrow_width = 3.9, narrow_panel_height = 3;

void add_picture(report *r, const char *folder, const char *name, const char *description) {
    appendf(&r->page,
            "<div class=\"scroll wide\" tabindex=\"0\"><img alt=\"%s\" src=\"%s\"></div>\n",
            escaped(description), svg_address(textf("%s/%s.svg", folder, name)));
}

void add_fitting_picture(report *r, figure *f, const char *folder, const char *name) {
    const char *description = f->title, *narrow = textf(".%s-narrow", name);
    f->title = "";
    f->columns = 1;
    f->width = narrow_width;
    f->panel_height =
        fmin(panel_height_of(f), f->panels.count > 1 ? narrow_panel_height : narrow_width);
    finish_drawing(begin_drawing(f, folder, narrow, "svg"));
    appendf(&r->page,
            "<picture><source media=\"(max-width: 40rem)\" srcset=\"%s\">\n<img alt=\"%s\" "
            "src=\"%s\"></picture>\n",
            svg_address(textf("%s/%s.svg", folder, narrow)), escaped(description),
            svg_address(textf("%s/%s.svg", folder, name)));
    remove_file(textf("%s/%s.svg", folder, narrow));
    remove_file(textf("%s/%s.gp", folder, narrow));
}
