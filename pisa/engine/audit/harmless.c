#include "pisa/engine/audit/harmless.h"
#include "base/support/text.h"

/* The true work touches every line that any index could, from the table's first to its last. So garbage stays
 * within what that reads, and a table so small stays in the first cache either way. */
static bool any_index_will_do(const traced_step *step, const step_habits *habits)
{
    const uint64_t lines = (habits->table % CACHE_LINE + step->table_bytes - 1) / CACHE_LINE + 1;
    return !habits->tables_differ && habits->lines == UINT64_MAX >> (TABLE_LINES - lines);
}

bool flow_steers(const build *b, const value_flow *f, const runner_answer *audit)
{
    if (f->role == ROLE_INDEX)
        return !any_index_will_do(&g_array_index(b->steps, traced_step, origin_step(f->to)),
                                  &g_array_index(audit->habits, step_habits, origin_step(f->to)));
    return f->role != ROLE_DATA && (f->role != ROLE_FLOATS || audit->denormals.met);
}

steer_kind flow_kind(const value_flow *f)
{
    return f->role == ROLE_FLOATS  ? STEER_OPERAND
           : f->role == ROLE_INDEX ? STEER_ADDRESS
                                   : (steer_kind)f->role;
}

static unsigned block_of_step(const build *b, unsigned index)
{
    while (g_array_index(b->steps, traced_step, index).block < 0)
        index--;
    return (unsigned)g_array_index(b->steps, traced_step, index).block;
}

ending_change harmless_ending(const build *b, const value_flow *f, const runner_answer *audit)
{
    if ((f->role != STEER_BRANCH && f->role != STEER_CALL) || f->to < FIRST_OF_STEPS)
        return ENDING_KEPT;
    const unsigned index = origin_step(f->to);
    const x86_instruction *code = &g_array_index(b->steps, traced_step, index).facts;
    const piece *p = b->step_pieces->pdata[index];
    if (p->count != 1 || p->first != p->last || p->site >= 0)
        return ENDING_KEPT;
    if (f->role == STEER_CALL)
        return f->via == NOT_IN_A_REGISTER && code->flow != FLOW_BRANCH && p->callee_name &&
                       text_among(p->callee_name, "write fwrite fwrite_unlocked")
                   ? ENDING_GETS_BUFFER
                   : ENDING_KEPT;
    if (code->flow != FLOW_BRANCH || p->callee.kind != CALLEE_BUILT || (code->reads & ~X86_FLAGS) ||
        strchr(unit_statement(build_block(b, block_of_step(b, index))->unit, p->last)->operands, '@'))
        return ENDING_KEPT;
    const uint8_t ways = g_array_index(audit->habits, step_habits, index).ways;
    return ways == FELL_THROUGH ? ENDING_NEVER_JUMPS : ways == JUMPED ? ENDING_ALWAYS_JUMPS : ENDING_KEPT;
}
