#include "base/x86/parts.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

#define ADD ON(UNIT_ADD)
#define LOGIC ON(UNIT_LOGIC)
#define SHIFT ON(UNIT_SHIFT)
#define SHUFFLE ON(UNIT_SHUFFLE)
#define COMPARE ON(UNIT_COMPARE)
#define MULTIPLY ON(UNIT_MULTIPLY)
#define FLOAT_ADD ON(UNIT_FLOAT_ADD)
#define FLOAT_MULTIPLY ON(UNIT_FLOAT_MULTIPLY)
#define DIVIDE ON(UNIT_DIVIDE)
#define LOAD ON(UNIT_LOAD)
#define STORE ON(UNIT_STORE)

#define BW "avx512bw"
#define DQ "avx512dq"
#define VECTOR_LOGIC "^v?p?(and|or|xor)"
#define VECTOR_MOVE "^v?(movdq|mov[au]p|p?maskmov)"
#define DOT_PRODUCT "^vp(madd52|dp)"
#define FULL_PERMUTE "^vperm([bwdq]|p[sd])$"

/* No stand-in's part takes a time that depends on its operands, unless those are denormals. */
static const x86_part VECTOR_PARTS[] = {
    {"vpaddq Y, X, R", ADD, "^v?p(add|sub)"},
    {"vpor Y, X, R", LOGIC, VECTOR_LOGIC, PART_VEX},
    {"vporq Y, X, R", LOGIC, VECTOR_LOGIC, PART_EVEX},
    {"vpsllq $1, Y, R", SHIFT, "^v?ps(ll|rl|ra)", PART_NO_MEMORY},
    {"vpunpcklqdq Y, X, R", SHUFFLE, "^v?p?unpck"},
    {"vpcmpuq $1, Y, X, R", COMPARE, "^vpcmp", PART_EVEX, .to = KIND_MASK},
    {"vpcmpgtd Y, X, R", COMPARE, "^v?pcmp", PART_VEX | PART_IDIOM},
    {"vpmuludq Y, X, R", MULTIPLY, "^v?pmulu?dq"},
    {"vaddps Y, X, R", FLOAT_ADD, "^v?(add|sub)[ps][sd]", PART_FLOATS},
    {"vmulps Y, X, R", FLOAT_MULTIPLY, "^v?mul[ps][sd]", PART_FLOATS},
    {"vdivps Y, X, R", DIVIDE, "^v?div[ps][sd]", PART_FLOATS},

    {"vpmaxud Y, X, R", ADD | COMPARE, "^v?p(min|max)"},
    {"vpavgw Y, X, R", ADD, "^v?pavg", 0, NULL, BW},
    {"vpsignd Y, X, R", ADD | LOGIC, "^v?psign", PART_VEX},
    {"vpaddsw Y, X, R", ADD, "^v?p(add|sub)", 0, NULL, BW},
    {"vpabsq Y, R", ADD, "^v?pabs", PART_EVEX},
    {"vpsadbw Y, X, R", ADD, "^v?(db|m)?psad", PART_NO_MASK, NULL, BW},
    {"vplzcntd Y, R", ADD, "^vplzcnt", PART_EVEX, "avx512cd"},
    {"vpopcntq Y, R", ADD, "^vpopcnt", PART_EVEX, "avx512vpopcntdq"},
    {"vphaddd Y, X, R", ADD, "^v?ph(add|sub)", PART_VEX},
    {"vmpsadbw $0, Y, X, R", ADD, "^v?(db|m)?psad", PART_VEX},
    {"vdbpsadbw $0, Y, X, R", ADD, "^v?(db|m)?psad", PART_EVEX, BW},
    {"vphminposuw Y, R", ADD | COMPARE, "^v?phminpos", PART_VEX | PART_NARROW},
    {"vpmaxuq Y, X, R", ADD | COMPARE, "^v?p(min|max)", PART_EVEX},
    {"vpconflictq Y, R", SHUFFLE, "^vpconflict", PART_EVEX, "avx512cd"},
    {"vpblendvb R, Y, X, R", LOGIC, "^v?p?blendv", PART_VEX | PART_ACCUMULATES},
    {"vpblendd $5, Y, X, R", LOGIC, "^v?p?blend(d|p[sd])$", PART_VEX},
    {"vpternlogq $0x96, Y, X, R", LOGIC, "^vpternlog", PART_EVEX | PART_ACCUMULATES},
    {"vorps Y, X, R", LOGIC, VECTOR_LOGIC, PART_FLOATS, NULL, DQ},
    {"vpsllvq Y, X, R", SHIFT, "^v?ps(ll|rl|ra)"},
    {"vpsllq Y.xmm, X, R", SHIFT, "^v?ps(ll|rl|ra)", PART_NO_MEMORY},
    {"vpshldq $3, Y, X, R", SHIFT, "^vpsh[lr]d", PART_EVEX, "avx512vbmi2"},
    {"vpmultishiftqb Y, X, R", SHIFT | SHUFFLE, "^vpmultishift", PART_EVEX, "avx512vbmi"},
    {"vprolvq Y, X, R", SHIFT, "^vpro[lr]", PART_EVEX},
    {"vpshldvq Y, X, R", SHIFT, "^vpsh[lr]d", PART_EVEX | PART_ACCUMULATES, "avx512vbmi2"},

    {"vpshufb Y, X, R", SHUFFLE, "^v?pshufb", 0, NULL, BW},
    {"vpalignr $3, Y, X, R", SHUFFLE, "^v?palignr", 0, NULL, BW},
    {"vpackssdw Y, X, R", SHUFFLE, "^v?pack", 0, NULL, BW},
    {"vpshufd $27, Y, R", SHUFFLE, "^v?(pshuf(d|[lh]w)|shufp|permilp)"},
    {"vpblendw $5, Y, X, R", SHUFFLE, "^v?pblendw", PART_VEX},
    {"vpermd Y, X, R", SHUFFLE, FULL_PERMUTE, PART_WIDE},
    {"vpermq $27, Y, R", SHUFFLE, FULL_PERMUTE, PART_WIDE},
    {"vperm2i128 $33, Y, X, R", SHUFFLE, "^vperm2", PART_VEX | PART_WIDE},
    {"valignq $1, Y, X, R", SHUFFLE, "^valign", PART_EVEX},
    {"vshufi64x2 $1, Y, X, R", SHUFFLE, "^vshuf[if]", PART_EVEX | PART_WIDE},
    {"vpermt2q Y, X, R", SHUFFLE, "^vperm[it]2", PART_EVEX | PART_ACCUMULATES},
    {"vpermt2w Y, X, R", SHUFFLE, "^vperm[it]2", PART_EVEX | PART_ACCUMULATES, BW},
    {"vpermb Y, X, R", SHUFFLE, FULL_PERMUTE, PART_EVEX, "avx512vbmi"},
    {"vpermw Y, X, R", SHUFFLE, FULL_PERMUTE, PART_EVEX, BW},
    {"vpslldq $3, Y, R", SHUFFLE, "^v?ps[lr]ldq", PART_NO_MEMORY | PART_NO_MASK, NULL, BW},
    {"vpmovzxbq Y.xmm, R", SHUFFLE, "^v?pmov[sz]x", PART_NO_MEMORY},
    {"vpbroadcastd Y.xmm, R", SHUFFLE, "^vp?broadcast", PART_NO_MEMORY},
    {"vinserti128 $1, Y.xmm, X, R", SHUFFLE, "^vinsert", PART_VEX | PART_WIDE | PART_NO_MEMORY},
    {"vshufps $27, Y, X, R", SHUFFLE, "^v?(pshuf(d|[lh]w)|shufp|permilp)", PART_FLOATS},
    {"vunpcklps Y, X, R", SHUFFLE, "^v?p?unpck", PART_FLOATS},
    {"vpermps Y, X, R", SHUFFLE, FULL_PERMUTE, PART_FLOATS | PART_WIDE},

    {"vptestmq Y, X, R", COMPARE, "^vptest", PART_EVEX, .to = KIND_MASK},
    {"vpmovq2m Y, R", COMPARE, "^vpmov.2m", PART_EVEX | PART_NO_MEMORY | PART_NO_MASK, DQ, .to = KIND_MASK},
    {"vpshufbitqmb Y, X, R", COMPARE | SHUFFLE, "^vpshufbit", PART_EVEX, "avx512bitalg", .to = KIND_MASK},
    {"vmovq Y.xmm, R.64", COMPARE, NULL, PART_NO_MEMORY | PART_NO_MASK, .to = KIND_SCALAR},
    {"vmovmskps Y, R.32", COMPARE, "^v?p?movmsk", PART_VEX | PART_NO_MEMORY, .to = KIND_SCALAR},

    {"vpmullw Y, X, R", MULTIPLY, "^v?pmul(lw|h)", 0, NULL, BW},
    {"vpmaddwd Y, X, R", MULTIPLY, "^v?p(madd[wu]|dp)", 0, NULL, BW},
    {"vpmulld Y, X, R", MULTIPLY, "^v?pmull[dq]"},
    {"vpmullq Y, X, R", MULTIPLY, "^v?pmull[dq]", PART_EVEX, DQ},
    {"vpmadd52luq Y, X, R", MULTIPLY, DOT_PRODUCT, PART_EVEX | PART_ACCUMULATES, "avx512ifma"},
    {"vpdpwssd Y, X, R", MULTIPLY, DOT_PRODUCT, PART_EVEX | PART_ACCUMULATES, "avx512vnni"},
    {"vgf2p8mulb Y, X, R", MULTIPLY, "^v?gf2p8", 0, "gfni", BW},
    {"vgf2p8affineqb $0, Y, X, R", MULTIPLY, "^v?gf2p8", 0, "gfni", BW},
    {"vaesimc Y, R", MULTIPLY, "^v?aes", PART_VEX | PART_NARROW, "aes"},
    {"vaesenc Y, X, R", MULTIPLY, "^v?aes", PART_NO_MASK, "vaes"},
    {"vpclmulqdq $0, Y, X, R", MULTIPLY, "^v?pclmul", PART_NO_MASK, "vpclmulqdq"},

    {"vmaxps Y, X, R", FLOAT_ADD, "^v?(min|max)[ps][sd]", PART_FLOATS},
    {"vcvtdq2ps Y, R", FLOAT_ADD, "^v?cvtt?(u?dq2ps|ps2u?dq)", PART_FLOATS},
    {"vroundps $0, Y, R", FLOAT_ADD, "^v?(round|rndscale)", PART_FLOATS | PART_VEX},
    {"vrndscaleps $0, Y, R", FLOAT_ADD, "^v?(round|rndscale)", PART_FLOATS | PART_EVEX},
    {"vhaddps Y, X, R", FLOAT_ADD, "^v?h(add|sub)p", PART_FLOATS | PART_VEX},
    {"vcmpps $1, Y, X, R", FLOAT_ADD, "^v?cmp\\w*[ps][sd]$", PART_FLOATS | PART_VEX},
    {"vblendvps R, Y, X, R", LOGIC, "^v?p?blendv", PART_FLOATS | PART_VEX | PART_ACCUMULATES},
    {"vcvtqq2pd Y, R", FLOAT_ADD, "^vcvtt?(u?qq2pd|pd2u?qq)", PART_FLOATS | PART_EVEX, DQ},
    {"vrangeps $0, Y, X, R", FLOAT_ADD, "^vrange", PART_FLOATS | PART_EVEX, DQ},
    {"vreduceps $0, Y, R", FLOAT_ADD, "^v(reduce|rndscale|round)", PART_FLOATS | PART_EVEX, DQ},
    {"vgetexpps Y, R", FLOAT_ADD, "^vget(exp|mant)", PART_FLOATS | PART_EVEX},
    {"vscalefps Y, X, R", FLOAT_ADD | FLOAT_MULTIPLY, "^vscalef", PART_FLOATS | PART_EVEX},
    {"vfixupimmps $0, Y, X, R", FLOAT_ADD, "^vfixup", PART_FLOATS | PART_EVEX | PART_ACCUMULATES},
    {"vdpps $255, Y, X, R", FLOAT_MULTIPLY, "^v?dpp", PART_FLOATS | PART_VEX},
    {"vdpbf16ps Y, X, R", FLOAT_MULTIPLY, "^vdpbf16", PART_FLOATS | PART_EVEX | PART_ACCUMULATES,
     "avx512bf16"},
    {"vdivpd Y, X, R", DIVIDE, "^v?div[ps][sd]", PART_FLOATS},
    {"vsqrtps Y, R", DIVIDE, "^v?sqrt", PART_FLOATS},
    {"vfmadd231ps Y, X, R", FLOAT_MULTIPLY, "^vfn?m(add|sub)", PART_FLOATS | PART_ACCUMULATES, "fma"},
    {"vrcpps Y, R", FLOAT_MULTIPLY, "^v?(rcp|rsqrt)", PART_FLOATS | PART_VEX},
    {"vrcp14ps Y, R", FLOAT_MULTIPLY, "^v?(rcp|rsqrt)", PART_FLOATS | PART_EVEX},

    {"vmovups (P), R", LOAD, VECTOR_MOVE, PART_NO_MASK},
    {"vmovups (P), R.ymm", LOAD, VECTOR_MOVE, PART_NO_MASK | PART_WIDE, .bytes = 32},
    {"vmovups (P), R.xmm", LOAD, VECTOR_MOVE, PART_NO_MASK, .bytes = 16},
    {"vmovq (P), R.xmm", LOAD, NULL, PART_NO_MASK, .bytes = 8},
    {"vmovd (P), R.xmm", LOAD, NULL, PART_NO_MASK, .bytes = 4},
    {"vpbroadcastb (P), R.xmm", LOAD, "^vpbroadcast[bw]", PART_NO_MASK, .bytes = 1},
    {"vmovups Y, (P)", STORE, VECTOR_MOVE, PART_NO_MEMORY | PART_NO_MASK},
    {"vmovups Y.ymm, (P)", STORE, VECTOR_MOVE, PART_NO_MEMORY | PART_NO_MASK | PART_WIDE, .bytes = 32},
    {"vmovups Y.xmm, (P)", STORE, VECTOR_MOVE, PART_NO_MEMORY | PART_NO_MASK, .bytes = 16},
    {"vmovq Y.xmm, (P)", STORE, NULL, PART_NO_MEMORY | PART_NO_MASK, .bytes = 8},
    {"vmovd Y.xmm, (P)", STORE, NULL, PART_NO_MEMORY | PART_NO_MASK, .bytes = 4},
    {"vpextrb $0, Y.xmm, (P)", STORE, "^v?pextr", PART_NO_MEMORY | PART_NO_MASK, NULL, BW, .bytes = 1},
};

