#include "pisa/runner/findings.h"
#include "base/support/text.h"
#include "pisa/runner/process.h"
#include <inttypes.h>

board_orders findings_orders(void)
{
    return (board_orders){cpu_vector_bits(), request.trace.blocks, request.trace.steps->len,
                          .may_record = request.trace.may_record, .uses = request.trace.uses};
}

void findings_start(shared_board *b, const board_orders *orders)
{
    b->orders = *orders;
    b->steering.steering = request.trace.all_steer ? ~(label_set)0 : 0;
    if (orders->steps > 0)
        memcpy(board_steps(b), request.trace.steps->data, orders->steps * sizeof(traced_step));
}

bool findings_need_garbage_run(const shared_board *b)
{
    return b->steering.own_floats && !b->steering.denormals && !b->steering.steering;
}

static void add_output(const traced_step *step, const step_findings *found)
{
    /* Where the number varies, the audit may not have met the most: a compressing store seldom fills a
     * vector. */
    const unsigned step_words = found->words_vary ? CACHE_LINE / sizeof(uint64_t) : 1;
    const unsigned words = (found->words + step_words - 1) / step_words * step_words;
    if (step->output.memory && words == 0)
        return;
    if (words > LIMIT_REPLAYED_WORDS && request.trace.may_record)
        process_refuse(
            "the memory that an instruction writes must be replayed, which needs an emulation that makes its "
            "own stores, to at most %d words at each use. Split the instruction, or simplify that.",
            LIMIT_REPLAYED_WORDS);
    g_array_set_size(answer.outputs, MAX(answer.outputs->len, step->output.site + 1));
    site_replay *replay = &g_array_index(answer.outputs, site_replay, step->output.site);
    replay->operands |= 1U << step->output.operand;
    replay->words = MAX(replay->words, words);
}

static void judge_floats(shared_board *b)
{
    steering_findings *found = &b->steering;
    const bool harmless = b->orders.follows == FOLLOW_DENORMALS && !found->garbage_met_denormal;
    for (unsigned i = 0; i < b->orders.steps; i++) {
        step_findings *step = &board_step_findings(b)[i];
        if (step->floats && (found->denormals || (!board_steps(b)[i].in_site && !harmless))) {
            found->steering |= step->floats;
            step->kinds |= 1U << STEER_OPERAND;
        }
    }
    answer.denormals.stand_ins = found->float_stand_ins;
    answer.denormals.garbage = harmless;
    answer.denormals.met = found->denormals;
}

void findings_report(shared_board *b)
{
    answer.path.unseen_thread = b->unseen_thread;
    answer.path.surprises = b->path.surprises;
    g_array_append_vals(answer.counts, board_counts(b), b->orders.blocks);
    g_array_append_vals(answer.first_blocks, b->path.first_blocks, b->path.kept);
    judge_floats(b);
    answer.lines = b->steering.lines;
    if (board_overflows_tape(b))
        findings_refuse_tape(&(run_findings){.tape = TAPE_FULL});
    for (unsigned i = 0; i < b->orders.steps; i++) {
        const step_findings *step = &board_step_findings(b)[i];
        for (steer_kind kind = 0; kind < STEER_KINDS; kind++)
            if (step->kinds >> kind & 1)
                g_array_append_val(answer.steers, ((steering_step){i, kind}));
        if (step->label & b->steering.steering)
            add_output(&board_steps(b)[i], step);
    }
}

void findings_refuse_stop(const shared_board *b)
{
    switch (b->stop) {
    case STOP_NO_PATCHING:
        process_refuse("this system does not let pisa patch its build. Allow writable code for pisa.");
    case STOP_LONG_RECORDING:
        findings_refuse_tape(&(run_findings){.tape = TAPE_FULL});
    case STOP_UNSEEN_WRITE:
        process_refuse(
            "an instruction wrote memory that the audit did not see it write, so that cannot be replayed. "
            "Have its emulation make the same stores at every use, and make them itself.");
    case STOP_MANY_LANES:
        process_refuse("it starts more than the limit of %d threads and forked children. Give it less work.",
                       LIMIT_THREADS);
    case STOP_OTHER_LANES:
        process_refuse_replay("a later run started other threads or children than were recorded");
    case STOP_LONG_PACE:
        process_refuse("it chooses how much to do by the clock, whose readings in one run pass the limit of "
                       "%zu MiB. Have it run for less time, or fix the number of iterations.",
                       LIMIT_PACE_BYTES / MIB);
    default:
        process_refuse("there is not enough memory for pisa's part in it. Raise the limits on address space "
                       "and processes, or give it less work.");
    }
}

void findings_refuse_tape(const run_findings *run)
{
    const uint64_t first = run->tape_values[0], second = run->tape_values[1];
    switch (run->tape) {
    case TAPE_FULL:
        process_refuse(RECORDING_TOO_LONG, LIMIT_RECORDING_BYTES / MIB);
    case TAPE_OTHER_WORD:
        process_refuse_replay(text_intern("word %" PRIu64 " of the results was 0x%" PRIx64
                                          " in one run and 0x%" PRIx64 " in the next",
                                          run->tape_word + 1, first, second));
    case TAPE_OTHER_LENGTH:
        process_refuse_replay(
            text_intern("one run gave %" PRIu64 " bytes of results and the next %" PRIu64, first, second));
    case TAPE_SHORT:
        process_refuse_replay("a later run needed more results than were recorded");
    default:
        process_refuse_replay("a later run used fewer results than were recorded");
    }
}
