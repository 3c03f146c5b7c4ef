/* A seccomp filter that holds a process at each call which would change a file, until pisa has answered. */
#pragma once
#include "base/support/fence/calls.h"
#include "base/support/lists.h"
#include <stdint.h>
#include <sys/types.h>

/* Which calls are held: those that can truncate a file without opening it to write, or all. */
typedef enum { WATCH_TRUNCATION, WATCH_ALL } watch_extent;

/* Filters the calling process, and any that it starts. Gives the descriptor on which their calls arrive, or
 * -1. The calls of 32-bit programs cannot be read: they are refused unless `lets_others_run`. */
int watch_install(watch_extent extent, bool lets_others_run);

typedef struct {
    change_kind kind; /* never one of the two for opening */
    char *path;       /* absolute, as the process spelt it; NULL if that cannot be read */
    bool keeps_link;
    int open_flags;
} change;

typedef struct {
    int listener;
    uint64_t id;
    pid_t process;
    change changes[2];
    unsigned count;
} held_call;

/* False if its process has gone meanwhile. */
bool watch_receive(int listener, held_call *call);

/* One of these must follow. The last answers with a copy of the descriptor. */
void watch_let_pass(held_call *call);
void watch_refuse(held_call *call, int cause);
void watch_give_file(held_call *call, int file);
