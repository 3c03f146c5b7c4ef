#include "pisa/runtime/habits.h"
#include "pisa/runtime/runtime.h"

static step_habits *habits_of(unsigned step)
{
    return &board_step_findings(board)[step].habits;
}

void habits_arrive(unsigned step)
{
    static __thread unsigned after_branch; /* the step that follows the last one, if that was a branch */
    if (after_branch && board->orders.on_timed_inputs)
        habits_of(after_branch - 1)->ways |= step == after_branch ? FELL_THROUGH : JUMPED;
    const unsigned last = board_steps(board)[step].last_in_run;
    after_branch = board_steps(board)[last].facts.flow == FLOW_BRANCH ? last + 1 : 0;
}

void habits_note_look_up(unsigned step, uint64_t start, uint64_t address)
{
    step_habits *own = habits_of(step);
    own->tables_differ |= own->table && own->table != start;
    own->table = start;
    own->lines |= (uint64_t)1 << (address / CACHE_LINE - start / CACHE_LINE) % TABLE_LINES;
}

void habits_note_buffer(unsigned step, uint64_t bytes)
{
    habits_of(step)->bytes += board->orders.counts ? bytes : 0;
}
