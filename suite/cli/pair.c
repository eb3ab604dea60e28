#include "stages/pair/pair.h"
#include "cli/arguments.h"
#include "support/files.h"

#include <math.h>

static size_t launches_from(const arguments *given) {
    const char *text = flag_value(given, "launches");
    double count = 0;
    if (text && (!parse_number(text, &count) || count != floor(count) || count < LEAST_LAUNCHES ||
                 count > MOST_LAUNCHES))
        fail(STATUS_BAD_INPUT, "--launches is '%s'; it must be a whole number from %d to %d", text,
             LEAST_LAUNCHES, MOST_LAUNCHES);
    return (size_t)count;
}

static pair_request request_from(const arguments *given) {
    text_list names = {0};
    for (size_t i = BUILDS; i < given->operands.count; i++)
        PUSH(names, given->operands.items[i]);
    if (names.count == 0) {
        PUSH(names, data_file("experiments/benchmarks/pair.yaml"));
        PUSH(names, data_file("experiments/stack.yaml"));
    }
    return (pair_request){
        .programs = {given->operands.items[OLD_BUILD], given->operands.items[NEW_BUILD]},
        .experiments = read_experiments(given, &names, false),
        .filter.patterns = flag_values(given, "only"),
        .focus = flag_value(given, "focus"),
        .thresholds = thresholds_from(given, (thresholds){NAN, NAN, false}),
        .launches = launches_from(given),
        .deadline = budget_from(given, "deadline")};
}

static exit_status pair(const arguments *given) {
    pair_request request = request_from(given);
    output_path(given, "junit"); /* A bad path must not show only after the timing. */
    output_path(given, "markdown");
    pairing p = pair_builds(&request);
    account found = account_of_pairing(&p, flag_value(given, "all"));
    return give_account(given, &found);
}

static const flag flags[] = {
    VERDICT_FLAGS,
    THRESHOLD_FLAGS("1.12", "at least 1.025"),
    {"focus", "NAME", "judge this one case or group alone, such as 'preconditioner LU'", false},
    {"launches", "N", "how often both programs are started in a round; default: 12", false},
    {"deadline", "SECONDS", "for one solve, or 0 for none; default: 120, then 20 times OLD's time",
     false},
    {"quick", NULL, "the descriptors' quick settings", false},
    SET_FLAG,
    {"all", NULL, "print every case, not only the worst", false},
    {0}};

const command pair_command = {"pair",
                              "OLD NEW [DESCRIPTOR..]",
                              "Time two sdcdae programs against each other, sample by sample",
                              BUILDS,
                              SIZE_MAX,
                              0,
                              flags,
                              pair};
