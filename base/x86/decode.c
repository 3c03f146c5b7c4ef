#include "base/x86/decode.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/needs.h"
#include "base/x86/zydis.h"

const char *x86_decoder_name(void)
{
    const ZyanU64 version = ZydisGetVersion();
    return text_intern("Zydis %u.%u", (unsigned)ZYDIS_VERSION_MAJOR(version),
                       (unsigned)ZYDIS_VERSION_MINOR(version));
}

int8_t x86_number_of(ZydisRegister name)
{
    switch (ZydisRegisterGetClass(name)) {
    case ZYDIS_REGCLASS_GPR8:
    case ZYDIS_REGCLASS_GPR16:
    case ZYDIS_REGCLASS_GPR32:
    case ZYDIS_REGCLASS_GPR64:
        return ZydisRegisterGetId(ZydisRegisterGetLargestEnclosing(ZYDIS_MACHINE_MODE_LONG_64, name));
    case ZYDIS_REGCLASS_XMM:
    case ZYDIS_REGCLASS_YMM:
    case ZYDIS_REGCLASS_ZMM:
        return (int8_t)(X86_FIRST_VECTOR + ZydisRegisterGetId(name));
    case ZYDIS_REGCLASS_MASK:
        return (int8_t)(X86_FIRST_MASK + ZydisRegisterGetId(name));
    case ZYDIS_REGCLASS_X87:
    case ZYDIS_REGCLASS_MMX:
        return X86_X87;
    default:
        return X86_NO_REGISTER;
    }
}

static register_set set_of(int number)
{
    return number == X86_NO_REGISTER ? 0 : REGISTER(number);
}

static x86_flow flow_of(const ZydisDecodedInstruction *zydis)
{
    switch (zydis->meta.category) {
    case ZYDIS_CATEGORY_CALL:
        return FLOW_CALL;
    case ZYDIS_CATEGORY_COND_BR:
        return FLOW_BRANCH;
    case ZYDIS_CATEGORY_UNCOND_BR:
        return FLOW_JUMP;
    case ZYDIS_CATEGORY_RET:
        return FLOW_RETURN;
    default:
        break;
    }
    const ZydisMnemonic name = zydis->mnemonic;
    return (name >= ZYDIS_MNEMONIC_UD0 && name <= ZYDIS_MNEMONIC_UD2) || name == ZYDIS_MNEMONIC_HLT ||
                   name == ZYDIS_MNEMONIC_INT3
               ? FLOW_TRAP
               : FLOW_ON;
}

static const char *needs_of(const ZydisDecodedInstruction *zydis)
{
    static const char *known[ZYDIS_ISA_SET_MAX_VALUE + 1];
    if (zydis->mnemonic == ZYDIS_MNEMONIC_TZCNT) /* compilers use it for any CPU: older ones run it as bsf */
        return "";
    if (zydis->mnemonic == ZYDIS_MNEMONIC_MOVDIR64B)
        return "movdir64b";
    if (zydis->mnemonic == ZYDIS_MNEMONIC_VPCLMULQDQ && zydis->meta.isa_set == ZYDIS_ISA_SET_AVX)
        return "avx pclmul";
    const ZydisISASet set = zydis->meta.isa_set;
    if (!known[set])
        known[set] = x86_needs_of_set(ZydisISASetGetString(set));
    return known[set];
}

/* Whether the register keeps some of what it held. A 32-bit write clears the rest, and so do VEX and EVEX. */
static bool merges(const ZydisDecodedInstruction *zydis, const ZydisDecodedOperand *operand, int number)
{
    if ((operand->actions & ZYDIS_OPERAND_ACTION_CONDWRITE) || number == X86_X87)
        return true;
    if (number < X86_FIRST_VECTOR)
        return operand->size < 32;
    return number < X86_FIRST_MASK && zydis->encoding == ZYDIS_INSTRUCTION_ENCODING_LEGACY &&
           operand->size < 128;
}

