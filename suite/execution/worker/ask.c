#include "execution/worker/worker.h"

#include <math.h>
#include <string.h>

static json_t *next_answer(worker *w) {
    for (const char *line; (line = receive_line(w->process));)
        if (strstr(line, ANSWER_MARK))
            return json_loads(strstr(line, ANSWER_MARK) + strlen(ANSWER_MARK), 0, NULL);
    return NULL;
}

static json_t *ask(worker *w, const json_t *request) {
    set_deadline(w->process, w->deadline);
    bool is_sent = !w->has_ended && send_line(w->process, json_as_text(request));
    json_t *answer = is_sent ? next_answer(w) : NULL;
    w->error = json_string_value(json_object_get(answer, "error"));
    if (!answer) {
        finish_process(w->process);
        w->has_ended = true;
        w->error = last_words(w->process);
    }
    return answer;
}

static double number_from(const json_t *answer, const char *key) {
    const json_t *value = json_object_get(answer, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static double positive_number_from(worker *w, const json_t *answer, const char *key) {
    double value = number_from(answer, key);
    if (!w->error && !(value > 0))
        w->error = textf("it gave no %s", key);
    return value;
}

json_t *ask_for_environment(worker *w) {
    return json_object_get(ask(w, json_pack("{ss}", "ask", "describe")), "environment");
}

loaded_case ask_to_load(worker *w, const descriptor *d, const test_case *c) {
    const char *text = subset_as_yaml(d, &(case_list){(test_case *)c, 1, 1}, 1);
    json_t *answer = ask(w, json_pack("{ss so}", "ask", "load", "descriptor", json_of_text(text)));
    return (loaded_case){same_name(json_as_text(json_object_get(answer, "status")), "ok"),
                         json_as_text(json_object_get(answer, "message")),
                         number_from(answer, "sweeps"), number_from(answer, "solution_error")};
}

worker_sample ask_for_sample(worker *w, double least_seconds) {
    json_t *answer = ask(w, json_pack("{ss sf}", "ask", "sample", "seconds", least_seconds));
    return (worker_sample){positive_number_from(w, answer, "seconds"), number_from(answer, "lost")};
}

double ask_for_count(worker *w) {
    return positive_number_from(w, ask(w, json_pack("{ss}", "ask", "count")), "instructions");
}
