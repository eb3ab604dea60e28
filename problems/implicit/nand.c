/* The NAND gate of the Test Set for IVP Solvers (University of Bari), after Guenther and Rentrop:
 * C(v) v' = f(t, v) for the potentials of 14 nodes, with three MOSFETs in the model of Shichman and
 * Hodges. The residual is the current that leaves each node, summed element by element. */
#include "test_set/test_set.h"

#include <math.h>

/* The nodes with unknown potentials come first, and then those that the sources fix. */
enum {
    UNKNOWNS = 14,
    OUTPUT = 4,
    MIDDLE = 9,
    GROUND = UNKNOWNS,
    SUPPLY,
    BULK,
    INPUT_1,
    INPUT_2,
    NODES
};

typedef struct {
    double threshold, body_effect, surface_potential, gain, reverse_gain;
} channel_type;

/* The Test Set's solution is that of its code, whose enhancement type has a tenth of its gain when
 * source and drain change roles. */
static const channel_type depletion = {-2.43, 0.2, 1.28, 5.35e-4, 5.35e-4},
                          enhancement = {0.2, 0.035, 1.01, 1.748e-3, 1.748e-4};

/* Its four inner nodes follow each other: source, drain, and the bulk beside each. */
typedef struct {
    const channel_type *type;
    int inner, gate, source, drain;
} mosfet;

static const mosfet mosfets[] = {{&depletion, 0, OUTPUT, OUTPUT, SUPPLY},
                                 {&enhancement, 5, INPUT_1, MIDDLE, OUTPUT},
                                 {&enhancement, 10, INPUT_2, GROUND, MIDDLE}};

typedef struct {
    double v[NODES], slope[NODES], leaving[NODES];
} circuit;

static void flow(circuit *c, int from, int to, double current) {
    c->leaving[from] += current;
    c->leaving[to] -= current;
}

static void resistor(circuit *c, int a, int b, double resistance) {
    flow(c, a, b, (c->v[a] - c->v[b]) * (1 / resistance));
}

static void capacitor(circuit *c, int a, int b, double capacitance) {
    flow(c, a, b, capacitance * (c->slope[a] - c->slope[b]));
}

static void junction(circuit *c, int bulk, int terminal) {
    const double at_rest = 2.4e-5, built_in = 0.87, leak = 1e-14, thermal = 25.85;
    double v = c->v[bulk] - c->v[terminal];
    capacitor(c, bulk, terminal,
              v <= 0 ? at_rest / sqrt(1 - v / built_in) : at_rest * (1 + v / (2 * built_in)));
    flow(c, bulk, terminal, v <= 0 ? leak * (exp(v / thermal) - 1) : 0);
}

/* From the higher end of the channel to the lower, with the gate's and the bulk's voltages over
 * that. NaN where the model ends. */
static double channel_current(const channel_type *type, double gain, double across, double gate,
                              double bulk) {
    const double modulation = 0.02;
    double drive =
        gate - type->threshold -
        type->body_effect * (sqrt(type->surface_potential - bulk) - sqrt(type->surface_potential));
    if (drive <= 0)
        return 0;
    return gain * (1 + modulation * across) *
           (drive > across ? across * (2 * drive - across) : drive * drive);
}

static void transistor(circuit *c, const mosfet *m) {
    int source = m->inner, drain = source + 1, source_bulk = source + 2, drain_bulk = source + 3;
    double across = c->v[drain] - c->v[source], gate = c->v[m->gate];
    flow(c, drain, source,
         across >= 0 ? channel_current(m->type, m->type->gain, across, gate - c->v[source],
                                       c->v[source_bulk] - c->v[m->source])
                     : -channel_current(m->type, m->type->reverse_gain, -across, gate - c->v[drain],
                                        c->v[drain_bulk] - c->v[m->drain]));
    for (int side = 0; side < 2; side++) {
        int terminal = side == 0 ? m->source : m->drain;
        resistor(c, source + side, terminal, 4);
        capacitor(c, source + side, m->gate, 6e-5);
        resistor(c, source_bulk + side, BULK, 10);
        junction(c, source_bulk + side, terminal);
    }
}

/* It is low for `level` and as long high, and takes 5 to change by 5 between them. */
static void pulse(circuit *c, int node, double t, double level) {
    double half = level + 5, phase = t - 2 * half * floor(t / (2 * half));
    double into_edge = phase - (phase > half ? half : 0) - level,
           change = into_edge > 0 ? into_edge : 0;
    c->v[node] = phase > half ? 5 - change : change;
    c->slope[node] = into_edge <= 0 ? 0 : phase > half ? -1 : 1;
}

static int residual(double t, const double *v, const double *slope, double *out, void *user) {
    circuit c = {.v = {[SUPPLY] = 5, [BULK] = -2.5}};
    for (int i = 0; i < UNKNOWNS; i++)
        c.v[i] = v[i], c.slope[i] = slope[i];
    pulse(&c, INPUT_1, t, 5);
    pulse(&c, INPUT_2, t, 15);
    for (size_t k = 0; k < sizeof mosfets / sizeof *mosfets; k++)
        transistor(&c, &mosfets[k]);
    capacitor(&c, OUTPUT, GROUND, 5e-5);
    capacitor(&c, MIDDLE, GROUND, 5e-5);
    for (int i = 0; i < UNKNOWNS; i++)
        out[i] = c.leaving[i];
    return SDC_SUCCESS;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[] = {5,    5,    -2.5,    -2.5, 5,       3.62385, 5,
                                     -2.5, -2.5, 3.62385, 0,    3.62385, -2.5,    -2.5};
    static const double edges[] = {5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80};
    *model = (sdc_model){.problem = {.ny = UNKNOWNS,
                                     .residual = residual,
                                     .breakpoint_count = sizeof edges / sizeof *edges,
                                     .breakpoints = edges,
                                     .smooth_inputs = true},
                         .t_end = 80,
                         .y0 = initial};
    return complete_test_problem(model, "nand");
}

const sdc_model_type nand_model = {
    SDC_MODEL_VERSION,
    "nand",
    "a NAND gate as a residual, whose capacitances depend on the voltages",
    create,
    {{0}}};
