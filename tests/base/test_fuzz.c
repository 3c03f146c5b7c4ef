/* Seeded mutations of good input, through every parser that pisa has of its own. Each must either succeed or
 * give an error. `make sanitize` runs this under the sanitizers; FUZZ_SEED and FUZZ_ROUNDS make it go
 * further. */
#include "base/binary/bounds.h"
#include "base/binary/reach.h"
#include "mca/input/foreign.h"
#include "mca/input/paste.h"
#include "mca/input/reader.h"
#include "pisa/toolchain/rewriting/detours.h"
#include "pisa/toolchain/assembly/locate.h"
#include "proxies/catalog.h"
#include "proxies/checking/effects.h"
#include "proxies/header/header.h"
#include "proxies/checking/lint.h"
#include "proxies/reading/prototype.h"
#include "reports/comparison.h"
#include "reports/csv.h"
#include "reports/record.h"
#include "reports/report.h"
#include "base/support/warnings.h"
#include "tests/harness.h"

static const char *const PIECES[] = {
    "\n",  "\"", "\\", "{", "}",     "[",    "]",           ":", ",", "$",  "%", "(",  ")",  "*",     "@",
    "&a ", "*a", "-1", "0", "1e308", "null", "99999999999", "é", " ", "\t", "#", "/*", ".L", "result"};

static void mutate(GRand *random, GString *text)
{
    for (int edits = g_rand_int_range(random, 1, 4); edits > 0 && text->len > 0; edits--) {
        const gssize at = g_rand_int_range(random, 0, (gint32)text->len),
                     from = g_rand_int_range(random, 0, (gint32)text->len);
        const gssize span = g_rand_int_range(random, 1, 24), kind = g_rand_int_range(random, 0, 4);
        if (kind == 0)
            text->str[at] = (char)g_rand_int(random);
        else if (kind == 1)
            g_string_erase(text, at, MIN(span, (gssize)text->len - at));
        else if (kind == 2)
            g_string_insert(text, at, PIECES[g_rand_int_range(random, 0, G_N_ELEMENTS(PIECES))]);
        else
            g_string_insert_len(text, at, text->str + from, MIN(span, (gssize)text->len - from));
    }
}

/* Each gives whether the input was accepted. */
typedef bool parser(const GString *bytes, const char *text, GError **error);

static bool try_description(G_GNUC_UNUSED const GString *bytes, const char *text, GError **error)
{
    g_autoptr(description) extension = description_parse("f", text, error);
    g_autoptr(GArray) warnings = VALUES_NEW(warning);
    if (!extension)
        return false;
    GPtrArray *one = g_ptr_array_new();
    g_ptr_array_add(one, extension);
    effects_decode(one, "cc", false, NULL);
    g_free(header_generate(extension));
    EACH (instruction, proposed, extension->instructions) {
        lint_instruction(proposed, warnings);
        lint_forms(proposed, warnings);
    }
    return true;
}

static bool try_prototype(G_GNUC_UNUSED const GString *bytes, const char *text, GError **error)
{
    instruction proposed = {.operands = g_ptr_array_new(), .lane_bits = 64};
    return prototype_parse(&proposed, text, strings_split("bins", ","), error);
}

static bool try_listing(const GString *bytes, G_GNUC_UNUSED const char *text, GError **error)
{
    static GPtrArray *catalog;
    catalog = catalog ? catalog : catalog_load(strings_new(), NULL);
    g_autoptr(GArray) warnings = VALUES_NEW(warning);
    g_autofree char *pasted = paste_decode("f", bytes, error);
    const reader_options options = {"f", .catalog = catalog, .warnings = warnings};
    g_autoptr(clean_assembly) clean = pasted ? assembly_read(pasted, &options, error) : NULL;
    foreign_binary(bytes);
    foreign_text(pasted ? pasted : "");
    return clean != NULL;
}

static bool try_assembly(const GString *bytes, const char *text, GError **error)
{
    rewrite *r = rewrite_new(unit_parse(text));
    for (unsigned i = 0; i < r->unit->sites->len; i++)
        detour_add(r, i, DETOUR_OF_SITE);
    detours_pad_sites(r);
    locate_request(r, 0);
    g_free(rewrite_text(r));
    return try_listing(bytes, text, error);
}

