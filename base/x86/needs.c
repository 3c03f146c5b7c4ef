#include "base/x86/needs.h"
#include "base/support/text.h"

/* The first row whose `start` begins the name counts. */
typedef struct {
    const char *start, *needs;
} rule;

static const rule SETS[] = {
    {"AVX512_GFNI", "avx512f gfni"},
    {"AVX512_VAES", "avx512f vaes"},
    {"AVX512_VPCLMULQDQ", "avx512f vpclmulqdq"},
    {"AVX512_4FMAPS", "avx5124fmaps"},
    {"AVX512_4VNNIW", "avx5124vnniw"},
    {"AVX512_BF16", "avx512bf16"},
    {"AVX512_BITALG", "avx512bitalg"},
    {"AVX512_FP16", "avx512fp16"},
    {"AVX512_IFMA", "avx512ifma"},
    {"AVX512_VBMI2", "avx512vbmi2"},
    {"AVX512_VBMI", "avx512vbmi"},
    {"AVX512_VNNI", "avx512vnni"},
    {"AVX512_VP2INTERSECT", "avx512vp2intersect"},
    {"AVX512_VPOPCNTDQ", "avx512vpopcntdq"},
    {"AVX512BW", "avx512bw"},
    {"AVX512CD", "avx512cd"},
    {"AVX512DQ", "avx512dq"},
    {"AVX512ER", "avx512er"},
    {"AVX512PF", "avx512pf"},
    {"AVX512F", "avx512f"},
    {"AVX_GFNI", "avx gfni"},
    {"AVX_IFMA", "avxifma"},
    {"AVX_NE_CONVERT", "avxneconvert"},
    {"AVX_VNNI_INT8", "avxvnniint8"},
    {"AVX_VNNI_INT16", "avxvnniint16"},
    {"AVX_VNNI", "avxvnni"},
    {"AVXAES", "avx aes"},
    {"AVX10_2", "avx10.2"},
    {"AVX2", "avx2"},
    {"AVX", "avx"},
    {"APX", "apxf"},
    {"AMX_BF16", "amx-bf16"},
    {"AMX_INT8", "amx-int8"},
    {"AMX_FP16", "amx-fp16"},
    {"AMX_COMPLEX", "amx-complex"},
    {"AMX", "amx-tile"},
    {"ADOX_ADCX", "adx"},
    {"AES", "aes"},
    {"AMD3DNOW", "3dnow"},
    {"BMI1", "bmi"},
    {"BMI2", "bmi2"},
    {"CLFLUSHOPT", "clflushopt"},
    {"CLWB", "clwb"},
    {"CMPCCXADD", "cmpccxadd"},
    {"F16C", "f16c"},
    {"FMA4", "fma4"},
    {"FMA", "fma"},
    {"GFNI", "gfni"},
    {"LZCNT", "lzcnt"},
    {"MOVBE", "movbe"},
    {"MOVDIR", "movdiri"},
    {"PCLMULQDQ", "pclmul"},
    {"POPCNT", "popcnt"},
    {"RDPID", "rdpid"},
    {"RDRAND", "rdrnd"},
    {"RDSEED", "rdseed"},
    {"RTM", "rtm"},
    {"SERIALIZE", "serialize"},
    {"SHA512", "sha512"},
    {"SHA", "sha"},
    {"SM3", "sm3"},
    {"SM4", "sm4"},
    {"SSE3", "sse3"},
    {"SSE42", "sse4.2"},
    {"SSE4A", "sse4a"},
    {"SSE4", "sse4.1"},
    {"SSSE3", "ssse3"},
    {"TBM", "tbm"},
    {"VAES", "vaes"},
    {"VPCLMULQDQ", "vpclmulqdq"},
    {"WAITPKG", "waitpkg"},
    {"XOP", "xop"},
};

static const rule NEWER_WITH_VEX[] = {
    {"vpmadd52", "avxifma"},
    {"vpdpb", "avxvnniint8"},
    {"vpdpw", "avxvnniint16"},
    {"vbcstne", "avxneconvert"},
    {"vcvtne", "avxneconvert"},
    {"vsha512", "sha512"},
    {"vsm3", "sm3"},
    {"vsm4", "sm4"},
    {"cmp", "cmpccxadd"},
    {"tdpfp16", "amx-fp16"},
    {"tcmm", "amx-complex"},
    {"t", "amx-fp8"},
};

static const char *look_up(const rule *rules, size_t count, const char *name)
{
    for (const rule *r = rules; r < rules + count; r++)
        if (g_str_has_prefix(name, r->start))
            return r->needs;
    return "";
}

const char *x86_needs_of_set(const char *set)
{
    const char *needs = look_up(SETS, G_N_ELEMENTS(SETS), set);
    const bool narrow =
        g_str_has_prefix(set, "AVX512") && (g_str_has_suffix(set, "_128") || g_str_has_suffix(set, "_256"));
    return narrow ? text_intern("%s avx512vl", needs) : needs;
}

const char *x86_needs_of_newer(uint8_t first_byte, const char *mnemonic)
{
    enum { VEX = 0xc4, EVEX = 0x62, REX2 = 0xd5 };
    if (first_byte == VEX)
        return look_up(NEWER_WITH_VEX, G_N_ELEMENTS(NEWER_WITH_VEX), mnemonic);
    if (first_byte == EVEX && *mnemonic == 'v')
        return "avx10.2";
    return first_byte == EVEX || first_byte == REX2 ? "apxf" : "";
}
