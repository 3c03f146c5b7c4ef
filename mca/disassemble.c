#include "mca/listing.h"
#include "base/binary/demangle.h"
#include "base/binary/profile.h"
#include "base/binary/reach.h"
#include "base/binary/statements.h"
#include "mca/bare_object.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/models/model_faults.h"
#include "base/x86/needs.h"
#include <inttypes.h>
#include <math.h>

/* Nops between functions, so that a cut instruction at the end of one cannot run into the next. */
enum { GAP = X86_LONGEST_INSTRUCTION + 1 };

typedef struct {
    const image *file;
    const GArray *profile;
    unsigned next_site;  /* the file's sites are in order, as the lines are */
    GHashTable *endless; /* by a callee's name: whether it never returns */
} reader;

static void line_free(code_line *line)
{
    g_free(line->text);
    g_free(line->modelled);
    g_free(line);
}

static void function_free(code_function *function)
{
    g_ptr_array_unref(function->lines);
    g_free(function);
}

static int compare_functions(const void *a, const void *b)
{
    const uint64_t x = (*(code_function *const *)a)->symbol->address,
                   y = (*(code_function *const *)b)->symbol->address;
    return (x > y) - (x < y);
}

/* The words of "cs  addq\t%rax, %rbx  # comment", with single spaces and without prefixes that only pad. */
static char *tidy(char *text)
{
    *strchrnul(text, '#') = '\0';
    g_autoptr(GPtrArray) words = strings_split(text, " \t");
    while (words->len > 1 && x86_prefix_pads(words->pdata[0]))
        g_ptr_array_remove_index(words, 0);
    return g_strdup(strings_join(words, " "));
}

const char *line_mnemonic(const code_line *line)
{
    if (line->site)
        return text_keep(line->site->mnemonic);
    g_autoptr(statement) s = statement_new(STATEMENT_INSTRUCTION, 0, line->text, strlen(line->text));
    return text_keep(s->word);
}

static void take_line(code_function *function, uint64_t address, char *printed)
{
    char *text = tidy(printed);
    GPtrArray *lines = function->lines;
    code_line *last = lines->len ? lines->pdata[lines->len - 1] : NULL;
    if (last && x86_is_prefix(last->text)) { /* some versions put a prefix on a line of its own */
        g_autofree char *prefix = last->text, *rest = text;
        last->text = x86_prefix_matters(prefix) ? g_strconcat(prefix, " ", rest, NULL) : g_strdup(rest);
        return;
    }
    code_line *line = g_new(code_line, 1);
    *line = (code_line){address, text, .function = function};
    g_ptr_array_add(lines, line);
}

static bool never_returns(const reader *r, const destination *callee)
{
    const void *key = callee->function ? (const void *)callee->function : callee->name;
    void *known;
    if (!g_hash_table_lookup_extended(r->endless, key, NULL, &known)) {
        known = image_never_returns(r->file, callee) ? r->endless : NULL;
        g_hash_table_insert(r->endless, (void *)key, known);
    }
    return known != NULL;
}

static void follow_branch(const reader *r, code_line *line, const char *mnemonic)
{
    const destination to = image_destination(r->file, line->address + line->facts.length, &line->facts);
    const bool calls = line->facts.flow == FLOW_CALL;
    line->target = to.address;
    if (to.name && (calls || to.function != line->function->symbol))
        line->callee = symbol_shown_name(to.name);
    line->ends = calls && never_returns(r, &to);
    g_free(line->text);
    line->text = g_strdup_printf("%s .L%" PRIx64, mnemonic, image_offset(r->file, to.address));
}

static void decode_line(const reader *r, code_line *line, const char *bytes, size_t available)
{
    line->facts = x86_decode(bytes, available);
    line->ends = line->facts.flow == FLOW_TRAP;
    g_autoptr(statement) s = statement_new(STATEMENT_INSTRUCTION, 0, line->text, strlen(line->text));
    if (!line->facts.known)
        line->facts.needs = x86_needs_of_newer((uint8_t)*bytes, s->word);
    if (line->facts.direct)
        follow_branch(r, line, s->word);
    const bool through_table =
        line->facts.flow != FLOW_ON && line->facts.accesses && line->facts.access->relative;
    if (through_table) { /* as with -fno-plt */
        const uint64_t end = line->address + line->facts.length;
        const char *name = image_name_at(
            r->file, r->file->relocatable ? end - 4 : end + (uint64_t)line->facts.access->displacement);
        line->callee = name ? symbol_shown_name(name) : NULL;
        line->ends = name && line->facts.flow == FLOW_CALL && never_returns(r, &(destination){.name = name});
    }
}

static const site *site_at(reader *r, uint64_t address)
{
    const GPtrArray *sites = r->file->sites;
    while (r->next_site < sites->len && ((site *)sites->pdata[r->next_site])->end <= address)
        r->next_site++;
    const site *next = r->next_site < sites->len ? sites->pdata[r->next_site] : NULL;
    return next && next->start <= address ? next : NULL;
}

