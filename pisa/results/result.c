#include "pisa/results/result.h"
#include "base/support/text.h"
#include <math.h>

const char *entrant_name(entrant which)
{
    static const char *const NAMES[] = {
        [ENTRANT_BASELINE] = "baseline",
        [ENTRANT_OTHER_BASELINE] = "other_baseline",
        [ENTRANT_OWN_BASELINE] = "own_baseline",
        [ENTRANT_PROXY] = "proxy",
        [ENTRANT_CAUTIOUS] = "cautious",
        [ENTRANT_PADDED] = "whole",
        [ENTRANT_PROXY + (int) STAND_IN_SECOND] = "whole_second",
        [ENTRANT_PROXY + (int) STAND_IN_THIRD] = "whole_third",
        [ENTRANT_PROXY + (int) STAND_IN_LEAN] = "lean",
        [ENTRANT_PROXY + (int) STAND_IN_OTHER_LEAN] = "lean_second",
        [ENTRANT_REAL] = "real",
        [ENTRANT_REAL_AGAIN] = "real_again",
        [ENTRANT_REAL_IN_ASM] = "real_asm",
        [ENTRANT_REFERENCE] = "reference",
        [ENTRANT_EMULATION] = "emulate",
        [ENTRANT_DOUBLED_REPLAY] = "doubled_replay",
        [ENTRANT_MARKED] = "marked",
        [ENTRANT_MARKED_REPLAYED] = "marked_replay",
        [ENTRANT_MARKED_DOUBLED] = "marked_doubled_replay",
        [ENTRANT_OF_A_STUDY] = "",
    };
    return NAMES[which];
}

result *result_new(const char *kernel, const char *file)
{
    result *r = g_rc_box_new0(result);
    r->kernel = text_keep(kernel);
    r->file = text_keep(file);
    r->array_bytes = r->ghz = (double)NAN;
    r->warnings = VALUES_NEW(warning);
    r->sites = VALUES_NEW(site_count);
    r->steers = VALUES_NEW(steer);
    r->assumptions = VALUES_NEW(assumption);
    return r;
}

result *result_ref(result *r)
{
    return g_rc_box_acquire(r);
}

static void result_clear(void *data)
{
    result *r = data;
    GPtrArray *lists[] = {r->features, r->extensions, r->flags, r->functions, r->holders, r->check.builds};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        g_clear_pointer(&lists[i], g_ptr_array_unref);
    for (entrant which = 0; which < TIMED_ENTRANTS; which++)
        g_clear_pointer(&r->samples[which], g_array_unref);
    GArray *arrays[] = {r->warnings,    r->sites,   r->steers, r->assumptions,
                        r->ghz_samples, r->matches, r->misses, r->costs};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_clear_pointer(&arrays[i], g_array_unref);
    g_clear_pointer(&r->ports, port_report_free);
    g_free(r->mismatch);
}

void result_unref(result *r)
{
    g_rc_box_release_full(r, result_clear);
}

static GPtrArray *shared(GPtrArray *list)
{
    return list ? g_ptr_array_ref(list) : NULL;
}

result *result_branch(const result *r)
{
    result *copy = result_new(r->kernel, r->file);
    copy->unit = r->unit;
    copy->size = r->size;
    copy->units = r->units;
    copy->array_bytes = r->array_bytes;
    copy->features = shared(r->features);
    copy->extensions = shared(r->extensions);
    copy->flags = shared(r->flags);
    copy->own_build = r->own_build;
    copy->native_ns = r->native_ns;
    copy->gate_ns = r->gate_ns;
    copy->lanes = r->lanes;
    copy->paced = r->paced;
    copy->functions = shared(r->functions);
    copy->check = r->check;
    copy->check.builds = shared(r->check.builds);
    warnings_extend(copy->warnings, r->warnings);
    result_refuse_like(copy, r);
    return copy;
}