static void note_register(const ZydisDecodedInstruction *zydis, const ZydisDecodedOperand *operand,
                          x86_instruction *facts)
{
    const int8_t number = x86_number_of(operand->reg.value);
    const bool stack_step = number == X86_RSP && operand->visibility == ZYDIS_OPERAND_VISIBILITY_HIDDEN;
    const bool no_mask = operand->encoding == ZYDIS_OPERAND_ENCODING_MASK && number == X86_FIRST_MASK;
    if (number == X86_NO_REGISTER || stack_step || no_mask)
        return;
    if (REGISTER(number) & X86_VECTORS)
        facts->vector_bits =
            MAX(facts->vector_bits, ZydisRegisterGetWidth(ZYDIS_MACHINE_MODE_LONG_64, operand->reg.value));
    const bool written = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE;
    if (written)
        facts->writes |= REGISTER(number);
    if ((operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ) || (written && merges(zydis, operand, number)))
        facts->reads |= REGISTER(number);
}

static void note_memory(const ZydisDecodedOperand *operand, x86_instruction *facts)
{
    const x86_access access = {
        .base = x86_number_of(operand->mem.base),
        .index = x86_number_of(operand->mem.index),
        .scale = operand->mem.scale,
        .loads = operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ,
        .stores = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE,
        .implicit = operand->visibility == ZYDIS_OPERAND_VISIBILITY_HIDDEN,
        .relative = operand->mem.base == ZYDIS_REGISTER_RIP,
        .of_thread = operand->mem.segment == ZYDIS_REGISTER_FS,
        .bytes = operand->size / 8,
        .displacement = operand->mem.disp.value,
    };
    const register_set used = set_of(access.base) | set_of(access.index);
    if (operand->mem.type == ZYDIS_MEMOP_TYPE_AGEN) { /* lea is arithmetic */
        facts->reads |= used;
        facts->takes_address = access.relative;
        facts->displacement = access.relative ? access.displacement : 0;
    } else if (facts->accesses < G_N_ELEMENTS(facts->access)) {
        facts->access[facts->accesses++] = access;
        facts->addressing |= used;
        facts->gathers |= operand->mem.type == ZYDIS_MEMOP_TYPE_VSIB;
    }
}

static register_set flags_among(ZydisAccessedFlagsMask flags)
{
    const ZydisAccessedFlagsMask others = ZYDIS_CPUFLAG_ZF | ZYDIS_CPUFLAG_SF | ZYDIS_CPUFLAG_PF;
    return (flags & ZYDIS_CPUFLAG_CF ? REGISTER(X86_CARRY) : 0) |
           (flags & ZYDIS_CPUFLAG_OF ? REGISTER(X86_OVERFLOW) : 0) |
           (flags & others ? REGISTER(X86_OTHER_FLAGS) : 0);
}

/* Whether it combines a register with itself in a way that gives a constant, and that CPUs recognise. */
static bool ignores_its_inputs(const x86_decoded *d)
{
    switch (d->zydis.mnemonic) {
    case ZYDIS_MNEMONIC_XOR:
    case ZYDIS_MNEMONIC_SUB:
    case ZYDIS_MNEMONIC_PXOR:
    case ZYDIS_MNEMONIC_XORPS:
    case ZYDIS_MNEMONIC_XORPD:
    case ZYDIS_MNEMONIC_VXORPS:
    case ZYDIS_MNEMONIC_VXORPD:
    case ZYDIS_MNEMONIC_VPXOR ... ZYDIS_MNEMONIC_VPXORQ:
    case ZYDIS_MNEMONIC_PSUBB ... ZYDIS_MNEMONIC_PSUBW:
    case ZYDIS_MNEMONIC_VPSUBB ... ZYDIS_MNEMONIC_VPSUBW:
    case ZYDIS_MNEMONIC_PCMPEQB ... ZYDIS_MNEMONIC_PCMPEQW:
    case ZYDIS_MNEMONIC_VPCMPEQB ... ZYDIS_MNEMONIC_VPCMPEQW:
    case ZYDIS_MNEMONIC_KXORB ... ZYDIS_MNEMONIC_KXORW:
    case ZYDIS_MNEMONIC_KXNORB ... ZYDIS_MNEMONIC_KXNORW:
        break;
    default:
        return false;
    }
    const ZydisDecodedOperand *last = &d->operands[d->zydis.operand_count_visible - 1], *before = last - 1;
    const bool masked = d->zydis.avx.mask.mode > ZYDIS_MASK_MODE_DISABLED;
    return !masked && last->type == ZYDIS_OPERAND_TYPE_REGISTER && before->type == last->type &&
           before->reg.value == last->reg.value && last->size >= 32;
}

