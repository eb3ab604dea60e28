/* Descriptors and CSV as people write them: examples, and seeded properties. */
#include "cases.h"
#include "formats/descriptor/descriptor.h"

#include <ctype.h>

static uint64_t seed = 2;

static size_t below(size_t bound) {
    return (size_t)(random_bits(&seed) % bound);
}

static const char plain[] =
    "format: 1\nname: study\nkind: work-precision\nproblem: reaction-diffusion\n"
    "methods: [sdc-c, si-sdc]\npreconditioners: [LU, MIN-SR-S]\nnodes: 2..4\n"
    "e_tol: 1e-12\nparams: {nx: [16, 32]}\n";

typedef struct {
    buffer bytes;
    overrides changes;
    descriptor *result;
} reading;

static const char *no_file(const char *path) {
    return NULL;
}

static void read_it(void *context) {
    reading *r = context;
    const char *text = decode_text(contents(&r->bytes), r->bytes.length, "d.yaml");
    r->result = parse_descriptor(text, "d.yaml", &r->changes, no_file);
}

static buffer bytes_of(const char *text) {
    buffer b = {0};
    append(&b, text);
    return b;
}

/* The cases' keys, or the refusal. */
static const char *outcome_of(reading r) {
    failure why;
    buffer keys = {0};
    if (!attempt(read_it, &r, &why))
        return textf("status %d: %s", (int)why.status, why.message);
    EACH (c, r.result->cases)
        append(&keys, c->key);
    return contents(&keys);
}

static const char *read_as(const char *text) {
    return outcome_of((reading){.bytes = bytes_of(text)});
}

static const char *edited(const char *text, const char *old, const char *with) {
    const char *at = strstr(text, old);
    if (!at)
        fail_test("no '%s'", old);
    return textf("%.*s%s%s", (int)(at - text), text, with, at + strlen(old));
}

TEST(no_break_spaces_read_as_spaces) {
    static const char *const places[] = {"name: ", "e_tol: ", "{nx: ", "LU, "};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        assert_string_equal(
            read_as(edited(plain, places[i], replaced(places[i], " ", NO_BREAK_SPACE))),
            read_as(plain));
}

