#include "base/x86/values.h"

void x86_values_start(x86_values *held)
{
    x86_values_write(held, ~(register_set)0, 0);
}

x86_value x86_values_read(const x86_values *held, x86_place from, unsigned reader)
{
    if (from.number == X86_IN_MEMORY)
        return (x86_value){reader, X86_IN_MEMORY};
    const x86_held *in = &held->in[from.number];
    return from.bits <= in->copied_bits ? in->copied : in->written;
}

void x86_values_write(x86_values *held, register_set registers, unsigned made_by)
{
    for (registers &= REGISTER(X86_REGISTERS) - 1; registers; registers &= registers - 1) {
        const int number = __builtin_ctzll(registers);
        held->in[number] = (x86_held){{made_by, number}};
    }
}

void x86_values_step(x86_values *held, const x86_operation *op, unsigned number)
{
    x86_held copy = {{number, op->results[0].number}};
    if (op->copies) { /* of a narrower copy, it stands for that one's source, as far as that goes */
        const x86_held *from = &held->in[op->sources[0].number];
        copy.copied = from->copied_bits ? from->copied : from->written;
        copy.copied_bits = MIN(op->results[0].bits, from->copied_bits ? from->copied_bits : G_MAXUINT);
    }
    x86_values_write(held, op->writes, number);
    if (op->copies)
        held->in[op->results[0].number] = copy;
}

int x86_result_index(const x86_operation *op, int number)
{
    for (unsigned i = 0; i < op->result_count; i++)
        if (op->results[i].number == number)
            return (int)i;
    return number >= X86_CARRY && number <= X86_OTHER_FLAGS ? X86_MOST_RESULTS + number - X86_CARRY : -1;
}