/* Zydis lists these writes as certain. A search of zero leaves its destination, and a shift by zero the
 * flags. */
static void note_doubtful_writes(const ZydisDecodedInstruction *zydis, x86_instruction *facts)
{
    const ZydisInstructionCategory category = zydis->meta.category;
    if (zydis->mnemonic == ZYDIS_MNEMONIC_BSF || zydis->mnemonic == ZYDIS_MNEMONIC_BSR)
        facts->reads |= facts->writes & ~X86_FLAGS;
    if ((category == ZYDIS_CATEGORY_SHIFT || category == ZYDIS_CATEGORY_ROTATE) &&
        facts->reads & REGISTER(X86_RCX) && zydis->raw.imm[0].size == 0)
        facts->may_keep = facts->writes & X86_FLAGS;
    if (zydis->mnemonic == ZYDIS_MNEMONIC_XLAT)
        facts->addressing |= REGISTER(X86_RAX);
}

static bool is_low_byte(ZydisRegister name)
{
    return ZydisRegisterGetClass(name) == ZYDIS_REGCLASS_GPR8 &&
           (name < ZYDIS_REGISTER_AH || name > ZYDIS_REGISTER_BH);
}

/* Compilers load a bool into a register's lowest byte, whatever the rest holds. */
static void note_low_bytes(const x86_decoded *d, x86_instruction *facts)
{
    x86_instruction wider = {0};
    for (const ZydisDecodedOperand *operand = d->operands; operand < d->operands + d->zydis.operand_count;
         operand++) {
        if (operand->type != ZYDIS_OPERAND_TYPE_REGISTER)
            continue;
        if (!is_low_byte(operand->reg.value)) {
            note_register(&d->zydis, operand, &wider);
            continue;
        }
        const register_set named = set_of(x86_number_of(operand->reg.value));
        if (operand->actions & (ZYDIS_OPERAND_ACTION_MASK_READ | ZYDIS_OPERAND_ACTION_CONDWRITE))
            facts->low_reads |= named;
        if (operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE)
            facts->low_writes |= named;
    }
    facts->low_reads &= ~wider.reads;
    facts->low_writes &= ~wider.writes;
    facts->only_kept = facts->low_writes & ~facts->low_reads & ~wider.reads;
}

static void note_operands(const x86_decoded *d, x86_instruction *facts)
{
    const ZydisDecodedInstruction *zydis = &d->zydis;
    for (const ZydisDecodedOperand *operand = d->operands; operand < d->operands + zydis->operand_count;
         operand++) {
        if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER) {
            note_register(zydis, operand, facts);
        } else if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY) {
            note_memory(operand, facts);
        } else if (operand->imm.is_relative) {
            facts->direct = true;
            facts->displacement = operand->imm.value.s;
        } else if (zydis->mnemonic == ZYDIS_MNEMONIC_MOV || zydis->mnemonic == ZYDIS_MNEMONIC_CMP) {
            facts->has_constant = true;
            facts->constant = operand->imm.value.u;
        }
    }
    if (ignores_its_inputs(d))
        facts->reads = 0;
    const ZydisAccessedFlags *flags = zydis->cpu_flags;
    facts->reads |= flags_among(flags->tested);
    facts->writes |= flags_among(flags->modified | flags->set_0 | flags->set_1 | flags->undefined);
    note_doubtful_writes(zydis, facts);
    note_low_bytes(d, facts);
}

