/* Kernels run only in the runner, a child started as `pisa --runner REQUEST`. It reads the JSON file
 * REQUEST, writes its answer to REQUEST.answer, and keeps REQUEST.stage current through a shared mapping,
 * so that pisa can say what it was doing if it dies. */
#pragma once
#include <stdint.h>

#define RUNNER_FLAG "--runner"

/* Symbols that pisa adds to a traced build, and one for each basic block of a timed build. */
#define TRACE_HOOKS "pisa_trace_hooks"
#define BLOCK_PREFIX "pisa.block."

typedef struct {
    char subject[96];   /* the label of the build that is running */
    char phase[16];     /* "loading", "prepare", "run" or "release" */
    char fault[96];     /* what a bad address was near */
    int32_t diverged;   /* the audit's two paths have parted */
    int32_t last_block; /* after this block, or -1 if that is unknown */
} runner_stage;

int runner_main(const char *request_path);
