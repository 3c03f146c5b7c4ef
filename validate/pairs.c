#include "validate/pairs.h"
#include "proxies/template.h"
#include "base/x86/host/cpu.h"
#include "base/support/system/files.h"
#include "base/support/text.h"

/* The paper's errors in percent, on its 2^14-point NTT. Its masked proxies keep the dependency on the mask.
 */
static const struct {
    const char *intrinsic, *lanes;
    paper_errors errors;
} PAPER[] = {
    {"_mm256_mul_epu32", "-DLANES_AVX2", {"proxy", 3.23, 2.64}},
    {"_mm512_mask_add_epi64", "-DLANES_AVX512", {"cautious", -7.68, 5.25}},
    {"_mm512_mask_sub_epi64", "-DLANES_AVX512", {"cautious", -4.30, 1.27}},
};

/* One circuit run the other way round, or with the other sign, counts as one instruction. */
static const struct {
    const char *name, *original;
    bool same_workloads;
} MIRRORS[] = {
    {"mask_sub_epi64", "mask_add_epi64", true},
    {"sbb_u256", "adc_u256", true},
    {"madd52hi_epu64", "madd52lo_epu64", true},
    {"lzcnt_u64", "tzcnt_u64", false},
    {"pdep_u64", "pext_u64", false},
    {"mul_epi32", "mul_epu32", false},
};

/* The pair's row in MIRRORS, or the number of rows. */
static size_t mirror_row(const pair *p)
{
    size_t row = 0;
    while (row < G_N_ELEMENTS(MIRRORS) && !g_str_equal(MIRRORS[row].name, p->name))
        row++;
    return row;
}

static const char *mirror_of(const pair *p)
{
    return mirror_row(p) < G_N_ELEMENTS(MIRRORS) ? MIRRORS[mirror_row(p)].original : NULL;
}

const char *pair_half_name(pair_half half)
{
    static const char *const NAMES[HALVES] = {"developed", "kept-back", "new"};
    return NAMES[half];
}

pair_half pair_half_of(const pair *p)
{
    if (g_str_has_prefix(p->extension->name, "real_new_"))
        return HALF_NEW;
    g_autofree char *digest =
        g_compute_checksum_for_string(G_CHECKSUM_SHA256, mirror_of(p) ? mirror_of(p) : p->name, -1);
    return g_ascii_xdigit_value(digest[1]) % 2 ? HALF_KEPT_BACK : HALF_DEVELOPED;
}

char *pair_workloads(const pair *p)
{
    const char *folder = data_path("validate");
    return g_str_has_prefix(p->extension->path, folder)
               ? g_strdup_printf("%s/workloads/%s.c", folder, p->extension->name)
               : NULL;
}

/* The pair's row in PAPER, or the number of rows. */
static size_t paper_row(const pair *p)
{
    g_autofree char *bundled = pair_workloads(p);
    size_t row = 0;
    while (row < G_N_ELEMENTS(PAPER) && !(bundled && g_str_equal(PAPER[row].intrinsic, p->instruction->name)))
        row++;
    return row;
}

static int compare_pairs(const void *a, const void *b)
{
    return (int)paper_row(*(pair *const *)a) - (int)paper_row(*(pair *const *)b);
}

static const char *short_name(const char *intrinsic)
{
    const char *rest = g_str_has_prefix(intrinsic, "_mm") ? strchr(intrinsic + 1, '_') : NULL;
    return rest ? rest + 1 : intrinsic + strspn(intrinsic, "_");
}

GPtrArray *pairs_choose(const GPtrArray *catalog, const GPtrArray *targets, GError **error)
{
    g_autoptr(GPtrArray) pairs = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) names = strings_new();
    g_autoptr(GPtrArray) intrinsics = strings_new();
    EACH (description, extension, catalog)
        EACH (instruction, each, extension->instructions) {
            const pair found = {extension, each, short_name(each->name)};
            if (!each->real.text)
                continue;
            strings_add(names, found.name);
            strings_add(intrinsics, each->name);
            if (targets->len == 0 || strings_have(targets, found.name) || strings_have(targets, each->name))
                g_ptr_array_add(pairs, g_memdup2(&found, sizeof found));
        }
    EACH (char, target, targets)
        if (!strings_have(names, target) && !strings_have(intrinsics, target))
            return FAIL_NULL(error, STATUS_INPUT, "--target: no pair is named '%s'. %s", target,
                             text_suggest(short_name(target), names));
    g_ptr_array_sort(pairs, compare_pairs);
    return g_steal_pointer(&pairs);
}

GPtrArray *pair_ntt_flags(const pair *p)
{
    if (paper_row(p) == G_N_ELEMENTS(PAPER))
        return NULL;
    GPtrArray *flags = strings_new();
    strings_add(flags, PAPER[paper_row(p)].lanes);
    strings_add(flags, "-DPAPER_ONLY");
    strings_add(flags, "-include");
    strings_addf(flags, "pisa/%s.h", p->extension->name);
    return flags;
}

const paper_errors *pair_paper_errors(const pair *p)
{
    const size_t row = paper_row(p);
    return row < G_N_ELEMENTS(PAPER) ? &PAPER[row].errors : NULL;
}

/* "vpaddq vpxorq", or "addq (4)" where some repeat. */
static const char *mnemonics_of(const form *code)
{
    if (!code->text)
        return "built";
    g_autoptr(GPtrArray) statements = template_statements(code->text);
    g_autoptr(GPtrArray) mnemonics = strings_new();
    EACH (char, statement, statements) {
        statement[strcspn(statement, " \t")] = '\0';
        strings_add_once(mnemonics, statement);
    }
    const char *list = strings_join(mnemonics, " ");
    return statements->len > mnemonics->len ? text_intern("%s (%u)", list, statements->len) : text_keep(list);
}

pair_facts pair_describe(const pair *p)
{
    return (pair_facts){
        .target = text_keep(p->name),
        .intrinsic = text_keep(p->instruction->name),
        .extension = text_keep(p->extension->name),
        .real = mnemonics_of(&p->instruction->real),
        .proxy = mnemonics_of(&p->instruction->proxy),
        .cautious = mnemonics_of(instruction_cautious(p->instruction)),
        .unit = p->instruction->hardware.line ? x86_unit_name(p->instruction->hardware.unit) : NULL,
        .has_cautious_form = p->instruction->cautious.text != NULL,
        .half = pair_half_of(p),
        .mirror_of = mirror_of(p),
        .repeats = mirror_of(p) && MIRRORS[mirror_row(p)].same_workloads,
        .missing = text_keep(cpu_first_missing(p->extension->requires)),
    };
}