TEST(mistakes_get_the_line_and_the_cause) {
    static const char *const cases[][3] = {
        {"nodes:", "nodse:", "status 2: d.yaml:7: unknown key 'nodse'; did you mean 'nodes'?"},
        {"LU,", "LV,", "d.yaml:6: unknown preconditioner 'LV'; did you mean 'LU'?"},
        {"e_tol: 1e-12", "NODES: 3", "d.yaml:8: duplicate key 'NODES', first given at d.yaml:7"},
        {"e_tol: 1e-12", "method: sdc-c", "d.yaml:8: duplicate key"},
        {"2..4", "4..2", "d.yaml:7: the range '4..2' must rise"},
        {"2..4", "33", "nodes is 33; it must be a whole number from 1 to 32"},
        {"2..4", "[2, 2]", "appears twice"},
        {"2..4", "[]", "the list of nodes is empty"},
        {"1e-12", "0,5", "write a decimal point"},
        {"1e-12", ".nan", "not a finite number"},
        {"study", "../outside", "d.yaml:2: the name '../outside' cannot be a folder"},
        {"format: 1", "format: 2", "reads format 1"},
        {"work-precision", "work-precison", "did you mean 'work-precision'?"},
        {"[LU, MIN-SR-S]", "[LU", "not valid YAML"},
        {"2..4", "[[[[[[[[[[[[[[[[[[[[2]]]]]]]]]]]]]]]]]]]]", "nesting is deeper"},
        {"e_tol: 1e-12", "k_max: 1..9000", "limit of 100000 cases"},
        {"study", "caf\xe9", "d.yaml:2: the byte 0xe9 is not UTF-8"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(read_as(edited(plain, cases[i][0], cases[i][1])), cases[i][2]);
}

TEST(aliases_cannot_explode) {
    buffer bomb = bytes_of("a0: &a0 [x, x, x, x, x, x, x, x]\n");
    for (int i = 1; i < 12; i++)
        appendf(&bomb, "a%d: &a%d [*a%d, *a%d, *a%d, *a%d, *a%d]\n", i, i, i - 1, i - 1, i - 1,
                i - 1, i - 1);
    assert_contains(read_as(contents(&bomb)), "counting aliases in full");
}

TEST(set_and_quick_replace_keys_in_groups_too) {
    reading r = {.bytes = bytes_of(textf("%squick: {nodes: 2}\ngroups: [{dt: 0.1}]\n", plain)),
                 .changes.quick = true};
    PUSH(r.changes.assignments, "dt=0.2");
    PUSH(r.changes.assignments, "params.nx=8");
    PUSH(r.changes.assignments, "Preconditioner=ie,ee");
    read_it(&r);
    assert_int_equal(r.result->cases.count, 4);
    assert_string_equal(LAST(r.result->cases).id, "reaction-diffusion/si-sdc/EE/M2/dt=0.2");
    assert_string_equal(LAST(r.result->cases).settings.params, "nx=8");
    assert_string_equal(read_as(r.result->as_run), outcome_of(r));
}

/* ASCII text in a random encoding, with random line ends and blank lines. */
static buffer resaved(const char *text) {
    static const char *const ends[] = {"\n", "\r\n", "\r", "\n\n"};
    static const char *const marks[] = {"", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"};
    size_t encoding = below(4);
    const char *end = ends[below(4)];
    buffer out = bytes_of(marks[encoding]);
    for (; *text; text++)
        for (const char *c = *text == '\n' ? end : textf("%c", *text); *c; c++)
            append_bytes(&out, encoding == 3 ? (char[]){0, *c} : (char[]){*c, 0},
                         encoding < 2 ? 1 : 2);
    return out;
}

TEST(a_descriptor_means_the_same_however_it_is_saved) {
    static const char *const numbers[] = {"1E-12", "1d-12", "\"1e-12\"", "'0.000000000001'",
                                          "[1.0D-12]"};
    for (int trial = 0; trial < 300; trial++) {
        char *text = textf("%s", edited(plain, "1e-12", numbers[below(COUNT_OF(numbers))]));
        for (char *c = text; *c; c++)
            *c = (char)(below(3) == 0 ? toupper(*c) : *c);
        assert_string_equal(outcome_of((reading){.bytes = resaved(text)}), read_as(plain));
    }
}

TEST(a_damaged_descriptor_is_refused_or_survives_being_written_back) {
    for (int trial = 0; trial < 3000; trial++) {
        pool_mark mark = pool_now();
        reading r = {.bytes = bytes_of(plain)};
        failure why;
        for (size_t edits = 1 + below(3); edits > 0; edits--)
            r.bytes.bytes[below(r.bytes.length)] = "[]{}:,-&*!|>'\"#\n .09e\xc3"[below(22)];
        if (attempt(read_it, &r, &why))
            assert_string_equal(read_as(r.result->as_run), outcome_of(r));
        else
            assert_true(why.status == STATUS_BAD_INPUT && strncmp(why.message, "d.yaml", 6) == 0);
        pool_release(mark);
    }
}

TEST(any_text_and_any_number_survive_csv) {
    table *written = new_table("text,number");
    number_list numbers = {0};
    for (int i = 0; i < 3000; i++) {
        buffer text = {0};
        for (size_t length = below(8); length > 0; length--)
            append_bytes(&text, &"ab ,;\"'=+-@\n\t"[below(13)], 1);
        PUSH(numbers, ldexp(random_signed(&seed), (int)below(2000) - 1000));
        ADD_ROW(written, trimmed(contents(&text)), exact_number(LAST(numbers)));
    }
    const table *read = parse_table(table_as_csv(written), "t.csv", "");
    assert_int_equal(read->rows.count, 3000);
    for (size_t i = 0; i < 3000; i++) {
        assert_string_equal(cell(&read->rows.items[i], "text"),
                            cell(&written->rows.items[i], "text"));
        assert_true(number_in(&read->rows.items[i], "number") == numbers.items[i]);
    }
    ADD_ROW(written, "=1+1", "-1");
    assert_true(ends_with(table_as_csv(written), "\n'=1+1,-1\n"));
}

static void first_error(void *context) {
    const char **text = context;
    *text = exact_number(number_in(parse_table(*text, "t.csv", "")->rows.items, "error"));
}

TEST(csv_from_a_spreadsheet_reads_the_same_or_is_refused) {
    static const char *const cases[][2] = {
        {"Case;ERROR\na;1,5E-12\n", "1.5e-12"},
        {"sep=;\ncase;error;;\n;;;\n a ; 1,5d-12 ;;\n", "1.5e-12"},
        {"\"case\",\"error\"\n\n\"a\",\"1,5E-12\"", "1.5e-12"},
        {"case\terror\na\t1.5e-12\n", "1.5e-12"},
        {"case;error\na;1,234\nb;0,5\n", "1.234"},
        {"case;error\na;1,234\n",
         "t.csv:2: error is '1,234', which may be a fraction or a thousand"},
        {"case;error\na;1.234\nb;0,5\n", "may be a fraction or a thousand"},
        {"case,error\na,1,5\n", "t.csv:2: the row has 3 cells"},
        {"case,error\na,12 apples\n", "not a number"},
        {"case,error,Error\n", "appears twice"},
        {"case,eror\na,1\n", "no column 'error'"},
        {"case,error\n\"a,1\n", "never closed"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        buffer bytes = resaved(cases[i][0]);
        const char *text = strstr(cases[i][1], ":2")
                               ? cases[i][0]
                               : decode_text(bytes.bytes, bytes.length, "t.csv");
        failure why;
        assert_contains(attempt(first_error, &text, &why) ? text : why.message, cases[i][1]);
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(no_break_spaces_read_as_spaces), T(mistakes_get_the_line_and_the_cause),
                     T(aliases_cannot_explode), T(set_and_quick_replace_keys_in_groups_too),
                     T(a_descriptor_means_the_same_however_it_is_saved),
                     T(a_damaged_descriptor_is_refused_or_survives_being_written_back),
                     T(any_text_and_any_number_survive_csv),
                     T(csv_from_a_spreadsheet_reads_the_same_or_is_refused));
}