#define SCALAR .to = KIND_SCALAR
#define SCALAR_ADD "^(add|sub|adc|sbb|ad[co]x|inc|dec)"
#define SCALAR_SHIFT "^(sh[lr]|sa[lr])(x?[bwlq]?)$"

static const x86_part SCALAR_PARTS[] = {
    {"add# Y, R", ADD | COMPARE, SCALAR_ADD, PART_ACCUMULATES, SCALAR},
    {"or# Y, R", LOGIC, "^(and|or|xor)[bwlq]?$", PART_ACCUMULATES, SCALAR},
    {"shl# $3, R", SHIFT, SCALAR_SHIFT, PART_ACCUMULATES, SCALAR},
    {"imul# Y, R", MULTIPLY, "^i?mul", PART_ACCUMULATES, SCALAR},

    {"movq Y.64, %rax\nxorl %edx, %edx\nmovl $1, R.32\ndivq R.64\nmovq %rax, R.64", DIVIDE, "^i?div[bwlq]?$",
     PART_UNEVEN, SCALAR, .clobbers = REGISTER(X86_RAX) | REGISTER(X86_RDX)},

    {"lea# (X,Y), R", ADD | COMPARE, "^lea", PART_NO_MEMORY, SCALAR},
    {"lea# 1(X,Y,2), R", ADD, "^lea", PART_NO_MEMORY, SCALAR},
    {"neg# R", ADD, "^(neg|not)", PART_ACCUMULATES, SCALAR},
    {"btc# Y, R", LOGIC | SHIFT, "^bt", PART_ACCUMULATES | PART_NO_MEMORY, SCALAR},
    {"tzcnt# Y, R", ADD, "^([lt]zcnt|bs[fr])", 0, "bmi", SCALAR},
    {"popcnt# Y, R", ADD, "^popcnt", 0, "popcnt", SCALAR},
    {"lzcnt# Y, R", ADD, "^([lt]zcnt|bs[fr])", 0, "lzcnt", SCALAR},
    {"andn# Y, X, R", LOGIC, "^andn", PART_IDIOM, "bmi", SCALAR},
    {"blsi# Y, R", LOGIC, "^bls", 0, "bmi", SCALAR},
    {"bzhi# X, Y, R", LOGIC | SHIFT, "^bzhi", 0, "bmi2", SCALAR},
    {"shlx# X, Y, R", SHIFT, SCALAR_SHIFT, 0, "bmi2", SCALAR},
    {"rorx# $3, Y, R", SHIFT, "^ro[lr]", 0, "bmi2", SCALAR},
    {"bextr# X, Y, R", SHIFT, "^bextr", 0, "bmi", SCALAR},
    {"shld# $3, Y, R", SHIFT, "^sh[lr]d", PART_ACCUMULATES | PART_NO_MEMORY, SCALAR},
    {"bswap# R", SHIFT, "^(bswap|movbe)", PART_ACCUMULATES, SCALAR},
    {"imul# $3, Y, R", MULTIPLY, "^i?mul", 0, SCALAR},
    {"crc32# Y, R", MULTIPLY, "^crc32", PART_ACCUMULATES, "sse4.2", SCALAR},

    {"vmovq Y.64, R.xmm", 0, NULL, PART_NO_MEMORY, "avx", .to = KIND_VECTOR},
    {"kmovw Y.32, R", 0, NULL, PART_NO_MEMORY, "avx512f", .to = KIND_MASK},
    {"movq (P), R.64", LOAD, NULL, SCALAR, .bytes = 8},
    {"movl (P), R.32", LOAD, NULL, SCALAR, .bytes = 4},
    {"movzbl (P), R.32", LOAD, NULL, SCALAR, .bytes = 1},
    {"movq Y.64, (P)", STORE, NULL, PART_NO_MEMORY, SCALAR, .bytes = 8},
    {"movl Y.32, (P)", STORE, NULL, PART_NO_MEMORY, SCALAR, .bytes = 4},
    {"movb Y.8, (P)", STORE, NULL, PART_NO_MEMORY, SCALAR, .bytes = 1},
};

