/* Between the runner's request and answer, and the runtime's board. */
#pragma once
#include "pisa/runner/protocol.h"

/* Those that follow from the request. */
board_orders findings_orders(void);

/* For a zeroed board of board_bytes. */
void findings_start(shared_board *b, const board_orders *orders);

/* Puts what tracing has found in the answer. */
void findings_report(shared_board *b);

/* These end the runner, with the reason in words; or with the findings so far, if a sample was asked for. */
G_GNUC_NORETURN void findings_end_at_stop(shared_board *b);
G_GNUC_NORETURN void findings_refuse_tape(const run_findings *run);
