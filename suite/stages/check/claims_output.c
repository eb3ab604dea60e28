/* Verdicts as claims.csv, as JSON and on standard output. */
#include "stages/check/claims.h"

#include <stdio.h>

static const char *in_c(const claim *c) {
    if (!c->is_about_time)
        return "";
    return textf("on ranks: %s; in lanes: %s", verdict_names[c->on_ranks.verdict],
                 verdict_names[c->in_lanes.verdict]);
}

static const char *details_of(const claim *c, const finding *f) {
    return c->is_about_time ? textf("%s%s%s", f->found, *f->found ? " | " : "", f->reason) : "";
}

const char *claims_as_csv(const claim_list *claims) {
    table *t = new_table("id,verdict,paper,found,reason,counted,projected,measured,stored,claim,"
                         "in_c,found_in_seconds,found_on_ranks,found_in_lanes,rule,aside,section");
    EACH (c, *claims)
        ADD_ROW(t, c->id,
                verdict_names[c->judged.verdict == NOT_RUN ? NOT_TESTABLE : c->judged.verdict],
                c->paper, c->judged.found, c->judged.reason, c->counted, c->projected, c->measured,
                c->has_stored ? verdict_names[c->stored] : "", c->says, in_c(c), c->in_seconds,
                details_of(c, &c->on_ranks), details_of(c, &c->in_lanes), c->rule, c->aside,
                c->section);
    return table_as_csv(t);
}

json_t *claims_as_json(const claim_list *claims) {
    json_t *all = json_array();
    EACH (c, *claims)
        json_array_append_new(all, json_pack("{ss ss so ss ss? sb so so}", "id", c->id, "section",
                                             c->section, "claim", json_of_text(c->says), "verdict",
                                             verdict_names[c->judged.verdict], "stored",
                                             c->has_stored ? verdict_names[c->stored] : NULL,
                                             "contradicts_stored", contradicts_stored(c), "found",
                                             json_of_text(c->judged.found), "reason",
                                             json_of_text(c->judged.reason)));
    return all;
}

const char *clocks_behind(const claim_list *claims, size_t offset_of_finding) {
    size_t measured = 0, projected = 0;
    EACH (c, *claims) {
        const finding *f = (const finding *)((const char *)c + offset_of_finding);
        measured += f->measured;
        projected += f->projected;
    }
    return measured + projected > 0 ? textf("%zu measured and %zu projected", measured, projected)
                                    : NULL;
}

void print_claims(const claim_list *claims) {
    buffer ids[VERDICT_COUNT] = {{0}};
    size_t counts[VERDICT_COUNT] = {0};
    EACH (c, *claims) {
        append_item(&ids[c->judged.verdict], " ", c->id);
        counts[c->judged.verdict]++;
    }
    printf("The paper's %zu claims:\n", claims->count);
    for (size_t verdict = 0; verdict < VERDICT_COUNT; verdict++)
        if (counts[verdict] > 0)
            printf("  %2zu %-18s %s\n", counts[verdict], verdict_names[verdict],
                   contents(&ids[verdict]));
    const char *clocks = clocks_behind(claims, offsetof(claim, judged));
    if (clocks)
        printf("Their comparisons of times are %s. A projected time is an estimate.\n", clocks);
    EACH (c, *claims) {
        if (c->judged.verdict == WITHHELD) {
            printf("Why %s is withheld: %s.\n", c->id, c->judged.reason);
            break;
        }
    }
}