static const x86_part MASK_PARTS[] = {
    {"kor# Y, X, R", LOGIC, "^k(and|x?n?or)", PART_NO_MEMORY, .to = KIND_MASK},
    {"kadd# Y, X, R", ADD, "^kadd", PART_NO_MEMORY, DQ, .to = KIND_MASK},
    {"kshiftl# $1, Y, R", SHIFT, "^kshift", PART_NO_MEMORY, .to = KIND_MASK},
    {"knot# Y, R", LOGIC, "^knot", PART_NO_MEMORY, .to = KIND_MASK},
    {"kunpckbw Y, X, R", SHIFT, "^kunpck", PART_NO_MEMORY, .to = KIND_MASK},
    {"kmovw Y, R.32", 0, NULL, PART_NO_MEMORY, SCALAR},
};

static const struct {
    const x86_part *parts;
    size_t count;
    x86_part copy, zero;
} FILES[] = {
    [KIND_VECTOR] = {VECTOR_PARTS,
                     G_N_ELEMENTS(VECTOR_PARTS),
                     {"vmovaps Y, R"},
                     {"vxorps R.xmm, R.xmm, R.xmm"}},
    [KIND_MASK] = {MASK_PARTS,
                   G_N_ELEMENTS(MASK_PARTS),
                   {"kmov# Y, R", .to = KIND_MASK},
                   {"kxorw %k0, %k0, R", .to = KIND_MASK}},
    [KIND_SCALAR] = {SCALAR_PARTS,
                     G_N_ELEMENTS(SCALAR_PARTS),
                     {"mov# Y, R", SCALAR},
                     {"xorl R.32, R.32", SCALAR}},
};

