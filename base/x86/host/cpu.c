#include "base/x86/host/cpu.h"
#include "base/support/system/processors.h"
#include "base/support/text.h"
#include "base/x86/host/hybrid.h"
#include "base/x86/host/leaves.h"
#include <sys/utsname.h>

typedef struct {
    const char *name, *parent;
    unsigned leaf, subleaf, reg, bit;
} feature_bit;

static const feature_bit FEATURES[] = {
    {"sse2", NULL, 1, 0, EDX, 26},
    {"sse3", "sse2", 1, 0, ECX, 0},
    {"ssse3", "sse3", 1, 0, ECX, 9},
    {"sse4.1", "ssse3", 1, 0, ECX, 19},
    {"sse4.2", "sse4.1", 1, 0, ECX, 20},
    {"popcnt", NULL, 1, 0, ECX, 23},
    {"lzcnt", NULL, 0x80000001, 0, ECX, 5},
    {"movbe", NULL, 1, 0, ECX, 22},
    {"pclmul", "sse2", 1, 0, ECX, 1},
    {"aes", "sse2", 1, 0, ECX, 25},
    {"sha", "sse2", 7, 0, EBX, 29},
    {"gfni", "sse2", 7, 0, ECX, 8},
    {"bmi", NULL, 7, 0, EBX, 3},
    {"bmi2", NULL, 7, 0, EBX, 8},
    {"adx", NULL, 7, 0, EBX, 19},
    {"avx", "sse4.2", 1, 0, ECX, 28},
    {"f16c", "avx", 1, 0, ECX, 29},
    {"fma", "avx", 1, 0, ECX, 12},
    {"vaes", "avx", 7, 0, ECX, 9},
    {"vpclmulqdq", "avx", 7, 0, ECX, 10},
    {"avx2", "avx", 7, 0, EBX, 5},
    {"avxvnni", "avx2", 7, 1, EAX, 4},
    {"avxifma", "avx2", 7, 1, EAX, 23},
    {"avx512f", "avx2", 7, 0, EBX, 16},
    {"avx512dq", "avx512f", 7, 0, EBX, 17},
    {"avx512ifma", "avx512f", 7, 0, EBX, 21},
    {"avx512er", "avx512f", 7, 0, EBX, 27},
    {"avx512cd", "avx512f", 7, 0, EBX, 28},
    {"avx512bw", "avx512f", 7, 0, EBX, 30},
    {"avx512vl", "avx512f", 7, 0, EBX, 31},
    {"avx512vbmi", "avx512bw", 7, 0, ECX, 1},
    {"avx512vbmi2", "avx512bw", 7, 0, ECX, 6},
    {"avx512vnni", "avx512f", 7, 0, ECX, 11},
    {"avx512bitalg", "avx512bw", 7, 0, ECX, 12},
    {"avx512vpopcntdq", "avx512f", 7, 0, ECX, 14},
    {"avx512vp2intersect", "avx512f", 7, 0, EDX, 8},
    {"avx512fp16", "avx512bw", 7, 0, EDX, 23},
    {"avx512bf16", "avx512bw", 7, 1, EAX, 5},
};

/* llvm-mca is asked first which CPU this is. These serve without it, or where it is older than the CPU. The
 * first row that fits counts. */
