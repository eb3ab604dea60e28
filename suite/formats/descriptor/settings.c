#include "formats/descriptor/settings.h"

#include "support/files.h"

#include <math.h>
#include <sdcdae/sdcdae.h>
#include <string.h>

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define TEXT(field, plural) #field, plural, TYPE_TEXT, offsetof(settings, field), NULL, 0, 0
#define CHOICE(field, plural, ...)                                                                 \
#field, plural, TYPE_CHOICE, offsetof(settings, field), NAMES(__VA_ARGS__), 0, 0
#define WHOLE(field, least, most)                                                                  \
#field, NULL, TYPE_WHOLE, offsetof(settings, field), NULL, least, most
#define REAL(field, least, most)                                                                   \
#field, NULL, TYPE_REAL, offsetof(settings, field), NULL, least, most

const setting setting_table[SETTING_COUNT] = {
    {TEXT(problem, "problems"),
     "a built-in problem, or the path of a Python file or a shared object"},
    {TEXT(params, "param"), "the problem's parameters"},
    {REAL(t_end, -1e300, 1e300),
     "the end time, which may precede the start; default: the problem's"},
    {CHOICE(method, "methods", "sdc-c", "si-sdc", "sdc-e", "fi-sdc", "sdirk2", "sdirk3", "sdirk4",
            "esdirk4", "ida", "rk8pd", "bsimp", "msbdf", "radau5", "cvode"),
     "or a Butcher table in a CSV file, or a shared object; default: sdc-c"},
    {CHOICE(preconditioner, "preconditioners", "IE", "EE", "LU", "MIN-SR-NS", "MIN-SR-S",
            "MIN-SR-FLEX", "PICARD", "FULL", "FILE.csv", "MIN", "MIN3", "VDHS"),
     "the matrix Q_delta; default: LU"},
    {CHOICE(node_family, "node_families", "radau", "lobatto", "gauss"),
     "all but radau need fixed steps; default: radau"},
    {WHOLE(nodes, 1, SDC_MAX_NODES), "collocation nodes M; default: 5"},
    {REAL(dt, 1e-300, 1e300), "the step size, or with a tolerance the first one tried"},
    {REAL(e_tol, 0, 1e300), "with fixed steps, sweeps end when what --stop names falls below it"},
    {WHOLE(k_max, 1, 10000), "the most sweeps (SDC iterations) in a step"},
    {CHOICE(stop, NULL, "increment", "error", "residual"),
     "what e_tol bounds, in the maximum norm; default: increment"},
    {CHOICE(conditions, NULL, "ranks", "lanes", "authors"),
     "our node solves on MPI ranks or in one core's vector registers, or the paper's authors'"},
    {CHOICE(node_solver, "node_solvers", "structured", "newton", "authors"),
     "for the system at a node; default: the problem's own (structured), if it has one"},
    {REAL(newton_tol, 1e-300, 1e300),
     "the Newton tolerance of --node-solver authors; default: that of their code"},
    {CHOICE(exchange, "exchanges", "allgather", "reduce", "shared"),
     "how MPI ranks communicate in a sweep; the paper uses reduce"},
    {CHOICE(start, "starts", "default", "zero", "slope", "extrapolate", "copy", "euler"),
     "the initial guess of y' at the nodes: slope is f(t_m, u_n), and copy f(t_n, u_n)"},
    {CHOICE(mode, "modes", "paper", "fast"), "fast chooses for speed whatever else is not given"},
    {CHOICE(varies_nodes, NULL, "false", "true"),
     "lets FULL with adaptive steps vary the number of nodes, up to M"},
    {CHOICE(inexact, NULL, "false", "true"),
     "one Newton or fixed-point iteration for each node and sweep"},
    {CHOICE(batch, NULL, "false", "true"),
     "solve all nodes at once in one core's vector registers (SIMD lanes)"},
    {CHOICE(reuse_jacobian, NULL, "false", "true"),
     "with fixed steps, keep Newton's matrices between node solves"},
    {CHOICE(linear_solver, "linear_solvers", "default", "direct", "krylov", "automatic"),
     "SDC, IDA and CVODE: LU factors or GMRES for Newton's method; automatic is SDC's alone"},
    {CHOICE(control, NULL, "everywhere", "step-ends"), "where adaptive steps hold the tolerance"},
    {CHOICE(suppress_z, NULL, "false", "true"), "SDC and IDA: leave z out of the error test"},
    {REAL(rtol, 0, 1), "the relative tolerance; selects adaptive steps"},
    {REAL(atol, 0, 1e300), "the absolute tolerance; selects adaptive steps"},
    {REAL(atol_ratio, 0, 1e300), "atol / rtol, where atol is not given"},
    {WHOLE(max_steps, 1, MAX_STEPS), "the most adaptive steps to attempt; default: 500000"},
    {WHOLE(ranks, 1, SDC_MAX_NODES), "the ranks a case may use; default: one a node"},
    {CHOICE(clock, "clocks", "best", "projected"), "best measures wherever there are cores enough"},
    {WHOLE(samples, 1, 1000), "timing samples of a case, one a round; default: 9"},
    {WHOLE(timed_nodes, 0, SDC_MAX_NODES),
     "the node solver authors: times at a larger M are projected from its iterations"},
};

