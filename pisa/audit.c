#include "mca/profile.h"
#include "mca/sites.h"
#include "pisa/job.h"
#include "support/text.h"

static job *audit_job(trial *t, const build *b)
{
    job *j = job_new(t, "audit");
    const contender traced = {.label = (char *)b->mode, b, "run"};
    put_integer(j->request, "blocks", b->map.blocks->len);
    if (build_is_projected(b)) {
        put(j->request, "sites", new_strings(b->map.intrinsics));
        put(j->request, "constants", build_constants(b));
        job_add(j, &(contender){.label = "emulate", t->emulation, "run"}, false);
        job_add(j, &traced, true);
    }
    job_add(j, &traced, true);
    return j;
}

static void report_divergence(trial *t, const build *b, int32_t block)
{
    const GArray *blocks = b->map.blocks;
    const char *place =
        block >= 0 && (unsigned)block < blocks->len ? g_array_index(blocks, block_facts, block).place : NULL;
    put_text(t->result, "failed_build", b->mode);
    put_text(t->result, "source_line", place);
    session_refuse(
        t->session, t->result, "control-flow", STATUS_KERNEL,
        "%s: %s takes another path %s once its results are garbage, so the %s build would do other "
        "work than the real thing. Replace the branch with masks or selects, or move it out of the "
        "kernel.",
        place ? place : b->program->path, t->kernel, place ? "here" : "somewhere", b->mode);
}

block_facts trial_totals(const trial *t, const build *b)
{
    block_facts total = {0};
    EACH_JSON (count, g_hash_table_lookup(t->counts, b)) {
        const block_facts *block = &g_array_index(b->map.blocks, block_facts, count_index);
        const double runs = json_number_value(count);
        total.instructions += runs * block->instructions;
        total.in_sites += runs * block->in_sites;
        total.calls += runs * block->calls;
        total.gathers += runs * block->gathers;
    }
    return total;
}

static void warn_of_blind_spots(trial *t, const build *first, const build *b)
{
    if (trial_totals(t, b).gathers > 0 && b->map.intrinsics->len)
        put_warning(t->result, "gather",
                    "%s gathers or scatters. The audit does not follow addresses: if they "
                    "come from proposed instructions, the timed builds touch other memory.",
                    t->kernel);
    const double calls = trial_totals(t, first).calls - trial_totals(t, b).calls;
    if (ABS(calls) > 4 + get_number(t->result, "units") / 256)
        put_warning(t->result, "inlining",
                    "The %s and %s builds make different numbers of calls, so the compiler "
                    "inlined them differently and that is in the figure. Mark helpers always_inline.",
                    first->mode, b->mode);
}

bool trial_audit(trial *t, const GPtrArray *builds, GError **error)
{
    if (!trial_alive(t))
        return true;
    progress("auditing %s at n = %zu", t->kernel, t->size);
    g_autoptr(GPtrArray) jobs = g_ptr_array_new_with_free_func((GDestroyNotify)job_free);
    EACH (build, b, builds)
        g_ptr_array_add(jobs, audit_job(t, b));
    if (!jobs_run((job **)jobs->pdata, jobs->len, error))
        return false;
    for (unsigned i = 0; i < jobs->len && trial_alive(t); i++) {
        const job *j = jobs->pdata[i];
        build *b = builds->pdata[i];
        if (j->stage.diverged) {
            report_divergence(t, b, j->stage.last_block);
        } else if (get_flag(j->answer, "other_threads")) {
            session_refuse(
                t->session, t->result, "control-flow", STATUS_KERNEL,
                "%s: %s runs on several threads, where the "
                "audit cannot follow it. Project one thread's work, and scale that with 'pisa sol'.",
                b->program->path, t->kernel);
        } else if (job_accept(j)) {
            g_hash_table_insert(t->counts, b, json_incref(get(j->answer, "counts")));
            warn_of_blind_spots(t, builds->pdata[0], b);
        }
    }
    if (trial_alive(t))
        put(get(t->result, "check"), "audited", json_true());
    return true;
}

/* The number of the block that a symbol marks, or -1. */
static long block_of(const build *b, const symbol *mark)
{
    const long block = g_str_has_prefix(mark->name, BLOCK_PREFIX)
                           ? g_ascii_strtoll(mark->name + strlen(BLOCK_PREFIX), NULL, 10)
                           : -1;
    return block < (long)b->map.blocks->len ? block : -1;
}

GArray *trial_profile(const trial *t, const build *b)
{
    const json_t *counts = g_hash_table_lookup(t->counts, b);
    if (!counts)
        return NULL;
    GArray *profile = g_array_new(FALSE, FALSE, sizeof(block_count));
    EACH (symbol, mark, b->image->symbols)
        if (block_of(b, mark) >= 0) {
            const size_t block = (size_t)block_of(b, mark);
            const block_count entry = {mark->address, json_number_value(json_array_get(counts, block))};
            g_array_append_val(profile, entry);
        }
    return profile;
}

GPtrArray *trial_functions(const trial *t, const build *b)
{
    GPtrArray *functions = g_ptr_array_new();
    image_reach(b->image, build_entry(b, t->kernel), functions);
    g_autoptr(GArray) profile = trial_profile(t, b);
    for (unsigned i = 0; profile && i < profile->len; i++)
        if (g_array_index(profile, block_count, i).count > 0)
            image_reach(b->image, image_function_at(b->image, g_array_index(profile, block_count, i).address),
                        functions);
    return functions;
}

char *trial_fingerprint(const trial *t, const build *b)
{
    g_autoptr(GPtrArray) functions = trial_functions(t, b);
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    EACH (symbol, mark, b->image->symbols)
        if (block_of(b, mark) >= 0 &&
            g_ptr_array_find(functions, image_function_at(b->image, mark->address), NULL))
            g_checksum_update(
                sum, (const void *)&g_array_index(b->map.blocks, block_facts, block_of(b, mark)).hash,
                sizeof(uint64_t));
    return g_strdup(g_checksum_get_string(sum));
}

json_t *trial_sites(const trial *t, const build *b, GPtrArray *intrinsics, double *runs)
{
    g_autoptr(GPtrArray) functions = trial_functions(t, b);
    g_autoptr(GArray) profile = trial_profile(t, b);
    json_t *sites = json_object();
    double total = 0;
    EACH (site, each, b->image->sites)
        if (g_ptr_array_find(functions, image_function_at(b->image, each->start), NULL)) {
            put_integer(sites, each->mnemonic, get_integer(sites, each->mnemonic) + 1);
            if (intrinsics)
                strings_add_once(intrinsics, each->intrinsic);
            total += profile ? profile_count(profile, each->start) : 1;
        }
    if (runs)
        *runs = total;
    return sites;
}
