#include "cli/arguments.h"
#include "execution/ranks/ranks.h"
#include "machine/description.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static const command *const commands[] = {
    &reproduce_command,    &solve_command,      &run_command,  &check_command,   &plot_command,
    &report_command,       &compare_command,    &pair_command, &history_command, &export_command,
    &coefficients_command, &references_command, &list_command, &worker_command};

typedef struct {
    int count;
    char **words;
    exit_status status;
} invocation;

static void print_usage(FILE *stream) {
    fputs("sdcdae: " PROGRAM_SUMMARY "\n\n"
          "Usage: sdcdae COMMAND [FLAG]..\n\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-14s%s\n", commands[i]->name, commands[i]->help);
    fputs("\nsdcdae COMMAND --help lists its flags, and sdcdae --version prints the version.\n"
          "sdcdae --man and sdcdae --bash-completion print the manual page and the completion "
          "script.\n"
          "docs/glossary.md defines the terms, such as projected, counted, lanes and withheld.\n"
          "Exit status: 0 success; 1 a wrong number, a regression or a divergence; 2 bad input;\n"
          "3 the environment failed.\n",
          stream);
}

static const command *find_command(const char *name) {
    const char *names[COUNT_OF(commands) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        names[i] = commands[i]->name;
    int index = find_name(name, names);
    if (index < 0)
        fail(STATUS_BAD_INPUT, "%s", unknown_name("command", name, names));
    return commands[index];
}

static void dispatch(void *context) {
    invocation *call = context;
    const char *first = call->count > 1 ? call->words[1] : NULL;
    if (!first) {
        print_usage(stderr);
        call->status = STATUS_BAD_INPUT;
    } else if (find_name(first, (const char *[]){"--help", "-h", "help", NULL}) >= 0) {
        if (call->count > 2)
            print_command_help(find_command(call->words[2]));
        else
            print_usage(stdout);
    } else if (same_name(first, "--version")) {
        printf("sdcdae %s (commit %s)\n", sdc_version(), build_commit());
    } else if (same_name(first, "--man")) {
        print_man_page(commands, COUNT_OF(commands));
    } else if (same_name(first, "--bash-completion")) {
        print_bash_completion(commands, COUNT_OF(commands));
    } else {
        const command *c = find_command(first);
        arguments given = parse_arguments(c, call->count, call->words);
        if (given.wants_help)
            print_command_help(c);
        else
            call->status = c->run(&given);
    }
    if (fflush(stdout) != 0 || ferror(stdout))
        fail(STATUS_ENVIRONMENT, "cannot write to standard output: %s", strerror(errno));
}

int main(int count, char **words) {
    invocation call = {count, words, STATUS_OK};
    failure why;
    pool_init();
    use_one_blas_thread();
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails a write, as a full disk does */
    if (!attempt(dispatch, &call, &why)) {
        fprintf(stderr, "sdcdae: %s\n", why.message);
        abort_any_task(call.status = why.status);
    }
    ranks_stop();
    pool_release(NULL);
    return (int)call.status;
}
