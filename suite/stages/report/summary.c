#include "stages/report/summary.h"

#include "formats/results/paper_figures.h"
#include "formats/results/readings.h"
#include "stages/report/fastest.h"

#include <math.h>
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

bool is_about_paper(const result_folder *folder, const claim_list *claims) {
    EACH (e, folder->experiments)
        if (paper_figure_named(e->descriptor->name))
            return true;
    EACH (c, *claims)
        if (c->judged.verdict != NOT_RUN)
            return true;
    return false;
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
        {"are left undecided by timing noise", "is left undecided by timing noise"},
        {"were not run", "was not run"}};
    return phrases[verdict][is_one];
}

/* "is supported on this and that, and fails on the third" */
static const char *conclusions_in_words(const claim_list *claims, bool in_tuned_c) {
    buffer parts = {0};
    for (claim_verdict verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        text_list problems = {0};
        EACH (c, *claims)
            if (c->conclusion_on && (in_tuned_c ? c->on_ranks : c->judged).verdict == verdict)
                PUSH(problems, c->conclusion_on);
        if (problems.count > 0)
            append_item(&parts, parts.length > 0 ? ", and " : "",
                        textf("%s on %s", phrase(verdict, true), in_words(&problems)));
    }
    return contents(&parts);
}

static const char *cost_sentence(const claim_list *claims) {
    census tuned = {0};
    EACH (c, *claims)
        if (c->conclusion_on)
            count(&tuned, c->on_ranks.verdict);
    if (decided(&tuned) == 0)
        return NULL;
    return textf("%s tuned node solves in C, the paper's conclusion %s.",
                 holding(&tuned) < decided(&tuned)
                     ? "The gain needs costly node solves, such as the authors': with"
                     : "With",
                 conclusions_in_words(claims, true));
}

/* To two digits, and without an exponent. */
static const char *rough_factor(double factor) {
    double unit = pow(10, floor(log10(factor)) - 1);
    return textf("%.6g", unit * round(factor / unit));
}

static const char *serial_sentence(const fastest_list *all) {
    text_list parts = {0};
    EACH (found, *all)
        if (found->tuned_serial)
            PUSH(parts, textf("%s times%s on %s",
                              rough_factor(calm_seconds(found->authors_parallel).median /
                                           calm_seconds(found->tuned_serial).median),
                              parts.count > 0 ? "" : " as fast", found->conclusion->conclusion_on));
    return parts.count == 0 ? NULL
                            : textf("Beside the fastest parallel scheme with the authors' node "
                                    "solves, the best tuned serial scheme is %s.",
                                    in_words(&parts));
}

static void push_any(text_list *sentences, const char *sentence) {
    if (sentence)
        PUSH(*sentences, sentence);
}

text_list caveat_sentences(const result_folder *folder, const claim_list *claims) {
    text_list sentences = {0};
    fastest_list fastest = find_fastest_cases(folder, claims);
    push_any(&sentences, cost_sentence(claims));
    push_any(&sentences, serial_sentence(&fastest));
    return sentences;
}

text_list answer_sentences(const result_folder *folder, const claim_list *claims) {
    text_list sentences = {0}, caveats = caveat_sentences(folder, claims);
    PUSH(sentences, textf("the paper's conclusion, that parallel SDC reaches a given accuracy "
                          "sooner than serial SDC, %s.",
                          conclusions_in_words(claims, false)));
    EACH (caveat, caveats)
        PUSH(sentences, *caveat);
    return sentences;
}

static const char *claims_sentence(const claim_list *claims) {
    census all = {0};
    EACH (c, *claims)
        count(&all, c->judged.verdict);
    text_list parts = {0};
    if (holding(&all) > 0)
        PUSH(parts, textf("%zu %s as far as this run can test", holding(&all),
                          holding(&all) == 1 ? "holds" : "hold"));
    for (claim_verdict verdict = PARTLY; verdict < VERDICT_COUNT; verdict++)
        if (all.of[verdict] > 0)
            PUSH(parts, textf("%zu %s", all.of[verdict], phrase(verdict, all.of[verdict] == 1)));
    return textf("Of the paper's %zu claims, %s.", all.all, in_words(&parts));
}

static const char *clocks_sentence(const claim_list *claims) {
    size_t measured = 0, projected = 0;
    EACH (c, *claims) {
        measured += c->judged.measured;
        projected += c->judged.projected;
    }
    if (projected == 0)
        return measured > 0
                   ? textf("All %zu comparisons of times behind this were measured.", measured)
                   : "No comparison of times enters this answer.";
    return textf("Of the comparisons of times behind this, %zu were measured and %zu are "
                 "projected, which means "
                 "estimated from timings on fewer cores or of fewer Newton iterations.",
                 measured, projected);
}

text_list evidence_sentences(const result_folder *folder, const claim_list *claims) {
    text_list sentences = {0};
    fastest_list fastest = find_fastest_cases(folder, claims);
    PUSH(sentences, claims_sentence(claims));
    PUSH(sentences, clocks_sentence(claims));
    EACH (found, fastest)
        if (found->coarse_measured)
            PUSH(sentences, textf("On %s no measured parallel run has an error below %s (M = %d).",
                                  found->conclusion->conclusion_on,
                                  short_number(value_of(found->coarse_measured, "error")),
                                  found->coarse_measured->given->nodes));
    return sentences;
}

const char *noise_sentence(const claim_list *claims) {
    EACH (c, *claims)
        if (c->judged.verdict == WITHHELD)
            return textf("A verdict is withheld where timing noise leaves too few comparisons "
                         "decided. For %s: %s.",
                         c->id, c->judged.reason);
    return NULL;
}

const char *tuned_sentence(const claim_list *claims) {
    census ranks = {0}, lanes = {0};
    EACH (c, *claims) {
        if (c->is_about_time) {
            count(&ranks, c->on_ranks.verdict);
            count(&lanes, c->in_lanes.verdict);
        }
    }
    const char *clocks = clocks_behind(claims, offsetof(claim, on_ranks));
    if (decided(&ranks) + decided(&lanes) == 0)
        return NULL;
    return textf("In tuned C on MPI ranks, %zu of the %zu claims about time that could be decided "
                 "hold%s. In SIMD lanes, %zu of %zu do.",
                 holding(&ranks), decided(&ranks),
                 clocks ? textf(", by %s comparisons", clocks) : "", holding(&lanes),
                 decided(&lanes));
}