const char *x86_unit_name(hardware_unit unit)
{
    static const char *const NAMES[UNITS] = {"add",     "logic",    "shift",     "shuffle",
                                             "compare", "multiply", "float-add", "float-multiply",
                                             "divide",  "load",     "store"};
    return NAMES[unit];
}

unsigned x86_units_of(operand_kind file)
{
    unsigned units = 0;
    for (size_t i = 0; i < FILES[file].count; i++)
        units |= FILES[file].parts[i].units;
    return units;
}

static bool exists(const x86_part *part, x86_bank bank, bool (*has)(const char *feature))
{
    if ((part->needs && !has(part->needs)) || part->bytes * 8 > bank.bits)
        return false;
    if (bank.kind == KIND_MASK)
        return has(bank.bits > 16 ? BW : "avx512f");
    if (bank.kind == KIND_SCALAR)
        return true;
    if (bank.bits > 128 && (part->flags & PART_NARROW))
        return false;
    if (bank.bits == 512)
        return has("avx512f") && !(part->flags & PART_VEX) &&
               (!part->needs_for_512 || has(part->needs_for_512));
    if (bank.bits == 128 && (part->flags & PART_WIDE))
        return false;
    return has(part->flags & PART_EVEX ? "avx512vl" : "avx2");
}

GPtrArray *x86_parts_of(x86_bank bank, bool (*has)(const char *feature))
{
    GPtrArray *parts = g_ptr_array_new();
    for (size_t i = 0; i < FILES[bank.kind].count; i++)
        if (exists(&FILES[bank.kind].parts[i], bank, has))
            g_ptr_array_add(parts, (void *)&FILES[bank.kind].parts[i]);
    return parts;
}