settings default_settings(void) {
    return (settings){.problem = "",
                      .method_file = "",
                      .preconditioner_file = "",
                      .params = "",
                      .preconditioner = SDC_LU,
                      .nodes = 5,
                      .samples = 9,
                      .timed_nodes = SDC_MAX_NODES};
}

setting_id find_setting(const char *key) {
    setting_id id = 0;
    while (id < SETTING_COUNT && !same_name(key, setting_table[id].key) &&
           !(setting_table[id].plural && same_name(key, setting_table[id].plural)))
        id++;
    return id;
}

bool is_python_file(const char *name) {
    return ends_with(name, ".py");
}

bool is_code_file(const char *name) {
    return strchr(name, '/') || ends_with(name, ".so") || is_python_file(name);
}

bool is_scheme_file(const char *preconditioner) {
    return strpbrk(preconditioner, "./");
}

bool is_table_file(const char *method) {
    return ends_with(normal_name(method), ".csv");
}

const char *scheme_file_path(const settings *s) {
    if (s->method == METHOD_TABLE)
        return s->method_file;
    return s->preconditioner == SDC_CUSTOM ? s->preconditioner_file : NULL;
}

static const char *check_text(const char *key, const char *text) {
    if (!*text || has_control_characters(text) || strlen(text) >= MAX_TEXT_SETTING)
        return textf("%s must be one line of 1 to %d bytes", key, MAX_TEXT_SETTING - 1);
    return NULL;
}

static const char *set_choice(const setting *about, const char *text, int *field) {
    int choice = find_name(text, about->names);
    if (choice < 0 && strcmp(about->names[0], "false") == 0) {
        choice = find_name(text, NAMES("no", "yes", "off", "on"));
        choice = choice < 0 ? choice : choice % 2;
    }
    if (choice < 0)
        return unknown_name(about->key, text, about->names);
    *field = choice;
    return NULL;
}

static const char *set_number(const setting *about, const char *text, void *field) {
    double value;
    if (!parse_number(text, &value) || !isfinite(value))
        return textf("%s is '%.60s', which is not a finite number%s", about->key, text,
                     strchr(text, ',') ? "; write a decimal point, and a list as [a, b]" : "");
    bool whole = about->type == TYPE_WHOLE;
    if (whole && (value != floor(value) || value < about->least || value > about->most))
        return textf("%s is %s; it must be a whole number from %.0f to %.0f", about->key, text,
                     about->least, about->most);
    if (value < about->least && about->least >= 0)
        return textf("%s is %s; it must be %s", about->key, text,
                     about->least > 0 ? "positive" : "zero or positive");
    if (value < about->least || value > about->most)
        return textf("%s is %s; its size must be at most %g", about->key, text, about->most);
    if (whole)
        *(int *)field = (int)value;
    else
        *(double *)field = value;
    return NULL;
}

const char *set_setting(settings *s, setting_id id, const char *text) {
    const setting *about = &setting_table[id];
    void *field = (char *)s + about->offset;
    text = trimmed(text);
    s->given |= ONLY(id);
    /* These conditions choose nothing, so the case is the one that does not name them. */
    if (id == SET_CONDITIONS && find_name(text, about->names) == CONDITIONS_RANKS)
        s->given &= ~ONLY(id);
    if (id == SET_METHOD && is_python_file(text))
        return "a method must be a shared object or a Butcher table; only a problem may be a "
               "Python file";
    if (id == SET_METHOD && (is_code_file(text) || is_table_file(text))) {
        s->method = is_table_file(text) ? METHOD_TABLE : METHOD_FILE;
        return check_text(about->key, s->method_file = text);
    }
    if (id == SET_PRECONDITIONER && is_scheme_file(text)) {
        s->preconditioner = SDC_CUSTOM;
        return check_text(about->key, s->preconditioner_file = text);
    }
    if (about->type == TYPE_CHOICE)
        return set_choice(about, text, field);
    if (about->type != TYPE_TEXT)
        return set_number(about, text, field);
    *(const char **)field = id == SET_PROBLEM && !is_code_file(text) ? normal_name(text) : text;
    return check_text(about->key, text);
}

