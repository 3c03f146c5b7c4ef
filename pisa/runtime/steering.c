#include "pisa/runtime/steering.h"
#include "pisa/runtime/runtime.h"

enum { USES_BETWEEN_LIMIT_CHECKS = 1 << 12 };

label_set steering_label(unsigned step)
{
    steering_findings *found = &board->steering;
    step_findings *own = &board_step_findings(board)[step];
    const traced_step *steps = board_steps(board);
    if (!own->label)
        own->label = (label_set)1 << found->labels_given++ % LABEL_BITS;
    found->bytes_by_label[__builtin_ctzll(own->label)] +=
        (size_t)steps[step].output.bytes * MAX(1, own->words);
    found->uses += step == 0 || !steps[step - 1].output.bytes; /* its site's first */
    if (++found->outputs % USES_BETWEEN_LIMIT_CHECKS == 0 && board_overflows_tape(board)) {
        runtime_end_probe();
        runtime_stop(STOP_LONG_RECORDING);
    }
    return own->label;
}

void steering_note(unsigned step, steer_kind kind, label_set steering)
{
    if (!steering || runtime_is_past_timed_code())
        return;
    board->steering.steering |= steering;
    board_step_findings(board)[step].kinds |= 1U << kind;
}

void steering_note_floats(unsigned step, label_set steering)
{
    if (runtime_is_past_timed_code())
        return;
    if (board_steps(board)[step].in_site)
        board->steering.float_stand_ins = true;
    else
        board->steering.own_floats |= steering != 0;
    board_step_findings(board)[step].floats |= steering;
}

void steering_note_footprint(unsigned step, const footprint *touched)
{
    steering_findings *found = &board->steering;
    step_findings *own = &board_step_findings(board)[step];
    own->words_vary |= own->words && own->words != touched->words;
    own->words = MAX(own->words, touched->unseen ? UINT16_MAX : touched->words);
    found->lines.of_stand_ins += touched->lines[0];
    found->lines.of_emulations += touched->lines[1];
    for (unsigned i = 0; i < touched->lines[1]; i++) {
        bool *seen = &found->line_seen[touched->true_lines[i] % G_N_ELEMENTS(found->line_seen)];
        found->lines.distinct += !*seen;
        *seen = true;
    }
}
