#include "corpus.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name, *help;
    int (*run)(const request *asked);
} commands[] = {
    {"check", "holds each run's error and work to the record, or to --record FILE",
     check_against_record},
    {"record", "prints a new reference-data/corpus-record.csv", print_record},
    {"solutions", "prints a new reference-data/corpus-solutions.csv, from other solvers",
     print_solutions},
    {"survey",
     "runs rtol 1e-2 to 1e-10 and judges by RADAU5 and IDA; --quick leaves out the longest runs, "
     "--verbose lists them, and --krylov or --automatic chooses the linear solver",
     survey},
    {"work", "compares the calls for the same error with those of --library", compare_work},
    {"race", "times the fast mode, RADAU5 and CVODE or IDA to --error X, by default 1e-4", race}};

static int usage(void) {
    puts("Usage: corpus COMMAND [--only PART_OF_A_NAME] [--library LIBSDCDAE.SO]\n\n"
         "--library runs another release's solver. --only implicit takes the problems with a mass "
         "matrix or a\nresidual. For survey and race, --form mass, residual or mixed rewrites the "
         "others so.\n");
    for (size_t k = 0; k < COUNT_OF(commands); k++)
        printf("  %-10s %s\n", commands[k].name, commands[k].help);
    return STATUS_BAD_INPUT;
}

static bool read_flags(int argc, char **argv, request *asked) {
    static const struct option flags[] = {
        {"only", required_argument, NULL, 'o'},   {"library", required_argument, NULL, 'l'},
        {"record", required_argument, NULL, 'r'}, {"error", required_argument, NULL, 'e'},
        {"form", required_argument, NULL, 'f'},   {"krylov", no_argument, NULL, 'k'},
        {"automatic", no_argument, NULL, 'a'},    {"quick", no_argument, NULL, 'q'},
        {"verbose", no_argument, NULL, 'v'},      {0}};
    static const char *const forms[FORMS + 1] = {"as-written", "mass", "residual", "mixed"};
    for (int flag; (flag = getopt_long(argc, argv, "", flags, NULL)) != -1;) {
        if (flag == 'o')
            asked->only = optarg;
        else if (flag == 'l')
            asked->library = optarg;
        else if (flag == 'r')
            asked->file = optarg;
        else if (flag == 'k' || flag == 'a')
            asked->linear_solver = flag == 'k' ? SDC_KRYLOV : SDC_AUTOMATIC;
        else if (flag == 'f' && find_name(optarg, forms) >= 0)
            asked->form = (form)find_name(optarg, forms);
        else if (flag == 'q')
            asked->is_quick = true;
        else if (flag == 'v')
            asked->is_verbose = true;
        else if (flag != 'e' || !parse_number(optarg, &asked->error))
            return false;
    }
    return optind + 1 == argc;
}

int main(int argc, char **argv) {
    request asked = {.only = "", .error = 1e-4};
    pool_init();
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (!read_flags(argc, argv, &asked))
        return usage();
    for (size_t k = 0; k < COUNT_OF(commands); k++)
        if (strcmp(argv[optind], commands[k].name) == 0)
            return commands[k].run(&asked) > 0 ? STATUS_FAILED : STATUS_OK;
    return usage();
}
