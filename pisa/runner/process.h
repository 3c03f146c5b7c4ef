/* The runner as a process: its request, its answer, and its ways of ending. */
#pragma once
#include "pisa/runner/protocol.h"

extern runner_request request;
extern runner_answer answer;
extern runner_stage *stage;

/* Reads the request and maps the stage. */
bool process_start(const char *request_path);

/* Saves the answer, and gives the exit status. */
int process_finish(void);

/* Ends the runner at once, with an answer that refuses the request as bad input. */
G_GNUC_NORETURN void process_refuse(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* The same for a subject that does not repeat, with what differed. */
G_GNUC_NORETURN void process_refuse_replay(const char *what);

/* Until process_leave, whatever goes wrong is that subject's doing, and its timeout runs. */
void process_enter(unsigned subject, runner_phase phase);
void process_leave(void);

/* Zeroed memory that forked children share, and that costs nothing until it is touched. */
void *process_map(size_t bytes);

/* Runs a task in a copy of the runner, and gives its result: or 0, if it crashed, exited or timed out. */
unsigned process_attempt(unsigned (*task)(void *), void *context);

double process_nanoseconds(void);

/* Moves to the request's CPU, among those that this process may use. */
void process_pin(void);

/* Between rounds of timing. Now and then, this measures the clock and the core's width for the answer. */
void process_end_round(size_t round);
double process_best_clock(void); /* in GHz, from several readings */
