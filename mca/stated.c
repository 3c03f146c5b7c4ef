#include "mca/stated.h"
#include "proxies/catalog.h"
#include "proxies/hardware/demand.h"
#include "proxies/operand.h"
#include <math.h>

void stated_mark(const code_build *b, const GPtrArray *catalog)
{
    g_autoptr(GPtrArray) lines = lines_of(b->functions);
    EACH (code_line, line, lines) {
        const instruction *proposed =
            line->site ? catalog_find_intrinsic(catalog, line->site->intrinsic) : NULL;
        line->stated = proposed && proposed->hardware.line > 0 ? proposed : NULL;
    }
}

static int register_of(const site *record, const operand *item)
{
    return item->index < record->operands->len && item->role != ROLE_TEMP
               ? x86_register_parse(g_array_index(record->operands, site_operand, item->index).place, NULL)
               : X86_NO_REGISTER;
}

static double latency_from(const instruction *proposed, const operand *input, double otherwise)
{
    double most = (double)NAN;
    EACH (operand, output, proposed->operands)
        if (output->role == ROLE_OUTPUT)
            most = fmax(most, demand_stated_latency(proposed, &proposed->hardware, input, output));
    return isnan(most) ? otherwise : most;
}

stated_effects stated_effects_of(const code_line *line, double otherwise)
{
    stated_effects effects = {0};
    EACH (operand, item, line->stated->operands) {
        const int number = register_of(line->site, item);
        const double latency = operand_is_source(item) ? latency_from(line->stated, item, otherwise) : 0;
        effects.longest = fmax(effects.longest, latency);
        if (number == X86_NO_REGISTER)
            continue;
        *(item->role == ROLE_OUTPUT ? &effects.writes : &effects.reads) |= REGISTER(number);
        effects.from[number] = fmax(effects.from[number], latency);
    }
    return effects;
}

static double cycles_on_unit(const region *r, const char *mnemonic)
{
    double cycles = 0;
    EACH (code_line, line, r->path.lines)
        if (line->stated && line_ends_site(line) && g_str_equal(line->stated->mnemonic, mnemonic))
            cycles += fmax(0, line->stated->hardware.throughput);
    return cycles;
}

static double shortest(const stated_effects *effects)
{
    double least = effects->longest;
    for (register_set left = effects->reads; left; left &= left - 1)
        least = fmin(least, effects->from[__builtin_ctzll(left)]);
    return least;
}

stated_limits stated_limits_of(const region *r, const region_figures *figures)
{
    stated_limits limits = {0};
    g_autoptr(GHashTable) counted = g_hash_table_new(NULL, NULL);
    double uops = 0;
    for (unsigned i = 0; i < r->path.lines->len; i++) {
        const code_line *line = r->path.lines->pdata[i];
        const line_figures *own = &g_array_index(figures->lines, line_figures, i);
        uops = line->stated ? uops + own->uops : 0;
        if (!line->stated || !line_ends_site(line))
            continue;
        const stated_effects effects = stated_effects_of(line, own->latency);
        const double busy =
            g_hash_table_add(counted, (void *)line->stated) ? cycles_on_unit(r, line->stated->mnemonic) : 0;
        limits.any = true;
        limits.is_quicker |= line->facts.accesses == 0 && shortest(&effects) < own->latency;
        limits.more_uops += fmax(0, line->stated->hardware.uops - uops);
        limits.mnemonic = busy > limits.busiest ? line->stated->mnemonic : limits.mnemonic;
        limits.busiest = fmax(limits.busiest, busy);
        uops = 0;
    }
    return limits;
}