static const struct {
    unsigned family, first, last; /* a range of model numbers */
    cpu_core core;
} CORES[] = {
    {0x17, 0x00, 0x2f, {"Zen", "znver1"}},
    {0x17, 0x30, 0xff, {"Zen 2", "znver2"}},
    {0x19, 0x10, 0x1f, {"Zen 4", "znver4"}},
    {0x19, 0x60, 0xaf, {"Zen 4", "znver4"}},
    {0x19, 0x00, 0x5f, {"Zen 3", "znver3"}},
    {0x1a, 0x50, 0x5f, {"Zen 6", "znver6 znver5 znver4"}},
    {0x1a, 0x00, 0x77, {"Zen 5", "znver5 znver4"}},
    {0x1a, 0xd0, 0xd7, {"Zen 5", "znver5 znver4"}},
    {0x1a, 0x80, 0xe7, {"Zen 6", "znver6 znver5 znver4"}},
    {6, 0x47, 0x47, {"Broadwell", "broadwell"}},
    {6, 0x56, 0x56, {"Broadwell", "broadwell"}},
    {6, 0x3c, 0x3c, {"Haswell", "haswell"}},
    {6, 0x3f, 0x3f, {"Haswell", "haswell"}},
    {6, 0x45, 0x46, {"Haswell", "haswell"}},
    {6, 0x3d, 0x3d, {"Broadwell", "broadwell"}},
    {6, 0x4f, 0x4f, {"Broadwell", "broadwell"}},
    {6, 0x4e, 0x4e, {"Skylake", "skylake"}},
    {6, 0x5e, 0x5e, {"Skylake", "skylake"}},
    {6, 0x8e, 0x8e, {"Skylake", "skylake"}},
    {6, 0x9e, 0x9e, {"Skylake", "skylake"}},
    {6, 0xa5, 0xa6, {"Skylake", "skylake"}},
    {6, 0x55, 0x55, {"Skylake-X", "cascadelake skylake-avx512"}},
    {6, 0x6a, 0x6c, {"Ice Lake", "icelake-server"}},
    {6, 0x7d, 0x7e, {"Ice Lake", "icelake-client"}},
    {6, 0x8c, 0x8d, {"Tiger Lake", "tigerlake"}},
    {6, 0xa7, 0xa7, {"Rocket Lake", "rocketlake"}},
    {6, 0x8f, 0x8f, {"Sapphire Rapids", "sapphirerapids"}},
    {6, 0xcf, 0xcf, {"Emerald Rapids", "emeraldrapids sapphirerapids"}},
    {6, 0xad, 0xae, {"Granite Rapids", "graniterapids sapphirerapids"}},
    {6, 0x97, 0x9a, {"Alder Lake", "alderlake"}},
    {6, 0xb7, 0xba, {"Raptor Lake", "raptorlake alderlake"}},
    {6, 0xbf, 0xbf, {"Raptor Lake", "raptorlake alderlake"}},
    {6, 0xaa, 0xac, {"Meteor Lake", "meteorlake alderlake"}},
    {6, 0xb5, 0xb5, {"Arrow Lake", "arrowlake alderlake"}},
    {6, 0xc5, 0xc5, {"Arrow Lake", "arrowlake alderlake"}},
    {6, 0xc6, 0xc6, {"Arrow Lake", "arrowlake-s alderlake"}},
    {6, 0xbd, 0xbd, {"Lunar Lake", "lunarlake alderlake"}},
    {6, 0xaf, 0xaf, {"Sierra Forest", "sierraforest gracemont tremont"}},
    {6, 0xb6, 0xb6, {"Grand Ridge", "grandridge gracemont tremont"}},
    {6, 0xbe, 0xbe, {"Gracemont", "gracemont tremont"}},
    {6, 0xcc, 0xcc, {"Panther Lake", "pantherlake lunarlake alderlake"}},
    {6, 0xd5, 0xd5, {"Wildcat Lake", "wildcatlake pantherlake alderlake"}},
    {6, 0xdd, 0xdd, {"Clearwater Forest", "clearwaterforest sierraforest gracemont tremont"}},
    {0x13, 0x01, 0x01, {"Diamond Rapids", "diamondrapids graniterapids sapphirerapids"}},
    {6, 0x2a, 0x2a, {"Sandy Bridge", "sandybridge"}},
    {6, 0x2d, 0x2d, {"Sandy Bridge", "sandybridge"}},
    {6, 0x3a, 0x3a, {"Ivy Bridge", "ivybridge"}},
    {6, 0x3e, 0x3e, {"Ivy Bridge", "ivybridge"}},
    {6, 0x37, 0x37, {"Silvermont", "silvermont"}},
    {6, 0x4c, 0x4d, {"Silvermont", "silvermont"}},
    {6, 0x5c, 0x5c, {"Goldmont", "goldmont"}},
    {6, 0x5f, 0x5f, {"Goldmont", "goldmont"}},
};

GPtrArray *cpu_known_features(void)
{
    GPtrArray *names = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(FEATURES); i++)
        strings_add(names, FEATURES[i].name);
    return names;
}

GPtrArray *cpu_disabled(void)
{
    return strings_split(g_getenv("PISA_DISABLE"), ", ");
}

bool cpu_check_disabled(GError **error)
{
    g_autoptr(GPtrArray) known = cpu_known_features();
    g_autoptr(GPtrArray) disabled = cpu_disabled();
    EACH (char, name, disabled)
        if (!strings_have(known, name))
            return FAIL(error, STATUS_INPUT, "PISA_DISABLE: unknown CPU feature '%s'. %s", name,
                        text_suggest(name, known));
    return true;
}

