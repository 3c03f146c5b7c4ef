#include "pisa/engine/audit/chain.h"
#include "pisa/engine/audit/profile.h"
#include "proxies/operand.h"
#include <math.h>

/* No x86 core loads in fewer cycles. */
static const double LEAST_LOAD = 4;

/* An instruction cannot start until the one this far before it is done. The widest cores hold about as many.
 */
enum { WINDOW = 512 };

/* The registers `to` are ready that long after all of `from`. An instruction is several links, which read
 * before any of them writes. */
typedef struct {
    register_set from, to;
    double cycles;
    bool ends_instruction;
} chain_link;

static void add_link(GArray *links, register_set from, register_set to, double cycles)
{
    g_array_append_val(links, ((chain_link){from, to, cycles, false}));
}

static void end_instruction(GArray *links)
{
    g_array_append_val(links, ((chain_link){.ends_instruction = true}));
}

static void add_plain(GArray *links, const design *d, const unit *u, const piece *p)
{
    const x86_instruction *code = piece_code(u, p);
    if (p->count != 1 || !code->known || p->callee_name) { /* it may write anything, and wait for nothing */
        add_link(links, 0, ~(register_set)0, 0);
    } else {
        const double cycles =
            code->copies ? 0 : design_least_latency(d, unit_statement(u, p->last)->word, code->vector_bits);
        add_link(links, code->reads & ~code->addressing & ~code->only_kept, code->writes, cycles);
        add_link(links, code->addressing, code->writes,
                 cycles + (code->accesses && code->access[0].loads && !code->string ? LEAST_LOAD : 0));
    }
    end_instruction(links);
}

/* Nothing for an immediate, or for a load that was folded in. */
static register_set register_at(const site *record, unsigned index)
{
    const int number = x86_register_parse(g_array_index(record->operands, site_operand, index).place, NULL);
    return number == X86_NO_REGISTER ? 0 : REGISTER(number);
}

static double change_in_latency(const built_instruction *built, site_latency which)
{
    return which == SITES_AS_PADDED ? built->lateness : which == SITES_AS_LEAN ? -built->earliness : 0;
}

/* A site's record has the operands in their order, and the temps come after those. */
static void add_site(GArray *links, const design *d, const site *record, site_latency which)
{
    const built_instruction *built = design_find(d, record->intrinsic);
    for (unsigned out = 0; built && out < record->operands->len; out++) {
        if (!g_array_index(record->operands, site_operand, out).output)
            continue;
        add_link(links, 0, register_at(record, out), 0);
        for (unsigned in = 0; in < record->operands->len; in++) {
            const double cycles = design_latency(d, built, in, out);
            if (!isnan(cycles))
                add_link(links, register_at(record, in), register_at(record, out),
                         fmax(0, cycles + change_in_latency(built, which)));
        }
    }
    end_instruction(links);
}

static GArray *links_of(const basic_block *block, const design *d, site_latency which)
{
    GArray *links = VALUES_NEW(chain_link);
    EACH_PIECE (p, block)
        if (p->site < 0)
            add_plain(links, d, block->unit, p);
        else if (piece_ends_site(block->unit, p))
            add_site(links, d, unit_site_at(block->unit, (unsigned)p->site)->record, which);
    return links;
}

typedef struct {
    double ready[64], longest;
    double done[WINDOW]; /* `longest` after each of the last instructions, in a ring */
    size_t instructions;
} progress_made;

static void follow(progress_made *so_far, const GArray *links)
{
    double next[64];
    register_set written = 0;
    EACH_VALUE (chain_link, link, links) {
        double *oldest = &so_far->done[so_far->instructions % WINDOW], start = *oldest;
        for (register_set left = link->from; left; left &= left - 1)
            start = MAX(start, so_far->ready[__builtin_ctzll(left)]);
        for (register_set left = link->to; left; left &= left - 1) {
            const int number = __builtin_ctzll(left);
            next[number] = MAX(written & REGISTER(number) ? next[number] : 0, start + link->cycles);
        }
        written |= link->to;
        so_far->longest = MAX(so_far->longest, start + link->cycles);
        if (!link->ends_instruction)
            continue;
        *oldest = so_far->longest;
        so_far->instructions++;
        for (; written; written &= written - 1)
            so_far->ready[__builtin_ctzll(written)] = next[__builtin_ctzll(written)];
    }
}

static void links_free(GArray *links)
{
    if (links)
        g_array_unref(links);
}

double chain_cycles(const trial *t, const build *b, const design *d, site_latency which)
{
    g_autoptr(GPtrArray) by_block = LIST_NEW(links_free);
    g_ptr_array_set_size(by_block, (int)b->blocks->len);
    progress_made so_far = {0};
    work_done seen = {0};
    EACH_VALUE (uint32_t, index, findings_of(t->findings, b)->first_blocks) {
        if (*index == BETWEEN_CALLS) {
            for (size_t i = 0; i < WINDOW; i++)
                so_far.done[i] = so_far.longest;
            continue;
        }
        const basic_block *block = &g_array_index(b->blocks, basic_block, *index);
        if (!by_block->pdata[*index])
            by_block->pdata[*index] = links_of(block, d, which);
        follow(&so_far, by_block->pdata[*index]);
        seen.instructions += block->work.instructions;
        seen.in_sites += block->work.in_sites;
    }
    /* The rest of a long call is taken to be like its start, and to be shared by the threads that work at
     * once. */
    const work_done all = profile_work(t, b);
    return seen.in_sites > 0
               ? so_far.longest * fmin(all.instructions / seen.instructions, all.in_sites / seen.in_sites) /
                     fmax(1, t->program.at_once)
               : 0;
}

/* In a call shorter than this many cycles, a fence would be much of the time. */
static const double SHORT_CHAIN = 200, INSTRUCTIONS_IN_A_CYCLE = 4;

bool chain_dominates(const trial *t, const build *b, const design *d)
{
    const work_done all = profile_work(t, b);
    return chain_cycles(t, b, d, SITES_AS_STATED) >
           fmax(SHORT_CHAIN, (all.instructions - all.in_sites) / INSTRUCTIONS_IN_A_CYCLE);
}
