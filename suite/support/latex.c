#include "support/latex.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const escapes[][2] = {{"\\", "\\textbackslash{}"},
                                         {"^", "\\textasciicircum{}"},
                                         {"~", "\\textasciitilde{}"},
                                         {"<", "\\textless{}"},
                                         {">", "\\textgreater{}"},
                                         {"|", "\\textbar{}"},
                                         {"[", "{[}"},
                                         {"*", "{*}"}};

/* Signs of mathematics, which pdfLaTeX does not read. Each is followed by its command. */
static const char symbols[] =
    " α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa"
    " λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi"
    " ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ∞ infty ≤ leq"
    " ≥ geq ≠ neq ≈ approx ∼ sim ≪ ll ≫ gg → to ∂ partial ∇ nabla √ surd ∈ in ⋅ cdot − mathord- ";

/* Of one character, which may have several bytes. */
static const char *spelling_of(const char *character) {
    const char *symbol = character[1] ? strstr(symbols, textf(" %s ", character)) : NULL;
    if (symbol) {
        const char *command = symbol + strlen(character) + 2;
        return textf("$\\%.*s$", (int)strcspn(command, " "), command);
    }
    for (size_t i = 0; i < COUNT_OF(escapes); i++)
        if (strcmp(character, escapes[i][0]) == 0)
            return escapes[i][1];
    return strchr("#$%&_{}", *character) ? textf("\\%s", character) : character;
}

const char *latex_text(const char *text) {
    buffer out = {0};
    for (text = printable(text); *text;) {
        char character[5] = {*text++};
        for (size_t i = 1; i < sizeof character - 1 && (*text & 0xc0) == 0x80; i++)
            character[i] = *text++;
        append(&out, spelling_of(character));
    }
    return contents(&out);
}

static bool is_number(const char *text) {
    double value;
    return !text[strspn(text, "0123456789+-.e")] && parse_number(text, &value) && isfinite(value);
}

static const char *latex_cell(const char *text) {
    if (!is_number(text))
        return strcmp(text, "-") == 0 ? "--" : latex_text(text);
    size_t digits = strcspn(text, "e");
    if (!text[digits])
        return textf("$%s$", text);
    const char *factor = strncmp(text, "1e", 2) == 0 ? "" : textf("%.*s\\cdot", (int)digits, text);
    return textf("$%s10^{%ld}$", factor, strtol(text + digits + 1, NULL, 10));
}

static const char *heading(const table *t, size_t column) {
    const char *name = replaced(t->columns.items[column], "_", " ");
    return latex_text(replaced(replaced(name, "k max", "k_max"), "e tol", "e_tol"));
}

/* Whether each row has there what it has in the column `other`, or the first row has there. */
static bool repeats(const table *t, size_t column, const size_t *other) {
    EACH (r, t->rows)
        if (strcmp(r->cells.items[column],
                   other ? r->cells.items[*other] : t->rows.items[0].cells.items[column]) != 0)
            return false;
    return t->rows.count > 1;
}

typedef LIST(size_t) column_list;

/* NULL, or what a column that is left out would have shown. */
static const char *in_place_of(const table *t, size_t column, const column_list *shown) {
    if (repeats(t, column, NULL)) {
        const char *value = t->rows.items[0].cells.items[column];
        return *value && strcmp(value, "-") != 0
                   ? textf("%s is %s", heading(t, column), latex_cell(value))
                   : "";
    }
    EACH (other, *shown)
        if (repeats(t, column, other))
            return textf("%s equals %s", heading(t, column), heading(t, *other));
    return NULL;
}

static column_list choose_columns(const table *t, buffer *remarks) {
    column_list shown = {0};
    size_t first_key = t->columns.count - t->key_columns;
    for (size_t column = first_key; column < t->columns.count; column++)
        PUSH(shown, column);
    for (size_t column = t->key_columns > 0; column < first_key; column++) {
        const char *remark =
            shown.count > 0 || column + 1 < first_key ? in_place_of(t, column, &shown) : NULL;
        if (!remark)
            PUSH(shown, column);
        else if (*remark)
            append_item(remarks, "; ", remark);
    }
    return shown;
}

static bool has_numbers(const table *t, size_t column) {
    EACH (r, t->rows)
        if (is_number(r->cells.items[column]))
            return true;
    return false;
}

/* Results have three digits. If one in a column has an exponent, all get one, so that they line up.
 */
static bool needs_exponents(const table *t, size_t column) {
    bool any = false;
    EACH (r, t->rows) {
        const char *text = r->cells.items[column];
        if (is_number(text) &&
            strtod(textf("%.2e", strtod(text, NULL)), NULL) != strtod(text, NULL))
            return false;
        any |= is_number(text) && strchr(text, 'e');
    }
    return any && column < t->columns.count - t->key_columns;
}

static void append_rows(buffer *out, const table *t, const column_list *shown) {
    bool *has_exponents = NEW(bool, t->columns.count);
    EACH (column, *shown)
        has_exponents[*column] = needs_exponents(t, *column);
    EACH (r, t->rows) {
        EACH (column, *shown) {
            const char *text = r->cells.items[*column];
            if (has_exponents[*column] && is_number(text) && strtod(text, NULL) != 0)
                text = textf("%.2e", strtod(text, NULL));
            appendf(out, "%s%s", latex_cell(text), column == &LAST(*shown) ? " \\\\\n" : " & ");
        }
    }
}

static void append_tabular(buffer *out, const table *t, const column_list *shown) {
    append(out, "\\begin{tabular}{");
    EACH (column, *shown)
        append(out, has_numbers(t, *column) ? "r" : "l");
    append(out, "}\n\\hline\n");
    EACH (column, *shown)
        appendf(out, "%s%s", heading(t, *column),
                column == &LAST(*shown) ? " \\\\\n\\hline\n" : " & ");
    append_rows(out, t, shown);
    append(out, "\\hline\n\\end{tabular}");
}

const char *table_as_latex(const table *t) {
    buffer out = {0}, remarks = {0};
    column_list shown = choose_columns(t, &remarks);
    append(&out, "\\begingroup\\small\\setlength{\\tabcolsep}{4pt}\\renewcommand{\\arraystretch}{1."
                 "15}%\n\\sbox0{");
    append_tabular(&out, t, &shown);
    append(&out, "}%\n\\ifdefined\\resizebox\\ifdim\\wd0>\\linewidth\\sbox0{\\resizebox{"
                 "\\linewidth}{!}{\\usebox0}}\\fi\\fi\n"
                 "\\smallskip\\noindent\\usebox0\\par\n");
    if (remarks.length > 0)
        appendf(&out, "\\smallskip\\noindent{\\footnotesize In every row: %s.\\par}\n",
                contents(&remarks));
    append(&out, "\\endgroup\n");
    return contents(&out);
}