static bool finish_function(reader *r, code_function *function, const char *code, size_t size, GError **error)
{
    x86_marker marker = MARKER_NONE;
    size_t marker_end = 0;
    bool run_into = true, in_data = false;
    EACH (code_line, line, function->lines) {
        const size_t offset = line->address - function->symbol->address;
        const bool unknown = strstr(line->text, "<unknown>") != NULL;
        if (unknown && run_into && !in_data)
            return FAIL(error, STATUS_INPUT,
                        "%s: the bytes at %s+0x%zx are no instruction that llvm-objdump knows. Keep data "
                        "out of the code, or install a later LLVM.",
                        r->file->name, function->name, offset);
        decode_line(r, line, code + offset, size - offset);
        in_data |= unknown;
        line->data = unknown;
        line->ends |= unknown;
        if (offset >= marker_end) {
            size_t length = 0;
            marker = x86_marker_at(code + offset, size - offset, &length);
            marker_end = offset + length;
        }
        line->marker = marker;
        line->modelled = model_plain_form(line->text, &line->facts);
        if (marker) { /* its ud2 is not meant to run */
            line->facts.flow = FLOW_ON;
            line->ends = false;
        }
        line->count = r->profile ? profile_count(r->profile, line->address) : (double)NAN;
        line->site = site_at(r, line->address);
        if (!line->facts.padding)
            run_into = line_falls_through(line) && line->facts.flow != FLOW_CALL;
    }
    return true;
}

/* The functions' code, one after the other. `starts` gets the place of each, and one for the end. */
static GString *gather_code(const image *file, const GPtrArray *functions, size_t *starts, GError **error)
{
    g_autoptr(GString) code = g_string_new(NULL);
    for (unsigned i = 0; i < functions->len; i++) {
        const code_function *function = functions->pdata[i],
                            *next = i + 1 < functions->len ? functions->pdata[i + 1] : NULL;
        size_t size;
        const char *bytes = image_code_at(file, function->symbol->address, &size);
        if (!bytes)
            return FAIL_NULL(error, STATUS_INPUT,
                             "%s: the code of %s is not in the file. Use the full build, not its debugging "
                             "information.",
                             file->name, function->name);
        size = MIN(size, function->symbol->size);
        if (next) /* hand-written functions may have further entries, which share their end */
            size = MIN(size, next->symbol->address - function->symbol->address);
        g_string_append_len(code, bytes, (gssize)size);
        for (int nop = 0; nop < GAP; nop++)
            g_string_append_c(code, (char)X86_NOP_BYTE);
        starts[i + 1] = code->len;
    }
    return g_steal_pointer(&code);
}

static bool read_lines(const char *objdump, const image *file, const GString *code, const size_t *starts,
                       GPtrArray *functions, GError **error)
{
    g_autofree char *path = scratch_path("code.o");
    g_autoptr(child) tool =
        child_new(objdump, "-d", "-z", "--no-show-raw-insn", "--no-print-imm-hex", path, NULL);
    if (!bare_object_write(path, code, error) || !cache_run_one(tool, error))
        return false;
    if (!child_succeeded(tool))
        return FAIL(error, STATUS_HOST, "%s: %s %s. Install a later LLVM.\n%s", file->name, objdump,
                    child_describe(tool), tool->err->str);
    g_autoptr(GPtrArray) lines = text_lines(tool->out->str);
    unsigned at = 0;
    EACH (char, text, lines) {
        char *rest;
        const uint64_t place = g_ascii_strtoull(text, &rest, 16);
        if (rest == text || *rest != ':' || !strchr(rest, '\t'))
            continue;
        while (at + 1 < functions->len && place >= starts[at + 1])
            at++;
        code_function *function = functions->pdata[at];
        if (place + GAP < starts[at + 1])
            take_line(function, function->symbol->address + place - starts[at], rest + 1);
    }
    return true;
}

GPtrArray *disassemble(const char *objdump, const image *file, const GPtrArray *symbols,
                       const GArray *profile, GError **error)
{
    g_autoptr(GPtrArray) functions = LIST_NEW(function_free);
    EACH (symbol, each, symbols) {
        code_function *function = g_new(code_function, 1);
        *function = (code_function){each, symbol_shown_name(each->name), LIST_NEW(line_free),
                                    .cold = strstr(each->name, ".cold") != NULL};
        g_ptr_array_add(functions, function);
    }
    g_ptr_array_sort(functions, compare_functions);
    g_autofree size_t *starts = g_new0(size_t, functions->len + 1);
    g_autoptr(GString) code = gather_code(file, functions, starts, error);
    if (!code || (functions->len > 0 && !read_lines(objdump, file, code, starts, functions, error)))
        return NULL;
    g_autoptr(GHashTable) endless = g_hash_table_new(NULL, NULL);
    reader r = {file, profile, 0, endless};
    for (unsigned i = 0; i < functions->len; i++)
        if (!finish_function(&r, functions->pdata[i], code->str + starts[i], starts[i + 1] - GAP - starts[i],
                             error))
            return NULL;
    return g_steal_pointer(&functions);
}
