#include "stages/check/own_references.h"

#include "stages/references/answering.h"
#include "support/files.h"

static questions unanswered(const references *all, const result_folder *folder) {
    questions open = {0};
    EACH (e, folder->experiments)
        EACH (r, e->results)
            if (reference_for(all, e, r).lacks_generated)
                add_question(&open, question_for(e->descriptor, r->given, r->row));
    return open;
}

/* Under today's header, however the file was saved since. */
static void append_rows(buffer *text, const table *kept) {
    text_list columns = parse_table(answers_header(), "header", "")->columns;
    EACH (r, kept->rows) {
        text_list cells = {0};
        EACH (column, columns)
            PUSH(cells,
                 kept->decimal_comma ? replaced(cell(r, *column), ",", ".") : cell(r, *column));
        append_csv_row(text, cells.items, cells.count);
    }
}

void add_own_references(references *all, const result_folder *folder, bool make_lacking) {
    const char *path = path_in(folder->path, OWN_REFERENCES_FILE);
    const char *text = is_folder(path) ? NULL : from_disk(path);
    const table *kept = text && *text ? parse_table(text, path, "problem status") : NEW(table, 1);
    add_answers(all, kept);
    questions open = make_lacking ? unanswered(all, folder) : (questions){0};
    if (open.list.count == 0)
        return;
    text_list lines = answer_questions(&open);
    buffer answers = {0};
    append(&answers, answers_header());
    append_rows(&answers, kept);
    EACH (line, lines)
        append(&answers, *line);
    add_answers(all, parse_table(contents(&answers), path, ""));
    try_to_write_file(path, contents(&answers));
}
