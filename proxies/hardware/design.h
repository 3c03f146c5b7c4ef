/* Designs the stand-ins for every instruction of some extensions.
 *
 * Take `result = f(a, b, c)`, stated to run on the multipliers, with a latency of 5 and one start a cycle.
 * Say that the host's vpmuludq takes 3 cycles and starts twice a cycle, and that its vpaddq takes 1. Then:
 *
 *     vpmuludq $b, $a, $result            the core: the one instruction that does the work, on the right unit
 *     vpmuludq $b, $a, $side              an idle copy, so that a use takes a whole cycle of the multipliers
 *     vpaddq   $result, $result, $result  a pad, which brings the latency to 4
 *     vpaddq   $c, $result, $result       a join, so that the result waits for c too; and now it is 5
 *
 * That is the padded stand-in, which does no less than the proposal. The lean one is its first line alone,
 * which does no more. Where one line has all the stated figures, it is both, and is called a match.
 *
 *     gauge.h   times loops of instructions on the host
 *     kit.h     the instructions, or parts, that stand-ins can be made of; measured_part.h has their times
 *     demand.h  the figures that `hardware` asks for
 *     draft.h   a stand-in while it is being written
 *     recipe.h  writes one round a given core, and says how near it comes
 *     choice.h  tries every core, and keeps the nearest
 *     glue.h    the same joins for a hand-written proxy
 *     shell.h   the one asm statement into which all stand-ins must fit */
#pragma once
#include "proxies/hardware/demand.h"
#include "proxies/hardware/stand_in.h"

typedef struct {
    const description *extension;
    instruction *proposed;
    const char *text[STAND_INS]; /* templates, from STAND_IN_PADDED on; interned */

    bool from_hardware; /* otherwise they are made of its proxy, and the rest is not set */
    demand asked;
    bool extrapolated; /* the padded one has more latency, or takes more of its unit, than is asked */
    bool matched;      /* it is one instruction with the figures that are asked */
    bool only_late;    /* or would be, but for its latency */
    double lateness;   /* the most cycles by which it is later than is asked */
    double earliness;  /* and those by which the lean one is earlier */
} built_instruction;

typedef struct {
    GArray *instructions; /* of built_instruction */
    GArray *parts;        /* of measured_part: all that were measured for them */
} design;

typedef struct {
    const GPtrArray *extensions;
    feature_test *has;
    const instruction *only; /* if not NULL, the others keep their proxies */
    bool ignores_hardware;
    bool avoids_matches;  /* it pads a quicker core, as it must for most new proposals */
    GHashTable *restated; /* if not NULL: from some instructions to hardware that replaces theirs */
} design_brief;

/* Notes the loops whose times design_new will need. Those of a first round tell which a second must time. */
enum { DESIGN_ROUNDS = 2 };
void design_ask(gauge *g, const design_brief *brief);

design *design_new(gauge *g, const design_brief *brief, GError **error);
void design_free(design *d);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(design, design_free)

const built_instruction *design_find(const design *d, const char *intrinsic);

/* The cycles that an existing instruction takes at the least. `vector_bits` is 0 for one without vectors. */
double design_least_latency(const design *d, const char *mnemonic, unsigned vector_bits);

/* From an operand to an output, by their indices: as stated, or as its proxy takes. NAN if that does not
 * wait. */
double design_latency(const design *d, const built_instruction *built, unsigned input, unsigned output);