static bool has_bit(const feature_bit *f)
{
    static signed char answers[G_N_ELEMENTS(FEATURES)]; /* a virtual machine takes long to give them */
    signed char *answer = &answers[f - FEATURES];
    if (!*answer)
        *answer = cpuid(f->leaf, f->subleaf, f->reg) >> f->bit & 1 ? 1 : -1;
    return *answer > 0;
}

bool cpu_has(const char *feature)
{
    g_autoptr(GPtrArray) disabled = cpu_disabled();
    /* The compiler's test also asks whether the system saves the wide registers. */
    if (strings_have(disabled, feature) || (g_str_equal(feature, "avx") && !__builtin_cpu_supports("avx")) ||
        (g_str_equal(feature, "avx512f") && !__builtin_cpu_supports("avx512f")))
        return false;
    for (const feature_bit *f = FEATURES; f < FEATURES + G_N_ELEMENTS(FEATURES); f++)
        if (g_str_equal(f->name, feature))
            return has_bit(f) && (!f->parent || cpu_has(f->parent));
    return false;
}

const char *cpu_first_missing(const GPtrArray *features)
{
    EACH (char, feature, features)
        if (!cpu_has(feature))
            return feature;
    return NULL;
}

cpu_core cpu_identify(void)
{
    static unsigned signature; /* a virtual machine takes long to answer */
    signature = signature ? signature : cpuid(1, 0, EAX);
    unsigned family = (signature >> 8 & 15) + (signature >> 20 & 255);
    unsigned model = (signature >> 4 & 15) | (signature >> 12 & 0xf0);
    for (size_t i = 0; i < G_N_ELEMENTS(CORES); i++)
        if (CORES[i].family == family && CORES[i].first <= model && model <= CORES[i].last)
            return CORES[i].core;
    return (cpu_core){NULL, ""};
}

cpu_facts cpu_describe(void)
{
    unsigned brand[13] = {0};
    for (unsigned i = 0; i < 12; i++)
        brand[i] = cpuid(0x80000002 + i / 4, 0, i % 4);
    struct utsname system;
    cpu_facts facts = {
        .name = text_keep(g_strstrip((char *)brand)),
        .core = cpu_identify().core,
        .system = uname(&system) == 0 ? text_intern("%s %s", system.sysname, system.release) : NULL,
        .core_kind = hybrid_kind_name(hybrid_kind_here()),
        .cpus = processors_usable(),
        .virtual_machine = cpuid(1, 0, ECX) >> 31,
        .features = strings_new(),
        .disabled = cpu_disabled(),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(FEATURES); i++)
        if (cpu_has(FEATURES[i].name))
            strings_add(facts.features, FEATURES[i].name);
    for (unsigned i = 0; i < G_N_ELEMENTS(facts.cache_bytes); i++)
        facts.cache_bytes[i] = cpu_cache_bytes(i + 1);
    return facts;
}

void cpu_facts_clear(cpu_facts *facts)
{
    g_ptr_array_unref(facts->features);
    g_ptr_array_unref(facts->disabled);
}

unsigned cpu_vector_bits(void)
{
    return __builtin_cpu_supports("avx512bw") ? 512 : __builtin_cpu_supports("avx") ? 256 : 128;
}

/* A 64-bit multiply takes three cycles on every core in CORES. */
double cpu_spend_cycles(void)
{
    enum { ROUNDS = 2000, MULTIPLIES = 16, LATENCY = 3 };
    unsigned long x = 3;
    for (int i = 0; i < ROUNDS; i++)
        __asm__ volatile(".rept %c1\n\timul %0, %0\n\t.endr" : "+r"(x) : "i"(MULTIPLIES) : "cc");
    return ROUNDS * MULTIPLIES * LATENCY;
}

double cpu_fill_width(void)
{
    enum { ROUNDS = 2000 };
    unsigned long left = ROUNDS;
    __asm__ volatile(".p2align 6\n1:\n.rept %c1\n\tnopl (%%rax)\n.endr\n\tdec %0\n\tjnz 1b"
                     : "+r"(left)
                     : "i"(X86_WIDTH_NOPS)
                     : "cc");
    return ROUNDS;
}

bool cpu_is_amd(void)
{
    return __builtin_cpu_is("amd");
}
