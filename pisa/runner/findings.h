/* Between the runner's request and answer, and the runtime's board. */
#pragma once
#include "pisa/runner/protocol.h"

/* Those that follow from the request. */
board_orders findings_orders(void);

/* For a zeroed board of board_bytes. */
void findings_start(shared_board *b, const board_orders *orders);

/* Whether only a run on garbage, with FOLLOW_DENORMALS, can now tell if anything steers. */
bool findings_need_garbage_run(const shared_board *b);

/* Puts what tracing has found in the answer. */
void findings_report(shared_board *b);

/* These end the runner, with the reason in words. */
G_GNUC_NORETURN void findings_refuse_stop(const shared_board *b);
G_GNUC_NORETURN void findings_refuse_tape(const run_findings *run);
