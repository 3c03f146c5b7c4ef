/* A build's executable, stopped by its runtime before its constructors: see channel.h. */
#pragma once
#include "pisa/launcher/descriptors.h"
#include "pisa/runtime/board.h"

typedef struct {
    pid_t process; /* 0 until it is started */
    int channel, memory;
    shared_board *board;
    double start_ns; /* that it took to load */
} server;

/* Makes its board. */
server server_new(const board_orders *orders);

/* Its files must be in place. These are false if the process has ended, and then give its wait status. */
bool server_start(server *s, const surroundings *from, bool keeps_cpus, int *status);
bool server_await_run(server *s, int *status);

void server_begin_run(const server *s, const run_descriptors *d);
