#include "pisa/runtime/outputs.h"
#include "pisa/runtime/runtime.h"

void outputs_count(unsigned step)
{
    board_step_findings(board)[step].has_run = true;
    if (step > 0 && board_steps(board)[step - 1].output.bytes) /* it is not its site's first */
        return;
    if (++board->steering.uses == board->orders.sample) {
        runtime_end_probe();
        runtime_stop(STOP_SAMPLED);
    }
}

void outputs_note_footprint(unsigned step, const footprint *touched)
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
