#include "mca/input/reader.h"
#include "mca/input/dialects/to_gnu.h"
#include "mca/input/cxx_names.h"
#include "mca/input/dumps/dump.h"
#include "mca/input/foreign.h"
#include "mca/input/dialects/macros.h"
#include "mca/input/dialects/preprocess.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/support/warnings.h"

/* What is known of the text so far. */
typedef struct {
    const reader_options *options;
    numbered_text *lines;
    assembly_syntax syntax;
    const char *tool;  /* whose dump it is, or NULL */
    const char *after; /* the preprocessor, for the report; or "" */
    bool declares_intel;
} reading;

static void replace_lines(reading *r, numbered_text *lines)
{
    g_array_unref(r->lines);
    r->lines = lines;
}

static void read_dump(reading *r)
{
    unsigned skipped;
    replace_lines(r, dump_to_assembly(r->lines, r->tool, &skipped));
    if (skipped)
        WARN(r->options->warnings, WARN_SKIPPED_LINE, FACT(line, skipped));
}

static bool run_preprocessor(reading *r, const char *text, GError **error)
{
    const reader_options *options = r->options;
    numbered_text *expanded = NULL;
    if (options->cc && r->syntax < SYNTAX_NASM &&
        !macros_expand(options->path, text, options->cc, options->flags, options->catalog, &expanded, error))
        return false;
    if (expanded) {
        replace_lines(r, expanded);
        r->after = ", with its macros expanded";
        return true;
    }
    const bool nasm = r->syntax == SYNTAX_NASM && preprocess_needs_nasm(text);
    if (!options->cc || (!nasm && !preprocess_needs_c(text)))
        return true;
    numbered_text *lines = preprocess(options->path, text, nasm ? NULL : options->cc, options->flags, error);
    if (!lines)
        return false;
    replace_lines(r, lines);
    r->after = nasm ? ", after its preprocessor" : ", after the C preprocessor";
    return true;
}

static void decide_syntax(reading *r)
{
    g_autofree char *text = numbered_joined(r->lines);
    r->declares_intel = dialect_declares_intel(text);
    if (r->syntax == SYNTAX_AUTO)
        r->syntax = dialect_by_operands(text);
}

/* Only a text that is written for GNU as can mean another instruction by a semicolon. */
static void read_comments(const reading *r, const char *text)
{
    const bool for_gnu = r->syntax == SYNTAX_ATT || r->declares_intel || *r->after;
    if (r->syntax < SYNTAX_NASM && for_gnu && !comments_use_semicolons(text))
        return;
    const unsigned doubtful = comments_convert(r->lines);
    if (doubtful && r->syntax < SYNTAX_NASM)
        WARN(r->options->warnings, WARN_SEMICOLON, FACT(line, doubtful));
}

static bool read_source(reading *r, const char *text, GError **error)
{
    if (r->syntax == SYNTAX_AUTO)
        r->syntax = dialect_by_directives(text);
    if (!run_preprocessor(r, text, error))
        return false;
    decide_syntax(r);
    read_comments(r, text);
    if (r->syntax == SYNTAX_NASM)
        replace_lines(r, nasm_to_gnu(r->lines));
    if (r->syntax == SYNTAX_MASM)
        replace_lines(r, masm_to_gnu(r->lines));
    return true;
}

static const char *describe(const reading *r)
{
    const char *name = syntax_name(r->syntax == SYNTAX_ATT && r->declares_intel ? SYNTAX_INTEL : r->syntax);
    return r->tool ? text_intern("the output of %s, in %s", r->tool, name)
                   : text_intern("%s%s", name, r->after);
}

static bool check_comments(const char *path, const char *text, GError **error)
{
    g_autoptr(GPtrArray) lines = strstr(text, "LLVM-MCA-LATENCY") ? text_lines(text) : strings_new();
    for (unsigned i = 0; i < lines->len; i++)
        if (pattern_matches("^\\h*+(#|//|;)\\h*+LLVM-MCA-LATENCY", lines->pdata[i]))
            return FAIL(error, STATUS_INPUT,
                        "%s:%u: pisa does not apply LLVM-MCA-LATENCY. Take the comment out, or give the file "
                        "to llvm-mca itself.",
                        path, i + 1);
    return true;
}

clean_assembly *assembly_read(const char *text, const reader_options *options, GError **error)
{
    const char *foreign = foreign_32_bit(text);
    if (foreign)
        return FAIL_NULL(error, STATUS_INPUT, "%s: %s", options->path, foreign);
    if (!check_comments(options->path, text, error))
        return NULL;
    reading r = {options, numbered_of_text(text), options->syntax, dump_tool(text), ""};
    if (r.tool) {
        read_dump(&r);
        decide_syntax(&r);
    }
    const bool read = r.tool || read_source(&r, text, error);
    g_autoptr(numbered_text) lines = r.lines;
    if (!read)
        return NULL;
    EACH_VALUE (numbered_line, line, lines) {
        g_autofree char *before = line->text;
        line->text = cxx_names_quote(before);
    }
    const assembly_request request = {options->path, options->function, options->catalog,
                                      r.syntax != SYNTAX_ATT, r.tool ? NULL : options->warnings};
    clean_assembly *clean = assembly_clean(lines, &request, error);
    if (clean)
        clean->syntax = describe(&r);
    return clean;
}
