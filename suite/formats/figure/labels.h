/* Where the texts beside points go. */
#ifndef LABELS_H
#define LABELS_H

#include "formats/figure/figure.h"

typedef struct {
    const char *text;
    unsigned colour;
    size_t panel;     /* from 1 */
    double x, height; /* fractions of the panel's axes */
    bool is_hint;     /* small and centred; otherwise it starts to the right of x */
} tag;

typedef LIST(tag) tag_list;

tag_list place_labels(const figure *f);

#endif