bool x86_avx2_model_has(const char *feature)
{
    return text_among(feature, "sse4.2 popcnt lzcnt bmi bmi2 avx avx2 fma");
}

bool x86_avx512_model_has(const char *feature)
{
    return x86_avx2_model_has(feature) || text_among(feature, "avx512f avx512vl avx512cd " BW " " DQ);
}

const x86_part *x86_move_part(operand_kind from, operand_kind to)
{
    if (from == to)
        return &FILES[from].copy;
    for (size_t i = 0; i < FILES[from].count; i++)
        if (FILES[from].parts[i].to == to)
            return &FILES[from].parts[i];
    return NULL;
}

const x86_part *x86_zero_part(operand_kind kind)
{
    return &FILES[kind].zero;
}

const x86_part *x86_masked_part(void)
{
    const x86_part *part = VECTOR_PARTS;
    while (part->units != LOGIC || !(part->flags & PART_EVEX))
        part++;
    return part;
}

bool x86_part_takes_mask(const x86_part *part, x86_bank bank)
{
    return bank.kind == KIND_VECTOR && !(part->flags & (PART_VEX | PART_NO_MASK));
}

bool x86_part_shares_circuit(const x86_part *part, const char *mnemonic)
{
    return part->same_circuit && pattern_matches(part->same_circuit, mnemonic);
}