static bool try_object(const GString *bytes, G_GNUC_UNUSED const char *text, GError **error)
{
    g_file_set_contents_full("f.o", bytes->str, (gssize)bytes->len, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
    g_autoptr(image) file = image_open("f.o", error);
    if (file)
        image_complete_functions(file);
    for (unsigned i = 0; file && i < file->functions->len; i++) {
        GPtrArray *reached = g_ptr_array_new();
        image_reach(file, file->functions->pdata[i], reached);
        image_follow_jumps(file, reached);
    }
    return file != NULL;
}

static bool try_record(G_GNUC_UNUSED const GString *bytes, const char *text, GError **error)
{
    g_autoptr(json_t) record = record_parse("f", text, error);
    g_autoptr(json_t) both =
        record ? json_pack("{s[OO]sb}", "runs", record, record, "paper", strlen(text) % 2) : NULL;
    if (record) {
        g_free(report_markdown(record, false));
        g_free(report_csv(record));
        g_free(report_text(record, true, true));
        g_free(report_html(both, true, NULL));
    }
    return record != NULL;
}

static bool try_table(G_GNUC_UNUSED const GString *bytes, const char *text, GError **error)
{
    g_autoptr(GArray) figures = comparison_parse("f", text, error);
    return figures != NULL;
}

static const char ASSEMBLY[] =
    ".file 1 \"a.c\"\n.globl f\nf: .loc 1 2\n# LLVM-MCA-BEGIN x\n.L1: vpadcq %zmm1, %zmm2, %zmm4 {%k2} "
    "{%k5}\n"
    ".pushsection .pisa_sites\n.quad 1f, 2f\n.asciz \"pisa1@i@m %k1@ i8:%k1 o512:%zmm1\"\n.popsection\n"
    "1: nop\n2: lock addq $1, (%rax); jne .L1 /* c */\n# LLVM-MCA-END x\ncall memset\n.size f, .-f\n";

static const struct {
    parser *parse;
    const char *file, *text;
} TARGETS[] = {
    {try_description, "proxies/mqx.yaml"},
    {try_description, "validate/pairs/real_scalar.yaml"},
    {try_description, "validate/pairs/real_bits.yaml"},
    {try_description, "tests/cases/kinds.yaml"},
    {try_description, "examples/histogram/histogram.yaml"},
    {try_description, NULL,
     "extension: e\ninstructions:\n- {mnemonic: m, intrinsic: '__m512 f(__m256i a, __m512bh b)', tolerance: "
     "1e-3,\n"
     "  elements: {a: e5m2}, fold: b, lane: 'result = a[0];', proxy: 'vaddps $b, $a.zmm, $result'}\n"},
    {try_prototype, NULL, "__m512i _mm512_f(__m512i a, const int b, __mmask8 *co, const void *p, int *bins)"},
    {try_assembly, NULL, ASSEMBLY},
    {try_assembly, NULL,
     "0000000000000000 <f>:\n   0:\t48 01 d8 \tadd    %rbx,%rax\n   3:\t75 fb \tjne    0 <f>\n"},
    {try_assembly, NULL, "vpadcq zmm4 {k2} {k5}, zmm2, zmm1\nadd rax, [rbx+8]\n"},
    {try_listing, "tests/listings/explorer.s"},
    {try_listing, "tests/listings/nasm.asm"},
    {try_listing, "tests/listings/masm.asm"},
    {try_listing, "tests/listings/gdb.txt"},
    {try_listing, "tests/listings/lldb.txt"},
    {try_listing, "tests/listings/perf.txt"},
    {try_listing, "tests/listings/perf-view.txt"},
    {try_listing, "tests/listings/objdump.txt"},
    {try_object},
    {try_table, "examples/moma-h100.csv"},
    {try_record, "tests/records/e0512b9/project.json"},
    {try_record, "tests/records/e0512b9/validate.json"},
    {try_record, "tests/records/db0b084/slower.json"},
    {try_record, "tests/records/e0512b9/bench.json"},
    {try_record, "tests/records/e0512b9/sol.json"},
};

static guint32 setting(const char *name, guint32 otherwise)
{
    return g_getenv(name) ? (guint32)g_ascii_strtoull(g_getenv(name), NULL, 10) : otherwise;
}

TEST_EACH(no_mutation_breaks_a_parser, G_N_ELEMENTS(TARGETS))
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    if (TARGETS[_i].parse == try_object)
        RUN(0, "as",
            save("a.s", g_strconcat(".type f, @function\n.macro vpadcq a:vararg\n.endm\n", ASSEMBLY, NULL)),
            "-o", "a.o");
    const GString *good =
        TARGETS[_i].text ? g_string_new(TARGETS[_i].text)
                         : bytes_load(TARGETS[_i].file ? in_tree(TARGETS[_i].file) : "a.o", 1 << 20, NULL);
    GRand *random = g_rand_new_with_seed(setting("FUZZ_SEED", 1));
    for (guint32 round = 0; round < setting("FUZZ_ROUNDS", 300); round++) {
        g_autoptr(GString) bytes = g_string_new_len(good->str, (gssize)good->len);
        if (round > 0)
            mutate(random, bytes);
        g_autofree char *text = text_decode("f", bytes->str, bytes->len, NULL);
        g_autoptr(GError) error = NULL;
        const bool accepted = TARGETS[_i].parse(bytes, text ? text : "", &error);
        ck_assert_msg(accepted ? !error : round > 0 && error && error->code == STATUS_INPUT, "round %u",
                      round);
    }
}
