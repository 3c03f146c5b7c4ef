#include "base/x86/operation.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/zydis.h"

#define COMMUTING                                                                                            \
    "^(add|adc|and|or|xor|test|i?mul|mulx|p(add|avg|min|max|cmpeq|mul|sad)\\w+|pmaddwd|pand|por|pxor|"       \
    "(add|mul)[sp][sdh]|k(and|or|xor|xnor|add)[bwdq])$"

x86_operation x86_operation_opaque(const x86_instruction *facts, unsigned count)
{
    x86_operation op = {0};
    for (const x86_instruction *each = facts; each < facts + count; each++) {
        const register_set everything = each->known && !each->system ? 0 : ~(register_set)0;
        op.reads |= each->reads | each->addressing | each->selecting | everything;
        op.writes |= each->writes | everything;
        op.may_keep |= each->may_keep;
        op.addressing |= each->addressing;
        op.stores |= everything || each->flow == FLOW_CALL;
        for (unsigned i = 0; i < each->accesses; i++) {
            op.stores |= each->access[i].stores;
            op.writes |= each->access[i].implicit ? each->addressing : 0; /* a push steps its pointer */
        }
    }
    return op;
}

static const char *common_name(const char *mnemonic)
{
    static const char *const SAME[][2] = {{"pand pandd pandq andps andpd", "pand"},
                                          {"pandn pandnd pandnq andnps andnpd", "pandn"},
                                          {"por pord porq orps orpd", "por"},
                                          {"pxor pxord pxorq xorps xorpd", "pxor"},
                                          {"rol ror rorx", "ror"},
                                          {"prold prord", "prord"},
                                          {"prolq prorq", "prorq"},
                                          {"shlx", "shl"},
                                          {"shrx", "shr"},
                                          {"sarx", "sar"}};
    const char *name = mnemonic + (*mnemonic == 'v');
    for (size_t i = 0; i < G_N_ELEMENTS(SAME); i++)
        if (text_among(name, SAME[i][0]))
            return text_keep(SAME[i][1]);
    return text_keep(name);
}

static bool add_source(x86_operation *op, int number, unsigned bits)
{
    if (op->source_count == X86_MOST_SOURCES || number == X86_NO_REGISTER || number == X86_RSP ||
        number == X86_X87)
        return false;
    op->sources[op->source_count++] = (x86_place){number, bits};
    return true;
}

static bool add_result(x86_operation *op, int number, unsigned bits)
{
    if (op->result_count == X86_MOST_RESULTS || number == X86_NO_REGISTER || number == X86_RSP ||
        number == X86_X87 || (number < X86_FIRST_VECTOR && bits < 32))
        return false;
    op->results[op->result_count++] = (x86_place){number, bits};
    return true;
}

static bool take_register(x86_operation *op, const x86_decoded *d, const ZydisDecodedOperand *operand)
{
    const ZydisRegister name = operand->reg.value;
    const int number = (int)x86_number_of(name);
    if (ZydisRegisterGetClass(name) == ZYDIS_REGCLASS_FLAGS || name == ZYDIS_REGISTER_MXCSR ||
        (operand->encoding == ZYDIS_OPERAND_ENCODING_MASK &&
         d->zydis.avx.mask.mode <= ZYDIS_MASK_MODE_DISABLED))
        return true;
    const bool is_read = operand->actions & (ZYDIS_OPERAND_ACTION_MASK_READ | ZYDIS_OPERAND_ACTION_CONDWRITE);
    const bool is_written = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE;
    op->in_place |= is_read && is_written;
    return !(name >= ZYDIS_REGISTER_AH && name <= ZYDIS_REGISTER_BH) &&
           (!is_read || add_source(op, number, operand->size)) &&
           (!is_written || add_result(op, number, operand->size));
}

static bool take_operand(x86_operation *op, const x86_decoded *d, const ZydisDecodedOperand *operand)
{
    if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER)
        return take_register(op, d, operand);
    if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY)
        return operand->mem.type == ZYDIS_MEMOP_TYPE_MEM && operand->actions == ZYDIS_OPERAND_ACTION_READ &&
               d->zydis.avx.broadcast.mode == ZYDIS_BROADCAST_MODE_INVALID &&
               add_source(op, X86_IN_MEMORY, operand->size);
    const bool is_first = !op->has_immediate;
    op->has_immediate = true;
    op->immediate = operand->imm.value.s;
    return is_first;
}

static void become(x86_operation *op, const char *name, int64_t immediate)
{
    op->mnemonic = name;
    op->has_immediate = immediate != 0;
    op->immediate = immediate;
    op->in_place = true;
}

static bool take_lea(x86_operation *op, const x86_decoded *d)
{
    const ZydisDecodedOperandMem *sum = &d->operands[1].mem;
    const unsigned bits = d->operands[0].size;
    const bool has_base = sum->base != ZYDIS_REGISTER_NONE, has_index = sum->index != ZYDIS_REGISTER_NONE;
    if (!add_result(op, x86_number_of(d->operands[0].reg.value), bits) || d->zydis.address_width < bits ||
        (has_base && !add_source(op, x86_number_of(sum->base), bits)) ||
        (has_index && !add_source(op, x86_number_of(sum->index), bits)))
        return false;
    if (has_base && (has_index ? sum->scale == 1 && sum->disp.value == 0 : sum->disp.value != 0)) {
        become(op, "add", sum->disp.value);
    } else if (!has_base && has_index && sum->scale > 1 && sum->disp.value == 0) {
        become(op, "shl", __builtin_ctz(sum->scale));
    } else {
        op->name = text_intern("lea %d %d %" G_GINT64_FORMAT, has_base, sum->scale, sum->disp.value);
        op->commutes = has_base && sum->scale == 1;
        op->mnemonic = NULL;
    }
    return op->source_count > 0;
}

