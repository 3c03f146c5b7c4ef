/* One call of a wrapper, as its steps see it. */
#pragma once
#include "base/support/system/child.h"
#include "pisa/tree/compiler_call.h"
#include "pisa/tree/ledger.h"

typedef struct {
    int status;         /* the compiler's */
    GString *out, *err; /* of all the tools that it ran */
} wrapper_outcome;

typedef struct {
    const char *ledger, *compiler;
    const GPtrArray *settings;
    const compiler_call *call;
    wrapper_outcome *outcome;
} wrapped;

static inline const char *wrapped_setting(const wrapped *w, unsigned which)
{
    return w->settings->pdata[which];
}

/* The compiler, with the flags of the settings. */
child *wrapped_compiler(const wrapped *w);

/* These follow the build's own flags: pisa's headers, and line tables, which change no code. */
void wrapped_add_headers(const wrapped *w, child *compiler);
void wrapped_add_lines(const wrapped *w, GPtrArray *flags);

/* Passes on what a tool said, and how it ended. The second runs it first. */
void wrapped_take(const wrapped *w, const child *tool);
bool wrapped_run(const wrapped *w, child *tool, GError **error);
