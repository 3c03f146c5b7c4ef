#include "pisa/engine/audit/findings.h"
#include "pisa/toolchain/assembly/callees.h"
#include "base/support/text.h"
#include <math.h>

/* A call to outside code counts as this many blocks. */
enum { STEPS_IN_A_CALL = 16 };

static void build_findings_free(build_findings *found)
{
    g_array_unref(found->counts);
    g_array_unref(found->first_blocks);
    replay_choice_clear(&found->replay);
    replay_choice_clear(&found->at_sites);
    g_clear_pointer(&found->replaying, image_free);
    g_clear_pointer(&found->doubled, image_free);
    g_free(found);
}

audit_findings *findings_new(void)
{
    audit_findings *findings = g_new0(audit_findings, 1);
    findings->builds = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)build_findings_free);
    findings->marked = build_list_new();
    findings->fewest_steps = HUGE_VAL;
    return findings;
}

void findings_free(audit_findings *findings)
{
    g_hash_table_unref(findings->builds);
    g_ptr_array_unref(findings->marked);
    g_free(findings);
}

build_findings *findings_of(const audit_findings *findings, const build *b)
{
    return g_hash_table_lookup(findings->builds, b);
}

static void note_chance(audit_findings *findings, const basic_block *block)
{
    EACH_PIECE (p, block) {
        const char *what =
            piece_code(block->unit, p)->chance ? unit_statement(block->unit, p->last)->word : NULL;
        if (callee_is_chance(p))
            what = p->callee_name;
        if (what && !findings->chance)
            findings->chance = p->place ? text_intern("%s at %s", what, p->place) : text_keep(what);
    }
}

static bool garbage_meets_floats(const runner_answer *answer)
{
    EACH_VALUE (value_flow, f, answer->flows)
        if (f->role == ROLE_FLOATS)
            return true;
    return answer->denormals.stand_ins;
}

build_findings *findings_add(audit_findings *findings, const build *b, const runner_answer *answer)
{
    build_findings *found = g_new(build_findings, 1);
    *found = (build_findings){g_array_ref(answer->counts), g_array_ref(answer->first_blocks),
                              .flushes = garbage_meets_floats(answer) && !answer->denormals.met,
                              answer->path.follows_inputs ? 0 : (double)answer->path.surprises};
    if (!findings->today && !build_is_projected(b))
        findings->today = b;
    g_hash_table_insert(findings->builds, (void *)b, found);
    findings_add_path(findings, b, answer);
    for (unsigned i = 0; i < b->blocks->len; i++)
        if (g_array_index(answer->counts, uint64_t, i) > 0)
            note_chance(findings, &g_array_index(b->blocks, basic_block, i));
    return found;
}

void findings_add_twin(audit_findings *findings, const build *twin)
{
    const build_findings *same = findings_of(findings, twin->origin);
    build_findings *found = g_new(build_findings, 1);
    *found = (build_findings){g_array_ref(same->counts),
                              g_array_ref(same->first_blocks),
                              replay_choice_share(&same->replay),
                              replay_choice_share(&same->at_sites),
                              same->flushes,
                              same->fixed_surprises};
    g_hash_table_insert(findings->builds, (void *)twin, found);
}

void findings_drop(audit_findings *findings, const build *b)
{
    g_hash_table_remove(findings->builds, b);
}

void findings_add_path(audit_findings *findings, const build *b, const runner_answer *answer)
{
    const work_done work = blocks_work(b->blocks, answer->counts);
    findings->changes_inputs |= answer->path.changes_inputs;
    findings->follows_inputs |= answer->path.follows_inputs;
    findings->rare.period = MAX(findings->rare.period, answer->path.rare.period);
    findings->rare.sets = MAX(findings->rare.sets, answer->path.rare.sets);
    findings->least_feed = answer->path.rare.used_up ? FEED_PREPARED : findings->least_feed;
    if (answer->path.varies || work.calls_with_paths > 0)
        findings->fewest_steps =
            fmin(findings->fewest_steps, work.blocks + (double)STEPS_IN_A_CALL * work.calls_with_paths);
}