const char *set_parameter(settings *s, const char *key, const char *value) {
    double number;
    key = normal_name(key);
    value = trimmed(value);
    if (parse_number(value, &number) && isfinite(number))
        value = exact_number(number);
    if (!*key || !*value || strpbrk(key, "=;") || strchr(value, ';'))
        return "a parameter is KEY=VALUE, and neither may hold ';'";
    const char *prefix = textf("%s=", key), *pending = textf("%s%s", prefix, value);
    text_list pairs = split(s->params, ';');
    buffer joined = {0};
    EACH (pair, pairs) {
        if (pending && strcmp(*pair, prefix) >= 0) {
            append_item(&joined, ";", pending);
            pending = NULL;
        }
        if (strncmp(*pair, prefix, strlen(prefix)) != 0)
            append_item(&joined, ";", *pair);
    }
    if (pending)
        append_item(&joined, ";", pending);
    return set_setting(s, SET_PARAMS, contents(&joined));
}

const char *parameter_value(const settings *s, const char *key) {
    const char *prefix = textf("%s=", normal_name(key));
    text_list pairs = split(s->params, ';');
    EACH (pair, pairs)
        if (strncmp(*pair, prefix, strlen(prefix)) == 0)
            return *pair + strlen(prefix);
    return NULL;
}

settings without_parameter(const settings *s, const char *key) {
    settings rest = *s;
    buffer kept = {0};
    text_list pairs = split(s->params, ';');
    EACH (pair, pairs)
        if (!key || !parameter_value(&(settings){.params = *pair}, key))
            append_item(&kept, ";", *pair);
    if (!*(rest.params = contents(&kept)))
        rest.given &= ~ONLY(SET_PARAMS);
    return rest;
}

double setting_number(const settings *s, setting_id id) {
    const void *field = (const char *)s + setting_table[id].offset;
    if (setting_table[id].type == TYPE_TEXT)
        return NAN;
    return setting_table[id].type == TYPE_REAL ? *(const double *)field : *(const int *)field;
}

/* A file goes by its name alone, which is the same on every machine. */
const char *setting_text(const settings *s, setting_id id) {
    const setting *about = &setting_table[id];
    if (about->type == TYPE_TEXT)
        return id == SET_PROBLEM ? file_name_of(s->problem) : s->params;
    if (id == SET_METHOD && s->method >= METHOD_FILE)
        return file_name_of(s->method_file);
    if (id == SET_PRECONDITIONER && s->preconditioner == SDC_CUSTOM)
        return file_name_of(s->preconditioner_file);
    double number = setting_number(s, id);
    return about->type == TYPE_CHOICE ? about->names[(int)number] : exact_number(number);
}

const char *settings_key(const settings *s, setting_set which) {
    buffer key = {0};
    for (setting_id id = 0; id < SET_SAMPLES; id++) {
        if (s->given & which & ONLY(id)) {
            append_bytes(&key, &(char){(char)('a' + id)}, 1);
            append(&key, setting_text(s, id));
            append(&key, "\n");
        }
    }
    if (is_runge_kutta(s) && (which & ONLY(SET_PRECONDITIONER)) && !(which & ONLY(SET_METHOD)))
        append(&key, setting_text(s, SET_METHOD));
    return contents(&key);
}

const char *settings_label(const settings *s, setting_set which, const char *separator) {
    const setting_set bare = ONLY(SET_PROBLEM) | ONLY(SET_PARAMS) | SCHEME | ONLY(SET_CONDITIONS) |
                             ONLY(SET_NODE_SOLVER);
    buffer label = {0};
    for (setting_id id = 0; id < SETTING_COUNT; id++) {
        if (!(s->given & which & ONLY(id)))
            continue;
        const char *text = setting_text(s, id);
        if (id == SET_NODES)
            text = textf(*separator == '/' ? "M%s" : "M=%s", text);
        else if (!(bare & ONLY(id)))
            text = textf("%s=%s", setting_table[id].key, text);
        append_item(&label, separator, text);
    }
    return contents(&label);
}

