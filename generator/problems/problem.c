#include "problems/problem.h"

#include <string.h>

static const struct {
    const char *name;
    void (*set_up)(problem *p, workspace *memory);
} problems[] = {
    {"linear", set_up_linear},         {"synthetic", set_up_linear},
    {"heat-modes", set_up_heat_modes}, {"prothero-robinson", set_up_prothero_robinson},
    {"andrews", set_up_andrews},       {"reaction-diffusion", set_up_reaction_diffusion}};

bool set_up_problem(problem *p, const generator_case *c, workspace *memory) {
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        if (strcmp(c->problem.name, problems[i].name) != 0)
            continue;
        *p = (problem){.of = c, .alike = 1};
        problems[i].set_up(p, memory);
        if (!p->show) {
            p->shown_ny = p->ny;
            p->shown_n = p->n;
        }
        if (p->scored == 0)
            p->scored = p->shown_n;
        return true;
    }
    return false;
}
