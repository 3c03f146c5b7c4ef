/* The builds of a program that a projection needs. */
#pragma once
#include "pisa/engine/projected.h"

/* The list owns them. */
typedef struct {
    GPtrArray *list;
    blueprint *blueprint;
    projected_builds projected;
    build *emulation, *baseline;
    build *checked_baseline; /* the baseline, or its portable build where the host cannot run that */
    build *other_baseline;   /* where a description offers a second sequence and that changes the code */
    build *original;         /* of the unedited tree, or NULL */
    bool prefers_other;      /* for one trial: it is the faster, so instructions that are off use it too */
} build_set;

/* Compiles them with the program's features on. */
build_set *build_set_make(const program *p, modeller *m, GError **error);

/* Only the baseline and the emulation, and no blueprint. */
build_set *build_set_of_today(const program *p, GError **error);
void build_set_free(build_set *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(build_set, build_set_free)

/* For projected builds of the set's program with these features on. */
projected_order build_set_order(const build_set *set, const GPtrArray *features);

/* The baseline, and the other and the kernel's own where they exist. */
GPtrArray *build_set_baselines(const build_set *set, const trial *t);

/* An instruction whose feature is off uses its baseline in the projected builds too. Where that comes in two
 * sequences, a short race picks the one for this trial. `always_on` names the features that never are off. */
bool build_set_fit(build_set *set, const trial *t, const GPtrArray *always_on, GError **error);

/* Fails if the host lacks what the builds need to run natively. */
bool build_set_can_time(const build_set *set, GError **error);
