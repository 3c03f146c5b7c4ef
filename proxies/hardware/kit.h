/* The measured parts from which one instruction's stand-ins may be built. */
#pragma once
#include "proxies/hardware/measured_part.h"

/* The temps of each register file. */
typedef enum {
    SPARE_EARLY, /* inputs, merged before the work */
    SPARE_RUN,   /* a result on its way */
    SPARE_SIDE,  /* what lives for one step, or is never read */
    SPARES,
} spare_role;

typedef struct {
    const instruction *proposed;
    x86_bank main;
    GArray *measured;  /* of measured_part: all that the host has */
    GPtrArray *usable; /* none that waits falsely, is unsteady or an idiom, or is the real form's circuit */
    const operand *spare[KIND_IMMEDIATE][SPARES];
    bool floats;            /* its helpers should be instructions on floats */
    const hardware *stated; /* NULL where a proxy is followed */
} kit;

typedef bool feature_test(const char *feature);

/* Gives the instruction its spare temps, if it has none yet; NULL if there is no room for them. Only once the
 * gauge has its times is the kit of any use. */
kit *kit_new(gauge *g, const description *extension, instruction *proposed, const hardware *stated,
             feature_test *has);
void kit_free(kit *k);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(kit, kit_free)

/* Whether it has the parts that join values and carry them between the instruction's register files. */
bool kit_is_complete(const kit *k);

x86_bank kit_bank(const kit *k, operand_kind kind);

/* The host's plainest instruction on a unit, for choice one that writes that file; or NULL. */
const measured_part *kit_plainest(const kit *k, hardware_unit which, operand_kind to);

/* These choose among the usable parts, and give NULL if there is none. */

/* The cheapest that makes one value of two. With `memory`, one of those may be a folded load. */
const measured_part *kit_join(const kit *k, operand_kind kind, bool memory);

/* The cheapest that takes a write mask. */
const measured_part *kit_masked(const kit *k);

const measured_part *kit_crossing(const kit *k, operand_kind from, operand_kind to);

/* The widest load or store that stays within what the pointer points to. */
const measured_part *kit_access(const kit *k, const operand *pointer, hardware_unit which);

/* Whether it computes in one register file, on numbers of the kit's kind. */
bool kit_suits(const kit *k, const measured_part *p);

/* Finds its ports and operations. Few parts need that, and it takes further loops. */
void kit_examine(const kit *k, gauge *g, measured_part *p);