/* Compilers double a value by adding it to itself. */
static void take_doubling(x86_operation *op)
{
    static const char *const SHIFTS[][2] = {{"add", "shl"},      {"paddw", "psllw"},   {"paddd", "pslld"},
                                            {"paddq", "psllq"},  {"vpaddw", "vpsllw"}, {"vpaddd", "vpslld"},
                                            {"vpaddq", "vpsllq"}};
    const bool in_place = op->in_place;
    for (size_t i = 0; i < G_N_ELEMENTS(SHIFTS) && op->source_count == 2; i++)
        if (g_strcmp0(op->mnemonic, SHIFTS[i][0]) == 0 && op->sources[0].number == op->sources[1].number) {
            become(op, SHIFTS[i][1], 1);
            op->source_count = 1;
            op->in_place = in_place;
        }
}

/* Of one float, the rest of the register does not count. VEX takes that from a source of its own. */
static void take_one_float(x86_operation *op, const x86_decoded *d)
{
    if (op->result_count != 1 || !(REGISTER(op->results[0].number) & X86_VECTORS) ||
        !pattern_matches("^v?(add|sub|mul|div|min|max|mov|fn?m(add|sub)\\d+)s[sd]$", op->mnemonic))
        return;
    op->results[0].bits = g_str_has_suffix(op->mnemonic, "d") ? 64 : 32;
    for (unsigned i = 0; i < op->source_count; i++)
        op->sources[i].bits = op->results[0].bits;
    if (d->zydis.meta.category == ZYDIS_CATEGORY_DATAXFER && op->source_count == 2 &&
        op->sources[0].number == op->sources[1].number)
        op->source_count = 1;
}

static bool is_copy(const x86_operation *op, const x86_decoded *d)
{
    const x86_place from = op->sources[0], to = op->results[0];
    return pattern_matches("^(mov(|dq[au]\\d*|[au]p[sd])|kmov[bwdq])$", op->name) ||
                   (g_str_has_prefix(op->name, "movs") &&
                    d->zydis.encoding != ZYDIS_INSTRUCTION_ENCODING_LEGACY && to.bits < 128)
               ? op->source_count == 1 && op->result_count == 1 && from.number != X86_IN_MEMORY &&
                     x86_register_kind(from.number) == x86_register_kind(to.number)
               : false;
}

static bool take_operands(x86_operation *op, const x86_decoded *d, const x86_instruction *facts)
{
    bool is_plain = d->zydis.avx.mask.mode <= ZYDIS_MASK_MODE_DISABLED && !(facts->reads & X86_FLAGS);
    for (const ZydisDecodedOperand *operand = d->operands; operand < d->operands + d->zydis.operand_count;
         operand++) {
        if (!take_operand(op, d, operand))
            return false;
        is_plain &= operand->type != ZYDIS_OPERAND_TYPE_REGISTER ||
                    operand->visibility == ZYDIS_OPERAND_VISIBILITY_EXPLICIT || operand == d->operands ||
                    x86_number_of(operand->reg.value) == X86_NO_REGISTER;
    }
    for (int flags = X86_CARRY; flags <= X86_OTHER_FLAGS; flags++)
        if ((facts->reads & REGISTER(flags)) && !add_source(op, flags, 1))
            return false;
    take_one_float(op, d);
    if (!is_plain || op->result_count != 1) {
        op->name = d->zydis.avx.mask.mode == ZYDIS_MASK_MODE_ZEROING   ? text_intern("%s{z}", op->mnemonic)
                   : d->zydis.avx.mask.mode > ZYDIS_MASK_MODE_DISABLED ? text_intern("%s{k}", op->mnemonic)
                                                                       : common_name(op->mnemonic);
        op->mnemonic = NULL;
    }
    return op->source_count > 0;
}

x86_operation x86_operation_at(const void *bytes, size_t available)
{
    const x86_instruction facts = x86_decode(bytes, available);
    const x86_operation opaque = x86_operation_opaque(&facts, 1);
    x86_decoded d;
    if (!x86_zydis_decode(bytes, available, &d) || facts.flow != FLOW_ON || facts.padding || facts.string ||
        facts.system || facts.chance || facts.takes_address || opaque.stores ||
        !(facts.reads | facts.addressing | facts.accesses))
        return opaque;
    x86_operation op = opaque;
    op.mnemonic = ZydisMnemonicGetString(d.zydis.mnemonic);
    op.leftwards = pattern_matches("^(rol|vprol[dq])$", op.mnemonic);
    if (!(d.zydis.mnemonic == ZYDIS_MNEMONIC_LEA ? take_lea(&op, &d) : take_operands(&op, &d, &facts)))
        return opaque;
    take_doubling(&op);
    op.name = op.name ? op.name : common_name(op.mnemonic);
    if (op.leftwards && !op.has_immediate)
        op.name = text_keep("rol");
    op.commutes |= op.source_count >= 2 && pattern_matches(COMMUTING, op.name);
    op.copies = is_copy(&op, &d);
    return op;
}