static register_set selecting_registers(const x86_decoded *d, const x86_instruction *facts)
{
    if (facts->accesses == 0)
        return 0;
    if (facts->repeats)
        return REGISTER(X86_RCX);
    if (d->zydis.avx.mask.mode > ZYDIS_MASK_MODE_DISABLED)
        return set_of(x86_number_of(d->zydis.avx.mask.reg));
    switch (d->zydis.mnemonic) {
    case ZYDIS_MNEMONIC_BT ... ZYDIS_MNEMONIC_BTS:
    case ZYDIS_MNEMONIC_MASKMOVDQU:
    case ZYDIS_MNEMONIC_MASKMOVQ:
    case ZYDIS_MNEMONIC_VMASKMOVDQU ... ZYDIS_MNEMONIC_VMASKMOVPS:
    case ZYDIS_MNEMONIC_VPMASKMOVD:
    case ZYDIS_MNEMONIC_VPMASKMOVQ:
        return d->operands[1].type == ZYDIS_OPERAND_TYPE_REGISTER
                   ? set_of(x86_number_of(d->operands[1].reg.value))
                   : 0;
    default: /* AVX2's gathers name their mask last */
        return facts->gathers ? set_of(x86_number_of(d->operands[2].reg.value)) : 0;
    }
}

static bool computes_floats(const ZydisDecodedInstruction *zydis)
{
    switch (zydis->meta.exception_class) { /* those that may raise floating-point exceptions */
    case ZYDIS_EXCEPTION_CLASS_SSE2:
    case ZYDIS_EXCEPTION_CLASS_SSE3:
    case ZYDIS_EXCEPTION_CLASS_AVX2:
    case ZYDIS_EXCEPTION_CLASS_AVX3:
    case ZYDIS_EXCEPTION_CLASS_AVX11:
    case ZYDIS_EXCEPTION_CLASS_E2:
    case ZYDIS_EXCEPTION_CLASS_E2NF:
    case ZYDIS_EXCEPTION_CLASS_E3:
    case ZYDIS_EXCEPTION_CLASS_E3NF:
    case ZYDIS_EXCEPTION_CLASS_E11:
    case ZYDIS_EXCEPTION_CLASS_E11NF:
        return true;
    default:
        return false;
    }
}

static bool takes_uneven_time(const ZydisDecodedInstruction *zydis)
{
    switch (zydis->mnemonic) {
    case ZYDIS_MNEMONIC_DIV ... ZYDIS_MNEMONIC_DIVSS:
    case ZYDIS_MNEMONIC_IDIV:
    case ZYDIS_MNEMONIC_VDIVPD ... ZYDIS_MNEMONIC_VDIVSS:
    case ZYDIS_MNEMONIC_SQRTPD ... ZYDIS_MNEMONIC_SQRTSS:
    case ZYDIS_MNEMONIC_VSQRTPD ... ZYDIS_MNEMONIC_VSQRTSS:
    case ZYDIS_MNEMONIC_PDEP: /* AMD's cores before Zen 3 take a step for each bit of these two's mask */
    case ZYDIS_MNEMONIC_PEXT:
        return true;
    default:
        return zydis->meta.category == ZYDIS_CATEGORY_X87_ALU;
    }
}

static bool has_wide_indices(ZydisMnemonic name)
{
    return name == ZYDIS_MNEMONIC_VGATHERQPD || name == ZYDIS_MNEMONIC_VGATHERQPS ||
           name == ZYDIS_MNEMONIC_VPGATHERQD || name == ZYDIS_MNEMONIC_VPGATHERQQ ||
           name == ZYDIS_MNEMONIC_VSCATTERQPD || name == ZYDIS_MNEMONIC_VSCATTERQPS ||
           name == ZYDIS_MNEMONIC_VPSCATTERQD || name == ZYDIS_MNEMONIC_VPSCATTERQQ;
}

static void note_lanes(const x86_decoded *d, x86_instruction *facts)
{
    for (unsigned i = 0; i < d->zydis.operand_count; i++)
        if (d->operands[i].type == ZYDIS_OPERAND_TYPE_MEMORY)
            facts->lanes = (uint8_t)d->operands[i].element_count;
    facts->packs =
        d->zydis.meta.category == ZYDIS_CATEGORY_COMPRESS || d->zydis.meta.category == ZYDIS_CATEGORY_EXPAND;
    if (facts->gathers) {
        facts->index_bytes = has_wide_indices(d->zydis.mnemonic) ? 8 : 4;
        facts->lanes =
            (uint8_t)(d->zydis.avx.vector_length / 8 / MAX(facts->index_bytes, facts->access->bytes));
    }
}

