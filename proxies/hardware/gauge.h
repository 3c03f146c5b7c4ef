/* The latency and throughput of any form, from loops that repeat it.
 *
 * A gauge only keeps the loops and their times. Ask it first, which gives NAN and notes the loops that the
 * answer needs; have those timed or modelled; then ask again. */
#pragma once
#include "proxies/extension.h"

typedef struct {
    const char *setup, *body; /* interned */
    const form *risk;         /* a user's form in it, which may crash; or NULL */
    double cycles;            /* for one round; NAN if unknown */
    bool tried;

    /* Only the core's width limits it, which a neighbour can halve at any moment. So it is timed against
     * no-ops and not against the clock, and its `cycles` compare only with those of its like. */
    bool by_width;
    bool rough; /* its time only sorts a part into a class, so it need not be known closely */
} gauge_loop;

typedef struct {
    GPtrArray *loops;
    GHashTable *by_text;
    GHashTable *remembered; /* answers that others have worked out from the times, by interned names */
    double crowding;        /* of the core, once whoever times the loops has found it; until then 0 */
} gauge;

gauge *gauge_new(void);
void gauge_free(gauge *g);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(gauge, gauge_free)

/* To be called when loops have got their times. */
void gauge_refresh(gauge *g);

/* In cycles for one use. */
typedef struct {
    double latency[LIMIT_OPERANDS]
                  [LIMIT_OPERANDS]; /* from an input to an output; NAN if that does not wait */
    double throughput;
    double same_outputs; /* the throughput when every use writes the same registers */
} form_timing;

/* The form's effects must be known. `trusted` is for one that cannot crash. */
form_timing gauge_form(gauge *g, const instruction *proposed, const form *code, bool trusted);

/* One of those latencies alone. */
double gauge_latency(gauge *g, const instruction *proposed, const form *code, const operand *from,
                     const operand *to, bool trusted);

/* How many operations it dispatches, given its throughput: the no-ops that it takes the place of. */
double gauge_operations(gauge *g, const instruction *proposed, const form *code, double throughput,
                        bool trusted);

/* The cycles for one use of a trusted form together with `count` of a part. */
double gauge_mixture(gauge *g, const instruction *proposed, const form *code, const x86_part *beside,
                     x86_bank bank, unsigned count);

/* NAN if no output waits for an input. */
double timing_longest(const form_timing *timing);

/* A form that is slower when every use writes the same registers must be waiting for what they held. */
static inline bool timing_waits_falsely(double throughput, double same_outputs)
{
    return same_outputs > 1.5 * throughput + 0.3;
}

/* Whether it does, from only the two loops that show it. */
bool gauge_waits_falsely(gauge *g, const instruction *proposed, const form *code);

/* Hardware takes whole cycles, and shares them among a few ports. These give the figure that a measurement is
 * near to; a throughput that is near to none stays as it is. */
double timing_round_latency(double cycles);
double timing_round_throughput(double cycles);