void result_take_audit(result *r, const result *audited)
{
    r->check.audited = audited->check.audited;
    r->values = audited->values;
    g_array_append_vals(r->steers, audited->steers->data, audited->steers->len);
    g_array_append_vals(r->sites, audited->sites->data, audited->sites->len);
    warnings_extend(r->warnings, audited->warnings);
    result_refuse_like(r, audited);
}

bool result_alive(const result *r)
{
    return r->status == RESULT_OK;
}

void result_refuse(result *r, result_status status, exit_status earned, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    r->message = text_intern_list(format, arguments);
    va_end(arguments);
    r->status = status;
    r->earned = earned;
}

void result_refuse_like(result *r, const result *other)
{
    r->status = other->status;
    r->earned = other->earned;
    r->message = other->message;
    r->failed_build = other->failed_build;
    r->source_line = other->source_line;
    r->last_output = other->last_output;
    g_free(r->mismatch);
    r->mismatch = g_memdup2(other->mismatch, sizeof *other->mismatch);
}

void result_count_site(result *r, const char *mnemonic)
{
    const site_count first = {text_keep(mnemonic), 1};
    EACH_VALUE (site_count, known, r->sites)
        if (known->mnemonic == first.mnemonic) {
            known->count++;
            return;
        }
    g_array_append_val(r->sites, first);
}

void result_add_steer(result *r, steer found)
{
    EACH_VALUE (steer, known, r->steers)
        if (known->kind == found.kind && known->source_line == found.source_line)
            return;
    g_array_append_val(r->steers, found);
}

void result_set_samples(result *r, entrant which, GArray *samples)
{
    g_clear_pointer(&r->samples[which], g_array_unref);
    r->samples[which] = samples ? g_array_ref(samples) : NULL;
}

double result_time(const result *r, entrant which)
{
    return stats_quiet(r->samples[which]);
}

double result_time_without_replay(const result *r, entrant which)
{
    return result_time(r, which) -
           (r->samples[ENTRANT_DOUBLED_REPLAY] ? bounds_of(result_projected(r)).replay : 0);
}

projected_samples result_projected(const result *r)
{
    /* From cycles a call to nanoseconds a unit. */
    const double scale = r->ghz > 0 && r->units ? 1 / (r->ghz * (double)r->units) : 0;
    projected_samples times = {.doubled = r->samples[ENTRANT_DOUBLED_REPLAY], .terms = r->terms};
    for (stand_in which = 0; which < STAND_INS; which++)
        times.of[which] = r->samples[entrant_of(which)];
    for (unsigned i = 0; i < MARKED_TIMES; i++)
        times.marked[i] = r->samples[ENTRANT_MARKED + i];
    times.terms.chain *= scale;
    times.terms.throughput *= scale;
    times.terms.lean_chain *= scale;
    times.terms.padded_chain *= scale;
    times.terms.quicker *= scale;
    times.terms.doubts.unlearnt_today *= scale;
    times.terms.doubts.unlearnt *= scale;
    times.terms.doubts.calls_today *= scale;
    times.terms.doubts.parked *= scale;
    times.terms.doubts.borrowed *= scale;
    times.terms.load.uses *= scale;
    times.terms.load.at_stake *= scale;
    return times;
}

entrant result_faster_sequence(const result *r)
{
    return result_time(r, ENTRANT_OTHER_BASELINE) < result_time(r, ENTRANT_BASELINE) ? ENTRANT_OTHER_BASELINE
                                                                                     : ENTRANT_BASELINE;
}

entrant result_best_baseline(const result *r)
{
    const entrant sequence = result_faster_sequence(r);
    return result_time(r, ENTRANT_OWN_BASELINE) < result_time(r, sequence) ? ENTRANT_OWN_BASELINE : sequence;
}

/* A build that has the code of another is not timed apart. */
double result_clock(const result *r, entrant which)
{
    const entrant alike[] = {which, ENTRANT_PROXY, ENTRANT_BASELINE};
    for (size_t i = 0; i < G_N_ELEMENTS(alike); i++)
        if (r->own_ghz[alike[i]] > 0)
            return r->own_ghz[alike[i]];
    return r->ghz;
}