double x86_least_latency(const char *mnemonic)
{
    return pattern_matches("mul|crc32|madd|msub|aes|div|sqrt", mnemonic) ? 3 : 1;
}

/* `width` is as a template names it, or empty for the bank's own. */
static const char *at_width(x86_slot slot, x86_bank bank, const char *width)
{
    if (bank.kind == KIND_MASK && !*width)
        return slot.place;
    const unsigned bits = !*width         ? bank.bits
                          : *width == 'x' ? 128
                          : *width == 'y' ? 256
                                          : (unsigned)g_ascii_strtoull(width, NULL, 10);
    if (bits == slot.bits)
        return slot.place;
    return x86_at_width(slot.place, bits == 512   ? "zmm"
                                    : bits == 256 ? "ymm"
                                    : bits == 128 ? "xmm"
                                                  : text_intern("%u", bits));
}

const char *x86_part_text(const x86_part *part, x86_bank bank, const x86_slots *slots)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *at = part->text; *at; at++) {
        if (*at == '#') {
            g_string_append_c(text, bank.bits == 64 ? 'q' : bank.kind == KIND_MASK ? 'w' : 'l');
        } else if (*at == 'P') {
            g_string_append(text, slots->address.place);
        } else if (g_ascii_isupper(*at)) {
            const x86_slot slot = *at == 'X' ? slots->x : *at == 'Y' ? slots->y : slots->to;
            const x86_bank own = *at == 'R' && part->to != bank.kind ? (x86_bank){part->to, slot.bits} : bank;
            g_autofree char *width = g_strndup(at + 2, at[1] == '.' ? strcspn(at + 2, ",\n") : 0);
            g_string_append(text, at_width(slot, own, width));
            at += *width ? 1 + strlen(width) : 0;
        } else {
            g_string_append_c(text, *at);
        }
    }
    if (slots->mask)
        g_string_append_printf(text, "{%s}%s", slots->mask,
                               slots->merges || part->to == KIND_MASK ? "" : "{z}");
    return text_keep(text->str);
}
