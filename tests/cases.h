/* Runs built-in problems from settings written as "problem=linear nodes=3". */
#ifndef CASES_H
#define CASES_H

#include "execution/solving/trace.h"
#include "support/files.h"
#include "support/table.h"

#include "testing.h"

/* A key that is no setting is a parameter. */
static inline settings settings_of(const char *text) {
    settings s = default_settings();
    text_list pairs = split(text, ' ');
    EACH (pair, pairs) {
        text_list parts = split(*pair, '=');
        setting_id id = find_setting(parts.items[0]);
        const char *wrong = id < SETTING_COUNT ? set_setting(&s, id, parts.items[1])
                                               : set_parameter(&s, parts.items[0], parts.items[1]);
        if (wrong)
            fail_test("%s", wrong);
    }
    return s;
}

static inline instance *instance_of(const char *text) {
    settings s = settings_of(text);
    return get_instance(&s);
}

static inline trace run_with(const char *text, trace_request request) {
    settings given = settings_of(text);
    instance *inst = get_instance(&given);
    settings resolved = resolve(inst, &given, 1);
    request.score = true;
    return trace_case(inst, &resolved, &request);
}

static inline trace run(const char *text) {
    trace t = run_with(text, (trace_request){0});
    if (!t.ok)
        fail_test("%s: %s", text, t.message);
    return t;
}

#endif
