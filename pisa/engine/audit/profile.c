#include "pisa/engine/audit/profile.h"
#include "base/binary/demangle.h"
#include "base/binary/profile.h"
#include "base/binary/reach.h"
#include "base/support/text.h"

static double runs_of(const GArray *counts, unsigned block)
{
    return counts && block < counts->len ? (double)g_array_index(counts, uint64_t, block) : 0;
}

static const GArray *counts_of(const trial *t, const build *b)
{
    const build_findings *found = findings_of(t->findings, b);
    return found ? found->counts : NULL;
}

work_done profile_work(const trial *t, const build *b)
{
    return blocks_work(b->blocks, counts_of(t, b));
}

double profile_runs_of_block(const trial *t, const build *b, unsigned block)
{
    return runs_of(counts_of(t, b), block);
}

double profile_further_calls(const trial *t, const build *b, const build *other)
{
    const double calls = profile_work(t, b).calls - profile_work(t, other).calls;
    return calls > 4 + (double)t->result->units / 256 ? calls : 0;
}

static int compare_addresses(const void *a, const void *b)
{
    const uint64_t x = ((const block_count *)a)->address, y = ((const block_count *)b)->address;
    return (x > y) - (x < y);
}

GArray *profile_by_address(const trial *t, const build *b)
{
    const GArray *counts = counts_of(t, b);
    if (!counts)
        return NULL;
    GArray *profile = VALUES_NEW(block_count);
    for (unsigned i = 0; i < b->blocks->len; i++) {
        const block_count entry = {g_array_index(b->blocks, basic_block, i).address, runs_of(counts, i)};
        g_array_append_val(profile, entry);
    }
    g_array_sort(profile, compare_addresses);
    return profile;
}

GPtrArray *profile_functions(const trial *t, const build *b)
{
    GPtrArray *functions = g_ptr_array_new();
    const GArray *counts = counts_of(t, b);
    if (!counts || !t->result->functions)
        image_reach(b->timed, build_entry(b, t->kernel), functions);
    for (unsigned i = 0; i < b->blocks->len; i++)
        if (runs_of(counts, i) > 0)
            image_reach(b->timed,
                        image_function_at(b->timed, g_array_index(b->blocks, basic_block, i).address),
                        functions);
    return functions;
}

static bool is_among(const build *b, uint64_t address, GPtrArray *functions)
{
    return g_ptr_array_find(functions, image_function_at(b->timed, address), NULL);
}

GPtrArray *profile_sites(const trial *t, const build *b, double *runs)
{
    g_autoptr(GPtrArray) functions = profile_functions(t, b);
    g_autoptr(GArray) profile = profile_by_address(t, b);
    GPtrArray *sites = g_ptr_array_new();
    *runs = 0;
    EACH (site, each, b->timed->sites)
        if (is_among(b, each->start, functions)) {
            g_ptr_array_add(sites, each);
            *runs += profile ? profile_count(profile, each->start) : 1;
        }
    return sites;
}

double profile_runs_of(const trial *t, const build *b, const char *intrinsic)
{
    g_autoptr(GArray) profile = profile_by_address(t, b);
    double runs = 0;
    EACH (site, each, b->timed->sites)
        if (profile && g_str_equal(each->intrinsic, intrinsic))
            runs += profile_count(profile, each->start);
    return runs;
}

GPtrArray *profile_holders(const trial *t, const build *b)
{
    g_autoptr(GArray) profile = profile_by_address(t, b);
    GPtrArray *names = strings_new();
    EACH (site, each, b->timed->sites) {
        const symbol *function = image_function_at(b->timed, each->start);
        if (profile && function && profile_count(profile, each->start) > 0)
            strings_add_once(names, symbol_short_name(function->name));
    }
    return names;
}

char *profile_fingerprint(const trial *t, const build *b)
{
    g_autoptr(GPtrArray) functions = profile_functions(t, b);
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    EACH_VALUE (basic_block, block, b->blocks)
        if (is_among(b, block->address, functions))
            g_checksum_update(sum, (const void *)&block->hash, sizeof block->hash);
    return g_strdup(g_checksum_get_string(sum));
}
