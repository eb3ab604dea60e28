#include "stages/report/summary.h"

#include <string.h>

enum { ONE_FAILURE_IN = 10 }; /* so many claims, at most, for the paper to hold largely */

typedef struct {
    size_t of[VERDICT_COUNT], all;
} census;

static void count(census *c, claim_verdict verdict) {
    c->of[verdict]++;
    c->all++;
}

static size_t holding(const census *c) {
    return c->of[REPRODUCED] + c->of[SUPPORTED];
}

static size_t decided(const census *c) {
    return holding(c) + c->of[PARTLY] + c->of[NOT_REPRODUCED];
}

const char *short_answer(const claim_list *claims) {
    census all = {0}, conclusions = {0};
    EACH (c, *claims) {
        count(&all, c->judged.verdict);
        if (c->conclusion_on)
            count(&conclusions, c->judged.verdict);
    }
    if (decided(&conclusions) == 0)
        return "This run cannot say.";
    if (conclusions.of[NOT_REPRODUCED] == decided(&conclusions))
        return "No.";
    if (holding(&all) == decided(&all))
        return "Yes, as far as this run can tell.";
    bool largely = holding(&conclusions) == decided(&conclusions) &&
                   all.of[NOT_REPRODUCED] * ONE_FAILURE_IN <= decided(&all);
    return largely ? "Largely, yes." : "In part.";
}

static const char *in_words(const text_list *items) {
    buffer text = {0};
    EACH (item, *items)
        append_item(&text, item == &LAST(*items) ? " and " : ", ", *item);
    return contents(&text);
}

static const char *phrase(claim_verdict verdict, bool is_one) {
    static const char *const phrases[VERDICT_COUNT][2] = {
        {"are reproduced", "is reproduced"},
        {"are supported", "is supported"},
        {"hold in part", "holds in part"},
        {"fail", "fails"},
        {"cannot be tested here", "cannot be tested here"},
        {"are withheld", "is withheld"},
        {"were not run", "was not run"}};
    return phrases[verdict][is_one];
}

static const char *counts_in_words(const census *c) {
    text_list parts = {0};
    for (claim_verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
        if (c->of[verdict] > 0)
            PUSH(parts, textf("%zu %s", c->of[verdict], phrase(verdict, c->of[verdict] == 1)));
    return in_words(&parts);
}

static const char *conclusion_sentence(const claim_list *claims) {
    buffer parts = {0};
    for (claim_verdict verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        text_list problems = {0};
        EACH (c, *claims)
            if (c->conclusion_on && c->judged.verdict == verdict)
                PUSH(problems, c->conclusion_on);
        if (problems.count > 0)
            append_item(&parts, parts.length > 0 ? ", and " : "",
                        textf("%s on %s", phrase(verdict, true), in_words(&problems)));
    }
    return textf(
        "Its conclusion, that the parallel schemes beat the serial ones at equal accuracy, %s.",
        contents(&parts));
}

static const char *noise_sentence(const claim_list *claims) {
    EACH (c, *claims)
        if (c->judged.verdict == WITHHELD)
            return textf(
                "A verdict is withheld where noise leaves too few comparisons decided. For %s: %s.",
                c->id, c->judged.reason);
    return NULL;
}

static const char *clocks_on_ranks(const claim_list *claims) {
    const char *clocks = clocks_behind(claims, offsetof(claim, on_ranks));
    return clocks ? textf(", by %s comparisons", clocks) : "";
}

text_list summary_sentences(const claim_list *claims) {
    census timed = {0}, others = {0}, ranks = {0}, lanes = {0};
    EACH (c, *claims) {
        count(c->is_about_time ? &timed : &others, c->judged.verdict);
        if (c->is_about_time) {
            count(&ranks, c->on_ranks.verdict);
            count(&lanes, c->in_lanes.verdict);
        }
    }
    text_list sentences = {0};
    PUSH(sentences, conclusion_sentence(claims));
    PUSH(sentences, textf("Of its %zu claims about time, under the authors' conditions, %s.",
                          timed.all, counts_in_words(&timed)));
    const char *clocks = clocks_behind(claims, offsetof(claim, judged));
    if (clocks)
        PUSH(sentences, textf("Their comparisons of times are %s.", clocks));
    if (timed.of[SUPPORTED] > 0)
        PUSH(sentences, "Supported means that it holds as far as it was tested, in part on "
                        "projections or counts.");
    PUSH(sentences, textf("Of its %zu claims about accuracy and sweeps, %s.", others.all,
                          counts_in_words(&others)));
    if (decided(&ranks) + decided(&lanes) > 0)
        PUSH(sentences,
             textf("The paper does not speak of tuned C. There, %zu of the %zu claims about "
                   "time that could be decided hold on ranks%s, and %zu of %zu in SIMD lanes.",
                   holding(&ranks), decided(&ranks), clocks_on_ranks(claims), holding(&lanes),
                   decided(&lanes)));
    if (noise_sentence(claims))
        PUSH(sentences, noise_sentence(claims));
    return sentences;
}
