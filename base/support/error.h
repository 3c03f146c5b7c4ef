/* Errors travel up as GError and print once, in main. An error's code is the exit status it earns. */
#pragma once
#include "base/support/lists.h"

typedef enum {
    STATUS_DONE = 0,
    STATUS_KERNEL = 1, /* a kernel is wrong or cannot be projected, or a threshold was passed */
    STATUS_INPUT = 2,  /* bad usage or input */
    STATUS_HOST = 3,   /* the host lacks a tool, a CPU feature, a fence or disk space */
    STATUS_INTERRUPTED = 130,
} exit_status;

void error_set(GError **error, exit_status status, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* These set the error and are false or NULL, for `return FAIL(...)`. */
#define FAIL(error, status, ...) (error_set(error, status, __VA_ARGS__), false)
#define FAIL_NULL(error, status, ...) (error_set(error, status, __VA_ARGS__), NULL)

/* Adds a sentence to an error that is of bad input, and is false. */
bool error_add_remedy(GError **error, const char *remedy);
