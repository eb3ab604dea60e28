/* The manual page and the shell's completion, from the tables that parse the flags. */
#include "cli/arguments.h"

#include <problems.h>
#include <stdio.h>
#include <string.h>

static const char *roff(const char *text) {
    return textf("\\&%s", replaced(replaced(text, "\\", "\\e"), "-", "\\-"));
}

static void print_entry(const char *term, const char *text) {
    printf(".TP\n\\fB%s\\fR\n%s\n", roff(term), roff(text));
}

static void print_command_section(const command *c) {
    printf(".SS \"sdcdae %s %s\"\n%s.\n", c->name, roff(c->operands), roff(c->help));
    flag_list flags = flags_of(c);
    EACH (f, flags)
        if (strcmp(f->name, "help") != 0)
            print_entry(textf("--%s %s", f->name, f->value ? replaced(f->value, "|", " | ") : ""),
                        f->help);
}

void print_man_page(const command *const *commands, size_t count) {
    static const char *const statuses[] = {
        "Success.", "A check failed, a regression was found, or solve diverged.",
        "Bad usage or input.", "The environment failed: a missing program, a full disk."};
    static const char *const variables[][2] = {
        {"SDCDAE_LAUNCHER",
         "The command with which reproduce starts its ranks, in place of mpiexec."},
        {"SDCDAE_RANKS", "How many it starts."},
        {"SDCDAE_DATA", "The folder that holds experiments and reference-data."},
        {"SDCDAE_ISA", "portable or avx2: the widest vector instructions to use."}};
    printf(".TH SDCDAE 1 \"\" \"sdcdae %s\"\n.nh\n.ad l\n.SH NAME\nsdcdae \\- %s\n", sdc_version(),
           PROGRAM_SUMMARY);
    puts(".SH SYNOPSIS\n.B sdcdae\n.I COMMAND\n.RI [ FLAG ]..\n.SH DESCRIPTION\n"
         "Runs, checks and draws the experiments of Bolten and Wimmer's paper, and solves single\n"
         "problems. Names ignore letter case. Every command takes \\fB\\-\\-help\\fR.\n"
         ".SH COMMANDS");
    for (size_t i = 0; i < count; i++)
        print_command_section(commands[i]);
    puts(".SH EXIT STATUS");
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        print_entry(textf("%zu", i), statuses[i]);
    puts(".SH ENVIRONMENT");
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        print_entry(variables[i][0], variables[i][1]);
    puts(".SH SEE ALSO\nREADME.md and the pages under docs, in share/doc/sdcdae.");
}

/* The arguments of compgen that complete a flag's value. */
static const char *completion_of(const flag *f) {
    buffer problems = {0};
    if (strcmp(f->name, "problem") == 0) {
        for (const sdc_model_type *const *type = builtin_models; *type; type++)
            append_item(&problems, " ", (*type)->name);
        return textf("-o default -W '%s'", contents(&problems));
    }
    if (strchr(f->value, '|'))
        return textf("-o default -W '%s'", replaced(f->value, "|", " "));
    return strcmp(f->value, "DIR") == 0 ? "-d" : strstr(f->value, "FILE") ? "-f" : "-W ''";
}

static void print_command_cases(const command *c) {
    flag_list flags = flags_of(c);
    buffer names = {0};
    EACH (f, flags) {
        append_item(&names, " ", textf("--%s", f->name));
        if (f->value)
            printf("    '%s --%s '*) how=(%s) ;;\n", c->name, f->name, completion_of(f));
    }
    printf("    '%s '*' -'*) how=(-W '%s') ;;\n", c->name, contents(&names));
    if (strstr(c->operands, "DESCRIPTOR"))
        printf("    '%s '*) how=(-f -W \"$(\"$1\" list --experiments 2>/dev/null)\") ;;\n",
               c->name);
    else if (c->most_operands > 0)
        printf("    '%s '*) how=(-d) ;;\n", c->name);
}

void print_bash_completion(const command *const *commands, size_t count) {
    buffer names = {0};
    puts("# Completion for sdcdae, written by sdcdae --bash-completion.\n"
         "_sdcdae() {\n"
         "    local how=(-W '') word=$2 before=$3\n"
         "    if [ \"$before\" = = ]; then before=${COMP_WORDS[COMP_CWORD - 2]}; fi\n"
         "    case \"${COMP_WORDS[1]} $before $word\" in");
    for (size_t i = 0; i < count; i++) {
        print_command_cases(commands[i]);
        append_item(&names, " ", commands[i]->name);
    }
    printf("    esac\n"
           "    if [ \"$COMP_CWORD\" = 1 ]; then how=(-W '%s --help --version'); fi\n"
           "    mapfile -t COMPREPLY < <(compgen \"${how[@]}\" -- \"$word\")\n"
           "}\n"
           "complete -o filenames -F _sdcdae sdcdae\n",
           contents(&names));
}