static uint64_t greatest_result(const x86_decoded *d)
{
    const ZydisDecodedOperand *to = &d->operands[0], *from = &d->operands[1];
    if (to->type != ZYDIS_OPERAND_TYPE_REGISTER || to->size < 32 || to->size > 64)
        return 0;
    const uint64_t all = UINT64_MAX >> (64 - to->size);
    const bool by_constant = from->type == ZYDIS_OPERAND_TYPE_IMMEDIATE;
    switch (d->zydis.mnemonic) {
    case ZYDIS_MNEMONIC_MOVZX:
        return UINT64_MAX >> (64 - from->size);
    case ZYDIS_MNEMONIC_AND:
        return by_constant ? from->imm.value.u & all : 0;
    case ZYDIS_MNEMONIC_SHR:
        return by_constant ? all >> from->imm.value.u % to->size : 0;
    default:
        return 0;
    }
}

bool x86_zydis_decode(const void *bytes, size_t available, x86_decoded *into)
{
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    return bytes &&
           ZYAN_SUCCESS(ZydisDecoderDecodeFull(&decoder, bytes, available, &into->zydis, into->operands));
}

x86_instruction x86_decode(const void *bytes, size_t available)
{
    x86_decoded d;
    if (!x86_zydis_decode(bytes, available, &d))
        return (x86_instruction){.known = false, .needs = ""};
    const ZydisInstructionCategory category = d.zydis.meta.category;
    x86_instruction facts = {
        .known = true,
        .length = d.zydis.length,
        .displacement_at = d.zydis.raw.disp.offset,
        .flow = flow_of(&d.zydis),
        .needs = needs_of(&d.zydis),
        .legacy = d.zydis.encoding == ZYDIS_INSTRUCTION_ENCODING_LEGACY,
        .landing = d.zydis.mnemonic == ZYDIS_MNEMONIC_ENDBR64,
        .copies = category == ZYDIS_CATEGORY_DATAXFER ||
                  (d.zydis.mnemonic >= ZYDIS_MNEMONIC_KMOVB && d.zydis.mnemonic <= ZYDIS_MNEMONIC_KMOVW),
        .padding = category == ZYDIS_CATEGORY_NOP || category == ZYDIS_CATEGORY_WIDENOP,
        .string = category == ZYDIS_CATEGORY_STRINGOP,
        .repeats =
            d.zydis.attributes & (ZYDIS_ATTRIB_HAS_REP | ZYDIS_ATTRIB_HAS_REPE | ZYDIS_ATTRIB_HAS_REPNE),
        .at_most = greatest_result(&d),
        .floats = computes_floats(&d.zydis),
        .uneven = takes_uneven_time(&d.zydis),
        .system = category == ZYDIS_CATEGORY_SYSCALL,
        .chance = category == ZYDIS_CATEGORY_RDRAND || category == ZYDIS_CATEGORY_RDSEED ||
                  d.zydis.mnemonic == ZYDIS_MNEMONIC_RDTSC || d.zydis.mnemonic == ZYDIS_MNEMONIC_RDTSCP,
    };
    if (!facts.padding)
        note_operands(&d, &facts);
    note_lanes(&d, &facts);
    facts.selecting = selecting_registers(&d, &facts);
    return facts;
}

bool x86_is_mnemonic(const char *word)
{
    static GHashTable *names;
    if (!names) {
        names = g_hash_table_new(g_str_hash, g_str_equal);
        for (int number = 1; number <= ZYDIS_MNEMONIC_MAX_VALUE; number++)
            g_hash_table_add(names, (void *)ZydisMnemonicGetString((ZydisMnemonic)number));
    }
    g_autofree char *name = g_ascii_strdown(word, -1);
    if (g_hash_table_contains(names, name) ||
        pattern_matches("^((j|set|cmov)(n?([abgl]e?|[ceopsz])|p[eo])[wlq]?|mov[sz][bwl][wlq]|movabs[lq]?|"
                        "sal[bwlq]?|c[lwqb]t[dqolw]|v?p?cmp[a-z_]{2,12}|v?pclmul[a-z]{5,6})$",
                        name))
        return true;
    const size_t length = strlen(name);
    if (length < 3 || !strchr("bwlqstxyz", name[length - 1]))
        return false;
    name[length - 1] = '\0'; /* AT&T's suffix for the operand's size */
    return g_hash_table_contains(names, name);
}
