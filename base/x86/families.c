#include "base/x86/families.h"
#include "base/support/pattern.h"

static const x86_family FAMILIES[] = {
    {"^(xor|pxor)$", "xor", UNIT_LOGIC, 0.3},
    {"^(and|pand)$", "and", UNIT_LOGIC, 0.3},
    {"^(or|por)$", "or", UNIT_LOGIC, 0.3},
    {"^(andn|pandn)$", "andn", UNIT_LOGIC, 0.3},
    {"^not$", "not", UNIT_LOGIC, 0.1},
    {"^pternlog[dq]$", "logic", UNIT_LOGIC, 0.5},
    {"^(movzx|movsx|movsxd)$", "extend", UNIT_LOGIC, 0.1},
    {"^(add|inc|padd(u?s)?[bwdq])$", "add", UNIT_ADD, 0.6},
    {"^(sub|dec|psub(u?s)?[bwdq])$", "sub", UNIT_ADD, 0.6},
    {"^neg$", "neg", UNIT_ADD, 0.6},
    {"^pavg[bw]$", "avg", UNIT_ADD, 0.6},
    {"^pabs[bwdq]$", "abs", UNIT_ADD, 0.7},
    {"^pmin[su][bwdq]$", "min", UNIT_ADD, 0.9},
    {"^pmax[su][bwdq]$", "max", UNIT_ADD, 0.9},
    {"^pcmp(eq|gt)[bwdq]$", "cmp", UNIT_ADD, 0.6},
    {"^(shl|psllv?[wdq])$", "shl", UNIT_SHIFT, 0.25},
    {"^(shr|psrlv?[wdq])$", "shr", UNIT_SHIFT, 0.25},
    {"^(sar|psrav?[wdq])$", "sar", UNIT_SHIFT, 0.25},
    {"^(ror|pror[dq])$", "rot", UNIT_SHIFT, 0.25},
    {"^bswap$", "swap", UNIT_SHIFT, 0.1},
    {"^(pshuf(b|d|[lh]w)|shufp[sd]|palignr|ps[lr]ldq|pblend[wd])$", "shuffle", UNIT_SHUFFLE, 0.7},
    {"^(punpck[lh]\\w+|unpck[lh]p[sd])$", "unpack", UNIT_SHUFFLE, 0.3},
    {"^pack[su]s\\w+$", "pack", UNIT_SHUFFLE, 0.7},
    {"^(imul|pmul\\w+|pmadd(wd|ubsw))$", "mul", UNIT_MULTIPLY, 3},
    {"^add[sp][sd]$", "fadd", UNIT_FLOAT_ADD, 1.3},
    {"^sub[sp][sd]$", "fsub", UNIT_FLOAT_ADD, 1.3},
    {"^mul[sp][sd]$", "fmul", UNIT_FLOAT_MULTIPLY, 3},
};

const x86_family *x86_family_of(const x86_operation *op)
{
    static GHashTable *known; /* by the interned name */
    if (!op->name || !op->mnemonic)
        return NULL;
    if (!known)
        known = g_hash_table_new(NULL, NULL);
    if (!g_hash_table_contains(known, op->name)) {
        const x86_family *found = NULL;
        for (size_t i = 0; i < G_N_ELEMENTS(FAMILIES); i++)
            found = pattern_matches(FAMILIES[i].names, op->name) ? &FAMILIES[i] : found;
        g_hash_table_insert(known, (void *)op->name, (void *)found);
    }
    return g_hash_table_lookup(known, op->name);
}

unsigned x86_element_bits(const x86_operation *op)
{
    const x86_family *family = x86_family_of(op);
    if (op->results[0].number < X86_FIRST_VECTOR)
        return op->results[0].bits;
    if (!family || family->unit == UNIT_LOGIC || family->unit == UNIT_SHUFFLE)
        return 0;
    const char last = op->name[strlen(op->name) - 1];
    if (family->unit == UNIT_FLOAT_ADD || family->unit == UNIT_FLOAT_MULTIPLY)
        return last == 's' ? 32 : 64;
    return last == 'b' ? 8 : last == 'w' ? 16 : last == 'd' ? 32 : 64;
}

#define IN "[a-h]"
#define EITHER(outer, inner) "^" outer "\\((" inner ", " IN "|" IN ", " inner ")\\)$"

static const struct {
    const char *formula;
    const char *on_scalars, *on_vectors;
} EXISTING[] = {
    {"^rot\\(a, i\\)$", "rol, and BMI2's rorx", "AVX-512's vprold and vprolq"},
    {"^or\\(shl\\(a, i\\), shr\\(b, j\\)\\)$", "shld, where the counts fill a word",
     "AVX-512 VBMI2's vpshldd and vpshldq, where the counts fill a lane"},
    {"^(((xor|and|or|andn|not)\\()|[a-c]|, |\\))+$", NULL, "AVX-512's vpternlogd"},
    {EITHER("and", "not\\(" IN "\\)"), "BMI1's andn", NULL},
    {"^and\\((a, (add\\(a, i\\)|sub\\(a\\))|(add\\(a, i\\)|sub\\(a\\)), a)\\)$",
     "BMI1's blsr, where it subtracts 1", NULL},
    {"^and\\((a, neg\\(a\\)|neg\\(a\\), a)\\)$", "BMI1's blsi", NULL},
    {"^and\\(shr\\(a, i\\), j\\)$", "BMI1's bextr, for a mask of low bits", NULL},
    {EITHER("add", "shl\\(" IN ", i\\)"), "lea, for shifts of up to 3", NULL},
    {EITHER("f(add|sub)", "fmul\\(" IN ", " IN "\\)"), "FMA, which rounds only once",
     "FMA, which rounds only once"},
    {EITHER("add", "mul\\(" IN ", " IN "\\)"), NULL,
     "VNNI's vpdpwssd for pairs of words, and IFMA for 52 bits"},
    {"^xor\\(rot\\(a, i\\), xor\\(rot\\(a, j\\), (rot|shr)\\(a, k\\)\\)\\)$",
     "only within the rounds of the SHA and SHA512 extensions",
     "only within the rounds of the SHA and SHA512 extensions"},
};

const char *x86_existing_for(const char *formula, bool on_vectors)
{
    for (size_t i = 0; i < G_N_ELEMENTS(EXISTING); i++) {
        const char *found = on_vectors ? EXISTING[i].on_vectors : EXISTING[i].on_scalars;
        if (found && pattern_matches(EXISTING[i].formula, formula))
            return text_keep(found);
    }
    return NULL;
}
