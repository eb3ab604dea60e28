/* Writes the result files from a journal. They are whole at any moment, and hold the work so far.
 */
#include "formats/results/readings.h"
#include "stages/run/records.h"
#include "support/files.h"
#include "support/statistics.h"

#include <math.h>
#include <string.h>

static const struct {
    char letter;
    const char *name, *header;
    bool always;
} files[] = {
    {LINE_SAMPLE, "samples.csv",
     "case,seconds,round,main,part,step,sweeps,rank,ranks,clock,iterations,"
     "exchange_seconds,calibration_seconds,latency_seconds,busy,crowding,"
     "lost,slowdown,least_slowdown,calm\n",
     true},
    {LINE_SWEEP, "sweeps.csv", "case,step,sweep,error,measure\n", false},
    {LINE_STEP, "steps.csv", "case,step,t,sweeps,unknown,name,value,counted_iterations\n", false},
    {LINE_STATE, "states.csv", "case,first,last,value\n", true}};

typedef struct {
    const char *head, *tail;
    reading_list seconds;
} case_row;

typedef struct {
    LIST(case_row) cases;
    buffer rows[COUNT_OF(files)];
    const char *marks; /* of the visit whose samples follow */
} gathered;

/* The marks are made here, since the probe's best time is known only as the run goes on. */
static void gather_visit(gathered *all, visit_summary v) {
    sample_marks marks = marks_for(&v.disturbance);
    all->marks = textf(",%.3f,%.3f,%.3f,%s", marks.lost, marks.slowdown, marks.least_slowdown,
                       marks.is_calm ? "true" : "false");
    if (v.index < all->cases.count)
        PUSH(all->cases.items[v.index].seconds, reading_of(v.round, v.seconds, marks));
}

static void gather_line(gathered *all, char letter, const char *line) {
    if (letter == LINE_CASE_HEAD) {
        PUSH(all->cases, (case_row){.head = line});
    } else if (letter == LINE_CASE_TAIL && all->cases.count > 0) {
        LAST(all->cases).tail = line;
    } else if (letter == LINE_VISIT) {
        gather_visit(all, summary_from(line));
    }
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (files[i].letter == letter) {
            append(&all->rows[i], line);
            append(&all->rows[i], letter == LINE_SAMPLE ? all->marks : "");
            append(&all->rows[i], "\n");
        }
    }
}

static const char *seconds_text(double seconds) {
    return seconds > 0 ? textf("%.6g", seconds) : "";
}

void publish(const journal *j, const double *instructions, const char *folder) {
    pool_mark mark = pool_now();
    gathered all = {.marks = ""};
    text_list records = journal_records(j);
    EACH (record, records) {
        char *rest = (char *)*record;
        for (char *line; (line = strsep(&rest, "\n")) && *line;)
            gather_line(&all, *line, line + 1);
    }
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i].always || all.rows[i].length > 0)
            write_file(path_in(folder, files[i].name),
                       textf("%s%s", files[i].header, contents(&all.rows[i])));
    buffer cases = {0};
    append(&cases, cases_header());
    EACH (c, all.cases) {
        double least = NAN;
        EACH (sample, c->seconds)
            least = fmin(least, sample->value);
        double count = instructions[c - all.cases.items];
        appendf(&cases, "%s,%s,%s,%s,%s\n", c->head, seconds_text(calm_spread(&c->seconds).median),
                seconds_text(least), c->tail, count > 0 ? textf("%.0f", count) : "");
    }
    write_file(path_in(folder, "cases.csv"), contents(&cases));
    pool_release(mark);
}

const char *line_of(const char *record, char letter) {
    const char *line = strstr(record, (char[]){'\n', letter, 0});
    return line ? copy_of(line + 2, strcspn(line + 2, "\n")) : NULL;
}
