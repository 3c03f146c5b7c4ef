#include "base/x86/models/models.h"
#include "base/support/text.h"

/* A CPU has the features of the one that it is `like`, with `changes`: a minus takes one away. */
typedef struct {
    const char *names, *core, *like, *changes;
} cpu_row;

static const cpu_row CPUS[] = {
    {"core2 core-2-duo-ssse3", "Core 2", "", "ssse3 sse3"},
    {"penryn core-2-duo-sse4-1", "Penryn", "core2", "sse4.1"},
    {"x86-64 generic k8 opteron athlon64 athlon-fx", "a generic core", "", ""},
    {"nocona k8-sse3 opteron-sse3 athlon64-sse3", "a generic core", "", "sse3"},
    {"x86-64-v2", "a generic core", "nehalem", ""},
    {"nehalem corei7 core-i7-sse4-2", "Nehalem", "penryn", "sse4.2 popcnt"},
    {"westmere core-aes-pclmulqdq", "Westmere", "nehalem", "pclmul aes"},
    {"sandybridge corei7-avx core-2nd-gen-avx", "Sandy Bridge", "westmere", "avx"},
    {"ivybridge core-avx-i core-3rd-gen-avx", "Ivy Bridge", "sandybridge", "f16c rdrnd"},
    {"x86-64-v3", "Haswell", "nehalem", "avx avx2 bmi bmi2 f16c fma lzcnt movbe"},
    {"haswell core-avx2 core-4th-gen-avx core-4th-gen-avx-tsx", "Haswell", "x86-64-v3",
     "pclmul aes rdrnd rtm"},
    {"broadwell core-5th-gen-avx core-5th-gen-avx-tsx", "Broadwell", "haswell", "adx rdseed"},
    {"skylake", "Skylake", "broadwell", "clflushopt"},
    {"knl mic-avx512", "Knights Landing", "broadwell", "avx512f avx512cd avx512er avx512pf -rtm"},
    {"knm", "Knights Mill", "knl", "avx512vpopcntdq avx5124fmaps avx5124vnniw"},
    {"x86-64-v4", "Skylake-X", "x86-64-v3", "avx512f avx512cd avx512bw avx512dq avx512vl"},
    {"skylake-avx512 skx", "Skylake-X", "skylake", "avx512f avx512cd avx512bw avx512dq avx512vl clwb"},
    {"cascadelake", "Skylake-X", "skylake-avx512", "avx512vnni"},
    {"cooperlake", "Skylake-X", "cascadelake", "avx512bf16"},
    {"cannonlake", "Cannon Lake", "skylake-avx512", "avx512ifma avx512vbmi sha -clwb -rtm"},
    {"icelake-client", "Ice Lake", "cannonlake",
     "avx512bitalg avx512vbmi2 avx512vnni avx512vpopcntdq gfni rdpid vaes vpclmulqdq"},
    {"icelake-server", "Ice Lake", "icelake-client", "clwb rtm"},
    {"rocketlake", "Rocket Lake", "icelake-client", ""},
    {"tigerlake", "Tiger Lake", "icelake-client", "clwb movdiri movdir64b avx512vp2intersect"},
    {"sapphirerapids", "Sapphire Rapids", "icelake-server",
     "amx-tile amx-int8 amx-bf16 avx512bf16 avx512fp16 avxvnni movdiri movdir64b serialize waitpkg"},
    {"emeraldrapids", "Emerald Rapids", "sapphirerapids", ""},
    {"graniterapids", "Granite Rapids", "sapphirerapids", "amx-fp16"},
    {"graniterapids-d", "Granite Rapids", "graniterapids", "amx-complex"},
    {"diamondrapids", "Diamond Rapids", "novalake",
     "amx-tile amx-int8 amx-bf16 amx-fp16 amx-complex amx-fp8 rtm"},
    {"alderlake", "Alder Lake", "skylake",
     "avxvnni clwb gfni movdiri movdir64b rdpid serialize sha vaes vpclmulqdq waitpkg -rtm"},
    {"raptorlake", "Raptor Lake", "alderlake", ""},
    {"meteorlake", "Meteor Lake", "alderlake", ""},
    {"gracemont", "Gracemont", "alderlake", ""},
    {"arrowlake", "Arrow Lake", "alderlake", "avxifma avxneconvert avxvnniint8 cmpccxadd"},
    {"arrowlake-s", "Arrow Lake", "arrowlake", "avxvnniint16 sha512 sm3 sm4"},
    {"sierraforest", "Sierra Forest", "arrowlake", ""},
    {"grandridge", "Grand Ridge", "arrowlake", ""},
    {"lunarlake", "Lunar Lake", "arrowlake-s", ""},
    {"pantherlake", "Panther Lake", "arrowlake-s", ""},
    {"wildcatlake", "Wildcat Lake", "arrowlake-s", ""},
    {"clearwaterforest", "Clearwater Forest", "arrowlake-s", ""},
    {"novalake", "Nova Lake", "arrowlake-s",
     "apxf avx10.2 avx512f avx512cd avx512bw avx512dq avx512vl avx512bf16 avx512bitalg avx512fp16 "
     "avx512ifma avx512vbmi avx512vbmi2 avx512vnni avx512vpopcntdq"},
    {"bonnell atom", "Atom", "core2", "movbe"},
    {"silvermont slm atom-sse4-2", "Silvermont", "westmere", "movbe rdrnd"},
    {"goldmont atom-sse4-2-movbe", "Goldmont", "silvermont", "clflushopt rdseed sha"},
    {"goldmont-plus", "Goldmont Plus", "goldmont", "rdpid"},
    {"tremont", "Tremont", "goldmont-plus", "clwb gfni"},
    {"amdfam10 barcelona", "K10", "nocona", "lzcnt popcnt sse4a 3dnow"},
    {"btver1", "Bobcat", "core2", "lzcnt popcnt sse4a"},
    {"btver2", "Jaguar", "sandybridge", "bmi f16c lzcnt movbe sse4a"},
    {"bdver1", "Bulldozer", "sandybridge", "fma4 lzcnt sse4a xop"},
    {"bdver2", "Piledriver", "bdver1", "bmi f16c fma tbm"},
    {"bdver3", "Steamroller", "bdver2", ""},
    {"bdver4", "Excavator", "bdver2", "avx2 bmi2 movbe rdrnd"},
    {"znver1", "Zen", "skylake", "sha sse4a -rtm"},
    {"znver2", "Zen 2", "znver1", "clwb rdpid"},
    {"znver3", "Zen 3", "znver2", "vaes vpclmulqdq"},
    {"znver4", "Zen 4", "icelake-client", "avx512bf16 clwb sse4a"},
    {"znver5", "Zen 5", "znver4", "avx512vp2intersect avxvnni movdiri movdir64b"},
    {"znver6", "Zen 6", "znver5", "avx512fp16 avxifma avxneconvert avxvnniint8"},
};

