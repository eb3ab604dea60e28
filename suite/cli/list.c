#include "cli/arguments.h"
#include "execution/peers/peers.h"
#include "formats/descriptor/descriptor.h"
#include "machine/cores.h"
#include "support/files.h"

#include <problems.h>

static void list_problems(void) {
    puts("Problems");
    for (const sdc_model_type *const *type = builtin_models; *type; type++) {
        printf("  %-25s%s\n", (*type)->name, (*type)->description);
        for (const sdc_parameter *p = (*type)->parameters; p->name; p++)
            printf("    %-23s  %s\n", textf("%s=%s", p->name, p->default_value), p->help);
    }
}

static void list_methods(void) {
    static const char *const about[METHOD_IDA] = {
        [METHOD_SDC_C] = "constrained SDC, which solves g = 0 at each node and sweep",
        [METHOD_SI_SDC] = "semi-integrating SDC, whose unknowns are y' and z",
        [METHOD_SDC_E] = "embedded SDC, which sweeps g like f",
        [METHOD_FI_SDC] = "fully integrating SDC, whose unknowns are y' and z'",
        [METHOD_SDIRK2] = "Runge-Kutta of order 2 in 2 stages, by Alexander",
        [METHOD_SDIRK3] = "Runge-Kutta of order 3 in 3 stages, by Alexander",
        [METHOD_SDIRK4] = "Runge-Kutta of order 4 in 5 stages, by Hairer and Wanner",
        [METHOD_ESDIRK4] = "Runge-Kutta of order 4 in 5 implicit stages, by Kennedy and Carpenter"};
    puts("\nMethods");
    for (settings s = default_settings(); setting_table[SET_METHOD].names[s.method]; s.method++) {
        const char *text = is_peer(&s) ? peer_description(&s) : about[s.method];
        printf("  %-25s%s\n", setting_text(&s, SET_METHOD), text ? text : "not in this build");
    }
    printf("  %-25s%s\n", "FILE.csv", "your own Butcher table");
    printf("  %-25s%s\n", "FILE.so", "your own solver");
}

static void list_preconditioners(void) {
    static const char *const about[] = {
        [SDC_IE] = "serial: implicit Euler",
        [SDC_EE] = "serial: explicit Euler",
        [SDC_LU] = "serial: from the LU factors of Q's transpose",
        [SDC_MIN_SR_NS] = "parallel: minimal spectral radius for non-stiff problems",
        [SDC_MIN_SR_S] = "parallel: minimal spectral radius for stiff problems",
        [SDC_MIN_SR_FLEX] = "parallel: a new diagonal in each sweep; not in the paper",
        [SDC_PICARD] = "parallel: Picard iteration; not in the paper",
        [SDC_FULL] =
            "parallel in Q's eigenbasis: simplified Newton, as in RADAU5; not in the paper",
        [SDC_CUSTOM] = "your own: parallel if it is diagonal",
        [SDC_MIN] = "parallel: Speck's search for a small spectral radius on stiff problems",
        [SDC_MIN3] = "parallel: a later search of Speck's; not in the paper",
        [SDC_VDHS] = "parallel: van der Houwen and Sommeijer's; not in the paper"};
    puts("\nPreconditioners");
    for (size_t p = 0; p < COUNT_OF(about); p++)
        printf("  %-25s%s\n", setting_table[SET_PRECONDITIONER].names[p], about[p]);
}

static exit_status list(const arguments *given) {
    if (flag_value(given, "cores")) {
        printf("%d\n", usable_cores());
        return STATUS_OK;
    }
    text_list experiments = shipped_experiments();
    if (flag_value(given, "experiments")) {
        EACH (name, experiments)
            puts(*name);
        return STATUS_OK;
    }
    list_problems();
    list_methods();
    list_preconditioners();
    puts("\nKinds of experiment");
    for (const char *const *names = kind_names(); *names; names++)
        printf("  %-25s%s\n", *names, find_kind(*names)->help);
    printf("\nExperiments, in %s\n", data_file("experiments"));
    EACH (name, experiments) {
        node file = read_tree(data_file(textf("experiments/%s.yaml", *name)));
        printf("  %-25s%s\n", *name, child_text(&file, "title", ""));
    }
    return STATUS_OK;
}

static const flag flags[] = {
    {"cores", NULL, "print only how many physical cores this process may use", false},
    {"experiments", NULL, "print only the names of the shipped experiments", false},
    {0}};

const command list_command = {
    "list", "", "List problems, methods, preconditioners and experiments", 0, 0, 0, flags, list};
