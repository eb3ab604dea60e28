#include "formats/figure/style.h"

#include <math.h>
#include <sdcdae/sdcdae.h>
#include <string.h>

/* Most are from the palette of Okabe and Ito, for readers who confuse red and green. */
enum {
    BLUE = 0x0072B2,
    GREEN = 0x009E73,
    VERMILION = 0xD55E00,
    PURPLE = 0x8040B0,
    OCHRE = 0xB8960B,
    SKY = 0x45AADD,
    BROWN = 0x7A4A20,
    RED = 0xC8102E
};

static const unsigned palette[] = {BLUE, VERMILION, GREEN, PURPLE, 0x000000, OCHRE, SKY, BROWN};
static const int marker_cycle[] = {CIRCLE, SQUARE, TRIANGLE, DIAMOND, WEDGE, PENTAGON, PLUS, STAR};

static style style_of_other_method(const settings *s) {
    static const style others[METHOD_COUNT] = {[METHOD_SDIRK2] = {SHAPE_SOLID, 0x44AA99, PLUS},
                                               [METHOD_SDIRK3] = {SHAPE_SOLID, 0x6B6B00, PENTAGON},
                                               [METHOD_SDIRK4] = {SHAPE_SOLID, 0x444444, STAR},
                                               [METHOD_ESDIRK4] = {SHAPE_SOLID, RED, WEDGE},
                                               [METHOD_IDA] = {SHAPE_SOLID, 0x000000, SQUARE},
                                               [METHOD_RK8PD] = {SHAPE_SOLID, BLUE, TRIANGLE},
                                               [METHOD_BSIMP] = {SHAPE_SOLID, GREEN, WEDGE},
                                               [METHOD_MSBDF] = {SHAPE_SOLID, PURPLE, DIAMOND},
                                               [METHOD_RADAU5] = {SHAPE_SOLID, OCHRE, PLUS},
                                               [METHOD_CVODE] = {SHAPE_SOLID, BROWN, SQUARE}};
    static const unsigned own_colours[] = {0x332288, 0x6B6B00, 0x44AA99, BROWN, SKY};
    if (s->method < METHOD_FILE)
        return others[s->method];
    uint64_t hash = hash_of(method_name(s), strlen(method_name(s)));
    return (style){SHAPE_SOLID, own_colours[hash % COUNT_OF(own_colours)],
                   hash / 8 % 2 ? PENTAGON : CIRCLE};
}

/* Hues a golden angle apart, so that any number of files stay distinct. The first is a crimson that
 * no built-in preconditioner has. */
static style style_of_file(const settings *s, shape line) {
    static const int markers[] = {STAR, PLUS, PENTAGON, CIRCLE, SQUARE, TRIANGLE, DIAMOND, WEDGE};
    const double first_hue = 345, golden_angle = 137.508, least = 10, most = 185;
    double hue = first_hue + golden_angle * s->file_number;
    unsigned colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        double away = fabs(remainder(hue - 120 * channel, 360));
        colour = colour << 8 | (unsigned)(most - (most - least) * fmax(0, fmin(away / 60 - 1, 1)));
    }
    return (style){line, colour, markers[(size_t)s->file_number % COUNT_OF(markers)]};
}

static style style_of_preconditioner(const settings *s, shape line) {
    static const struct {
        unsigned colour;
        int marker;
    } of[] = {[SDC_IE] = {BLUE, CIRCLE},        [SDC_EE] = {0x000000, TRIANGLE},
              [SDC_LU] = {GREEN, SQUARE},       [SDC_MIN_SR_NS] = {VERMILION, DIAMOND},
              [SDC_MIN_SR_S] = {PURPLE, WEDGE}, [SDC_MIN_SR_FLEX] = {OCHRE, PENTAGON},
              [SDC_PICARD] = {SKY, PLUS},       [SDC_FULL] = {BROWN, STAR},
              [SDC_MIN] = {0x882255, PLUS},     [SDC_MIN3] = {0x44AA99, TRIANGLE},
              [SDC_VDHS] = {0x332288, STAR}};
    if (s->mode == MODE_FAST && !is_given(s, SET_PRECONDITIONER))
        return (style){line, RED, CIRCLE};
    if (s->preconditioner == SDC_CUSTOM)
        return style_of_file(s, line);
    return (style){line, of[s->preconditioner].colour, of[s->preconditioner].marker};
}

/* Colours and markers go round in opposite directions, so as not to become another scheme's pair.
 */
static style turned(style look, size_t turns) {
    size_t colour = 0, marker = 0, count = COUNT_OF(palette);
    for (size_t i = 0; i < count; i++) {
        colour = palette[i] == look.colour ? i : colour;
        marker = marker_cycle[i] == look.marker ? i : marker;
    }
    return turns == 0 ? look
                      : (style){look.shape, palette[(colour + turns) % count],
                                marker_cycle[(marker + count - turns % count) % count]};
}

style style_of_scheme(const settings *s) {
    static const shape lines[] = {[METHOD_SDC_C] = SHAPE_DASHED,
                                  [METHOD_SI_SDC] = SHAPE_DASH_DOTTED,
                                  [METHOD_SDC_E] = SHAPE_DOTTED,
                                  [METHOD_FI_SDC] = SHAPE_SOLID};
    static const size_t turns_of_family[] = {
        [SDC_LOBATTO] = 1, [SDC_GAUSS] = COUNT_OF(palette) - 1};
    return is_sdc(s) ? turned(style_of_preconditioner(s, lines[s->method]),
                              turns_of_family[s->node_family])
                     : style_of_other_method(s);
}

style style_variant(style look, size_t index) {
    return turned(look, 3 * index); /* This passes the families' turns, and comes to all eight. */
}

style style_number(size_t index) {
    return (style){SHAPE_SOLID, palette[index % COUNT_OF(palette)],
                   marker_cycle[index % COUNT_OF(marker_cycle)]};
}

double marker_size_of(const style *s) {
    double by_method = s->shape == SHAPE_DASHED ? 1.35 : s->shape == SHAPE_DASH_DOTTED ? 0.88 : 1;
    bool looks_small = s->marker <= STAR || s->marker >= TRIANGLE;
    return by_method * (looks_small ? 1.25 : 1);
}
