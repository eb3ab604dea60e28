/* The flags that compare, history and pair share. */
#include "cli/arguments.h"
#include "support/files.h"

double ratio_from(const arguments *given, const char *name, double usual) {
    const char *text = flag_value(given, name);
    double ratio = usual;
    if (text && (!parse_number(text, &ratio) || !isfinite(ratio) || ratio <= 1))
        fail(STATUS_BAD_INPUT, "--%s is '%s'; it must be a ratio above 1, such as 1.2 for 20%%",
             name, text);
    return ratio;
}

/* Whoever asks for a threshold must get no alarm below it. */
thresholds thresholds_from(const arguments *given, thresholds usual) {
    return (thresholds){
        ratio_from(given, "threshold", usual.of_case),
        ratio_from(given, "group-threshold", ratio_from(given, "threshold", usual.of_group)),
        flag_value(given, "group-threshold")};
}

exit_status give_account(const arguments *given, account *a) {
    const char *junit = output_path(given, "junit"), *markdown = output_path(given, "markdown");
    PUSH(a->details, (passage){.text = a->tallies});
    if (flag_value(given, "json")) {
        print_json(a->json);
    } else {
        print_document(&a->details);
        puts(printable(a->conclusion));
    }
    fflush(stdout);
    if (junit)
        write_file(junit, account_as_junit(a));
    if (markdown)
        write_file(markdown, document_as_markdown(
                                 &a->details, textf("sdcdae %s: %s", a->command, a->conclusion)));
    return main_regression(&a->judgements) ? STATUS_FAILED : STATUS_OK;
}
