/* Figures as images inside the page. */
#include "stages/plot/plot.h"
#include "stages/report/html.h"
#include "stages/report/page.h"
#include "support/files.h"

#include <math.h>
#include <sys/stat.h>

/* In inches. At this width a figure's text is legible on a phone. */
static const double narrow_width = 3.9, narrow_panel_height = 3;

/* Of the pictures of a report that holds them all. A default run has 9 MB. */
enum { MOST_PICTURE_BYTES = 2500000 };

bool has_too_many_pictures(const result_folder *folder) {
    off_t bytes = 0;
    EACH (e, folder->experiments) {
        text_list names = figure_names(e);
        struct stat file;
        EACH (name, names)
            bytes += stat(textf("%s/%s.svg", e->path, *name), &file) == 0 ? file.st_size : 0;
    }
    return bytes > MOST_PICTURE_BYTES;
}

void add_picture(report *r, const experiment *e, const char *name) {
    const char *file = textf("%s.svg", name);
    appendf(&r->page,
            "<div class=\"scroll wide\" tabindex=\"0\"><img loading=\"lazy\" alt=\"%s\" "
            "src=\"%s\"></div>\n",
            escaped(e->descriptor->title),
            r->links_pictures ? address_of(e->descriptor->name, file)
                              : svg_address(path_in(e->path, file)));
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
