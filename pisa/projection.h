/* The steps from a timed trial to its band, which the commands that project share. */
#pragma once
#include "pisa/trial.h"

/* The builds of a program. The list owns them. */
typedef struct {
    GPtrArray *list;
    build *emulation, *baseline, *proxy, *cautious;
    build *checked_baseline; /* the baseline, or its portable twin where the host cannot run that */
    build *other_baseline;   /* where a description offers a second sequence and that changes the code */
    bool prefers_other;      /* for one trial: it is the faster, so instructions that are off use it too */
} build_set;

/* Compiles them with the program's features on. */
build_set *build_set_make(const program *p, GError **error);
void build_set_free(build_set *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(build_set, build_set_free)

/* A projected build of the set with these features on. It may still have to be made. */
build *build_set_projected(const build_set *set, const char *mode, const GPtrArray *features);

/* Builds the session's files, then calls `step` on a trial for each kernel and size, whose result is by then
 * in the record. */
typedef bool projection_step(trial *t, const build_set *set, GError **error);
bool projection_each(session *s, projection_step *step, GError **error);

/* Fails if the host lacks what the builds need to run natively. */
bool projection_can_time(const build_set *set, GError **error);

/* Check, audit and sites; then, if `timed`, the timing and the band. */
bool projection_run(trial *t, const build_set *set, bool timed, GError **error);

/* The baseline, and the other and the kernel's own where they exist. */
GPtrArray *projection_baselines(const trial *t, const build_set *set);

/* The baseline build that `baseline` means in a timed result. */
const build *projection_baseline_build(const trial *t, const build_set *set);

/* Puts the proxy build's sites in `result`, with warnings about them. Gives the instructions used. */
GPtrArray *projection_note_sites(const trial *t, const build *proxy, json_t *result);

/* The speedup of the samples labelled `proxy` and `cautious` in `timed`, over its best baseline. */
json_t *projection_speedup(const json_t *timed, const char *proxy, const char *cautious);

/* Warns if the result's band is wide or inverted, and says why. */
void projection_judge_band(json_t *result, const GPtrArray *used);
