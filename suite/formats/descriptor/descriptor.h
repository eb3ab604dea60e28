/* An experiment's descriptor and the cases that it stands for. Reading one never loads a problem.
 */
#ifndef DESCRIPTOR_H
#define DESCRIPTOR_H

#include "formats/descriptor/kind.h"
#include "formats/descriptor/scheme_file.h"
#include "formats/descriptor/tree.h"

enum { DESCRIPTOR_FORMAT = 1, MAX_CASES = 100000 };

typedef struct {
    settings settings;
    const char *id;            /* unique in the experiment */
    const char *key;           /* equal for the same case in any folder */
    const char *const *places; /* where each setting was given */
    const char *part;          /* of the software stack in which it spends its time, or NULL */
} test_case;

typedef LIST(test_case) case_list;

typedef struct {
    const char *path, *name, *title, *caption;
    const struct kind *kind;
    case_list cases;
    LIST(const scheme_file *) scheme_files;
    setting_set varying;
    const char *as_run; /* YAML, with --all, --quick and --set applied */
    bool may_diverge;   /* some of its cases are expected to */
    bool only_with_all; /* reproduce leaves it out otherwise */

    /* For some kinds */
    bool last_step;
    number_list draw;   /* the M that get a panel; empty for all */
    settings baseline;  /* the preconditioner or Runge-Kutta method that speedups are over */
    int baseline_nodes; /* a second reference at a fixed M; 0 for none */
    int watch;          /* the unknown whose turning points are looked for, from 1 */
    bool wraps;         /* it is an angle, which turns where it passes an odd multiple of pi */
    const char
        *along; /* the parameter or setting that curves run along, or that peers may choose */
    /* That setting, SET_PARAMS for a parameter, or SETTING_COUNT if the kind is left to choose. */
    setting_id along_setting;
    const char *time_label, *value_label; /* of a plot of the solution */
    number_list targets;                  /* errors to tabulate the time for */
} descriptor;

typedef struct {
    bool quick, all;
    text_list assignments; /* KEY=VALUE */
    bool ranks_only;       /* leave out the groups that are under other conditions alone */
} overrides;

descriptor *read_descriptor(const char *path, const overrides *changes);
/* The text of a file, or NULL if there is none. */
typedef const char *(*file_source)(const char *path);
/* `source` supplies the preconditioners' files; NULL reads them from the disk. */
descriptor *parse_descriptor(const char *text, const char *path, const overrides *changes,
                             file_source source);
/* A path, or the name of an experiment that comes with the program. */
const char *locate_descriptor(const char *name);
text_list shipped_experiments(void);
const descriptor *shipped_descriptor(const char *name);
typedef LIST(const descriptor *) descriptor_list;
/* With and without --all and --quick. Empty if no experiment of that name is shipped. */
descriptor_list shipped_variants(const char *name);
/* NULL, or why the name cannot be a folder's. */
const char *check_experiment_name(const char *name);

/* The value of a key, read by the rules of the setting `like`; 0 if it is missing. */
int child_like(const node *map_node, const char *key, setting_id like);

/* overrides.c */
/* The paths of preconditioners are made absolute too, and with `changes`, as for a run, those of
 * shared objects. */
void apply_overrides(node *root, const char *path, const overrides *changes);
/* Makes each preconditioner's path that of its copy in a result folder. */
void point_to_copies(node *root);
#define COPIES_FOLDER "preconditioners"

/* cases.c */
/* Under its key or that key's plural. NULL if it is missing. */
const node *setting_in(const node *map_node, setting_id id);
/* The values of a list, with ranges such as 2..8 and 1e-3..1e-9 written out. */
node expanded_values(const node *n, setting_type type);
void expand_cases(descriptor *d, const node *root, file_source source);

/* subset.c: an experiment that times the same region of these cases of `d`, and does no more. */
#define SUBSET_NAME "subset"
const char *subset_as_yaml(const descriptor *d, const case_list *cases, int samples);

/* The case that the speedup of `s` is over. */
settings baseline_for(const descriptor *d, const settings *s);
bool is_drawn(const descriptor *d, int nodes);

#endif
