/* How the launcher drives a program. The runtime stops it before its first constructor, and forks each run
 * from there, so that all have the same addresses. They talk over a socket with this number, which no run
 * inherits. */
#pragma once

enum { CHANNEL = 197, MOST_DESCRIPTORS = 16 };

/* The first command brings the board's memory as its descriptor. Each later one starts a run, and brings the
 * descriptors that this gets under those numbers. Each is answered with an int: the run's wait status. */
typedef struct {
    unsigned long board_bytes;
    unsigned count;
    int numbers[MOST_DESCRIPTORS];
} channel_command;
