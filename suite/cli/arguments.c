#include "cli/arguments.h"

#include "support/files.h"

#include <stdio.h>
#include <string.h>

static flag flag_of_setting(const setting *about) {
    buffer value = {0};
    for (size_t i = 0; about->type == TYPE_CHOICE && about->names[i]; i++)
        append_item(&value, "|", about->names[i]);
    static const char *const placeholders[] = {
        [TYPE_TEXT] = "NAME", [TYPE_WHOLE] = "N", [TYPE_REAL] = "X"};
    return (flag){normal_name(about->key),
                  value.length > 0 ? contents(&value) : placeholders[about->type], about->help,
                  false};
}

flag_list flags_of(const command *c) {
    flag_list flags = {0};
    for (setting_id id = 0; id < SETTING_COUNT; id++)
        if (c->setting_flags & ONLY(id))
            PUSH(flags, flag_of_setting(&setting_table[id]));
    for (const flag *f = c->flags; f && f->name; f++)
        PUSH(flags, *f);
    PUSH(flags, (flag){.name = "help", .help = "show this"});
    return flags;
}

void print_command_help(const command *c) {
    enum { COLUMN = 24 };
    printf("Usage: sdcdae %s%s%s [FLAG]..\n\n%s.\n\n", c->name, *c->operands ? " " : "",
           c->operands, c->help);
    flag_list flags = flags_of(c);
    EACH (f, flags) {
        const char *usage = textf("--%s %s", f->name, f->value ? f->value : "");
        printf(strlen(usage) < COLUMN ? "  %-*s%s\n" : "  %-*s\n                          %s\n",
               COLUMN, usage, f->help);
    }
}

static const flag *find_flag(const command *c, const flag_list *flags, const char *word) {
    text_list names = {0};
    EACH (f, *flags) {
        PUSH(names, textf("--%s", f->name));
        if (same_name(word, LAST(names)))
            return f;
    }
    PUSH(names, NULL);
    fail(STATUS_BAD_INPUT, "%s: %s", c->name, unknown_name("flag", word, names.items));
}

static void take_flag(const command *c, arguments *given, const flag *f, const char *value) {
    if (!f->repeats && flag_value(given, f->name))
        fail(STATUS_BAD_INPUT, "--%s is given twice", f->name);
    PUSH(given->flags, (given_flag){f->name, value});
    setting_id id = find_setting(f->name);
    const char *wrong =
        c->setting_flags & ONLY(id) ? set_setting(&given->settings, id, value) : NULL;
    if (wrong)
        fail(STATUS_BAD_INPUT, "--%s: %s", f->name, wrong);
}

/* Returns how many words it used. */
static int parse_flag(const command *c, arguments *given, int count, char **words) {
    flag_list flags = flags_of(c);
    const char *equals = strchr(words[0], '=');
    const flag *f = find_flag(c, &flags, copy_of(words[0], strcspn(words[0], "=")));
    if (equals && !f->value)
        fail(STATUS_BAD_INPUT, "--%s takes no value", f->name);
    bool takes_next = f->value && !equals;
    if (takes_next && (count < 2 || strncmp(words[1], "--", 2) == 0))
        fail(STATUS_BAD_INPUT, "--%s needs a value: %s", f->name, f->value);
    take_flag(c, given, f, takes_next ? words[1] : equals ? equals + 1 : "");
    return takes_next ? 2 : 1;
}

arguments parse_arguments(const command *c, int count, char **words) {
    arguments given = {.settings = default_settings()};
    buffer line = {0};
    for (int i = 0; i < count; i++) {
        append_item(&line, " ", shell_word(words[i]));
        given.wants_help |= strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0;
    }
    given.line = contents(&line);
    bool flags_ended = false;
    for (int i = 2; i < count && !given.wants_help;) {
        if (!flags_ended && strcmp(words[i], "--") == 0) {
            flags_ended = true;
            i++;
        } else if (!flags_ended && words[i][0] == '-') {
            i += parse_flag(c, &given, count - i, words + i);
        } else {
            PUSH(given.operands, words[i]);
            i++;
        }
    }
    if (!given.wants_help && given.operands.count > c->most_operands)
        fail(STATUS_BAD_INPUT, "%s: unexpected '%s'; see sdcdae %s --help", c->name,
             given.operands.items[c->most_operands], c->name);
    if (!given.wants_help && given.operands.count < c->least_operands)
        fail(STATUS_BAD_INPUT, "usage: sdcdae %s %s; see sdcdae %s --help", c->name, c->operands,
             c->name);
    return given;
}

text_list flag_values(const arguments *given, const char *name) {
    text_list values = {0};
    EACH (f, given->flags)
        if (strcmp(f->name, name) == 0)
            PUSH(values, f->value);
    return values;
}

const char *flag_value(const arguments *given, const char *name) {
    text_list values = flag_values(given, name);
    return values.count > 0 ? values.items[0] : NULL;
}

const char *output_path(const arguments *given, const char *name) {
    const char *path = flag_value(given, name);
    if (path && (!*path || is_folder(path) || ends_with(path, "/")))
        fail(STATUS_BAD_INPUT, "--%s is '%s'; it needs the name of a file", name, path);
    if (path)
        make_folders(folder_of(path));
    return path;
}
