#include "pisa/runner/findings.h"
#include "base/support/text.h"
#include "pisa/runner/process.h"
#include <inttypes.h>
#include <unistd.h>

board_orders findings_orders(void)
{
    return (board_orders){cpu_vector_bits(), request.trace.blocks, request.trace.steps->len,
                          .sample = request.trace.sample};
}

void findings_start(shared_board *b, const board_orders *orders)
{
    b->orders = *orders;
    if (orders->steps > 0)
        memcpy(board_steps(b), request.trace.steps->data, orders->steps * sizeof(traced_step));
}

/* Where the number varies, the audit may not have met the most: a compressing store seldom fills a vector. */
static unsigned room_for_words(const step_findings *found)
{
    const unsigned unit = found->words_vary ? CACHE_LINE / sizeof(uint64_t) : 1;
    return (found->words + unit - 1) / unit * unit;
}

void findings_report(shared_board *b)
{
    answer.path.unseen_thread = b->unseen_thread;
    answer.path.surprises = b->path.surprises;
    for (const block_counts *runs = board_counts(b); runs < board_counts(b) + b->orders.blocks; runs++) {
        g_array_append_val(answer.counts, runs->timed);
        g_array_append_val(answer.all_counts, runs->all);
    }
    g_array_append_vals(answer.first_blocks, b->path.first_blocks, b->path.kept);
    g_array_append_vals(answer.flows, board_flows(b), b->steering.flows);
    answer.denormals.stand_ins = b->steering.float_stand_ins;
    answer.denormals.met = b->steering.denormals;
    answer.lines = b->steering.lines;
    for (unsigned i = 0; i < b->orders.steps; i++) {
        const step_findings *found = &board_step_findings(b)[i];
        g_array_append_val(answer.habits, found->habits);
        if (found->has_run)
            g_array_append_val(answer.outputs, ((site_output){i, room_for_words(found)}));
    }
}

void findings_end_at_stop(shared_board *b)
{
    switch (b->stop) {
    case STOP_NO_PATCHING:
        process_refuse("this system does not let pisa patch its build. Allow writable code for pisa.");
    case STOP_SAMPLED:
        findings_report(b);
        answer.path.sampled = true;
        _exit(process_finish());
    case STOP_MANY_FLOWS:
        process_refuse("its results pass between more than the limit of %d pairs of instructions. Name a "
                       "--function, or give it less to do.",
                       LIMIT_FLOWS);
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
