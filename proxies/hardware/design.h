/* The stand-ins for every instruction of some extensions. */
#pragma once
#include "proxies/hardware/demand.h"
#include "base/support/band.h"

typedef struct {
    const description *extension;
    instruction *proposed;
    const char *text[STAND_INS]; /* templates, from STAND_IN_PADDED on; interned */

    bool from_hardware; /* otherwise they are made of its proxy, and the rest is not set */
    demand asked;
    bool extrapolated; /* the padded one has more latency, or takes more of its unit, than is asked */
    bool uneven;       /* and not all of that can be taken off */
} built_instruction;

typedef struct {
    GArray *instructions; /* of built_instruction */
    unsigned work_stretch,
        latency_stretch; /* as in an emphasis; the same for all, since they are timed as one */
} design;

typedef struct {
    const GPtrArray *extensions;
    feature_test *has;
    const instruction *only; /* if not NULL, the others keep their proxies */
    bool ignores_hardware;
    GHashTable *restated; /* if not NULL: from some instructions to hardware that replaces theirs */
} design_brief;

/* Notes the loops whose times design_new will need. */
void design_ask(gauge *g, const design_brief *brief);

design *design_new(gauge *g, const design_brief *brief, GError **error);
void design_free(design *d);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(design, design_free)

const built_instruction *design_find(const design *d, const char *intrinsic);