static const char *const method_names[METHOD_FILE] = {
    "SDC-C",   "SI-SDC", "SDC-E",     "FI-SDC",    "SDIRK2",    "SDIRK3", "SDIRK4",
    "ESDIRK4", "IDA",    "GSL rk8pd", "GSL bsimp", "GSL msbdf", "RADAU5", "CVODE"};

bool is_sdc(const settings *s) {
    return s->method <= METHOD_FI_SDC;
}

bool is_peer(const settings *s) {
    return s->method >= METHOD_IDA && s->method <= METHOD_FILE;
}

bool is_runge_kutta(const settings *s) {
    return !is_sdc(s) && !is_peer(s);
}

setting_set settings_passed_over(const settings *s) {
    const setting_set of_sweeps = ONLY(SET_PRECONDITIONER) | ONLY(SET_NODE_FAMILY) |
                                  ONLY(SET_NODES) | ONLY(SET_E_TOL) | ONLY(SET_K_MAX) |
                                  ONLY(SET_STOP) | ONLY(SET_EXCHANGE) | ONLY(SET_START) |
                                  ONLY(SET_VARIES_NODES) | ONLY(SET_INEXACT) | ONLY(SET_BATCH) |
                                  ONLY(SET_RANKS) | ONLY(SET_CLOCK);
    const setting_set of_our_library = ONLY(SET_CONDITIONS) | ONLY(SET_NODE_SOLVER) |
                                       ONLY(SET_NEWTON_TOL) | ONLY(SET_MODE) |
                                       ONLY(SET_REUSE_JACOBIAN) | ONLY(SET_CONTROL);
    return is_sdc(s) ? 0 : of_sweeps | (is_peer(s) ? of_our_library : 0);
}

settings without_idle_settings(const settings *s) {
    if (!is_runge_kutta(s))
        return *s;
    settings kept = *s, usual = default_settings();
    kept.given &= ~settings_passed_over(s);
    for (setting_id id = 0; id < SETTING_COUNT; id++)
        if (settings_passed_over(s) & ONLY(id))
            memcpy((char *)&kept + setting_table[id].offset,
                   (char *)&usual + setting_table[id].offset,
                   setting_table[id].type == TYPE_REAL ? sizeof(double) : sizeof(int));
    kept.nodes = s->method == METHOD_TABLE
                     ? s->nodes
                     : sdc_butcher_table_of((sdc_runge_kutta)(s->method - METHOD_SDIRK2))->stages;
    return kept;
}

bool same_method(const settings *a, const settings *b) {
    return strcmp(setting_text(a, SET_METHOD), setting_text(b, SET_METHOD)) == 0;
}

/* LU.csv keeps its suffix, so as not to pass for LU. */
static const char *without_suffix(const settings *s, setting_id id) {
    const char *name = setting_text(s, id);
    const char *stem =
        ends_with(name, ".csv") ? copy_of(name, strlen(name) - strlen(".csv")) : name;
    return *stem && find_name(stem, setting_table[id].names) < 0 ? stem : name;
}

const char *method_name(const settings *s) {
    return s->method >= METHOD_FILE ? without_suffix(s, SET_METHOD) : method_names[s->method];
}

bool same_preconditioner(const settings *a, const settings *b) {
    if (is_runge_kutta(a) || is_runge_kutta(b))
        return same_method(a, b);
    return strcmp(setting_text(a, SET_PRECONDITIONER), setting_text(b, SET_PRECONDITIONER)) == 0;
}

static const char *family_suffix(const settings *s) {
    static const char *const families[] = {", Radau", ", Lobatto", ", Gauss"};
    return is_given(s, SET_NODE_FAMILY) ? families[s->node_family] : "";
}

const char *preconditioner_name(const settings *s) {
    return is_runge_kutta(s)
               ? method_name(s)
               : textf("%s%s", without_suffix(s, SET_PRECONDITIONER), family_suffix(s));
}

const char *scheme_name(const settings *s) {
    if (!is_sdc(s))
        return method_name(s);
    if (s->mode == MODE_FAST && !is_given(s, SET_PRECONDITIONER))
        return textf("%s, fast mode%s", method_name(s), family_suffix(s));
    return textf("%s-%s", method_name(s), preconditioner_name(s));
}