static const scheduling_model MODELS[] = {
    {"ICX", "Ice Lake"},    {"SPR", "Sapphire Rapids"}, {"Zn5", "Zen 5"},
    {"Zn4", "Zen 4"},       {"SKX", "Skylake-X"},       {"ADLP", "Alder Lake"},
    {"LNLP", "Lunar Lake"}, {"Zn3", "Zen 3"},           {"Zn2", "Zen 2"},
    {"Zn", "Zen"},          {"SKL", "Skylake"},         {"BW", "Broadwell"},
    {"HW", "Haswell"},      {"SB", "Sandy Bridge"},     {"SLM", "Silvermont"},
    {"Atom", "Atom"},       {"Pd", "Piledriver"},       {"J", "Jaguar"},
};

scheduling_model model_of_resource(const char *resource)
{
    for (size_t i = 0; i < G_N_ELEMENTS(MODELS); i++)
        if (g_str_has_prefix(resource, MODELS[i].prefix))
            return MODELS[i];
    return (scheduling_model){"", NULL};
}

static const cpu_row *row_of(const char *cpu)
{
    g_autofree char *name = g_strdelimit(g_strdup(cpu), "_", '-');
    for (const cpu_row *row = CPUS; row < CPUS + G_N_ELEMENTS(CPUS); row++)
        if (text_among(name, row->names))
            return row;
    return NULL;
}

const char *model_promised_core(const char *cpu)
{
    const cpu_row *row = row_of(cpu);
    return row ? row->core : NULL;
}

static bool row_has(const cpu_row *row, const char *feature)
{
    g_autofree char *removal = g_strconcat("-", feature, NULL);
    for (; row && !text_among(removal, row->changes); row = row_of(row->like))
        if (text_among(feature, row->changes))
            return true;
    return false;
}

const char *model_first_missing(const char *cpu, const char *needs)
{
    const cpu_row *row = row_of(cpu);
    g_autoptr(GPtrArray) features = strings_split(needs, " ");
    EACH (char, feature, features)
        if (row && !row_has(row, feature))
            return text_keep(feature);
    return NULL;
}

bool model_has_vex_form(const char *cpu, const char *feature)
{
    return (g_str_equal(feature, "avx512vnni") && !model_first_missing(cpu, "avxvnni")) ||
           (g_str_equal(feature, "avx512ifma") && !model_first_missing(cpu, "avxifma"));
}

bool model_is_usual_name(const char *cpu)
{
    const cpu_row *row = row_of(cpu);
    return row && strlen(cpu) == strcspn(row->names, " ") && g_str_has_prefix(row->names, cpu) &&
           !g_str_has_prefix(cpu, "x86-64");
}
