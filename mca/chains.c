#include "mca/chains.h"
#include "base/support/text.h"
#include "mca/waits.h"
#include <math.h>

/* A chain may pass through several registers before it repeats, so its growth is taken over many rounds. */
enum { ROUNDS = 24, WINDOW = 12 };

/* A carried chain must explain this share of the cycles. One that is longer than they are is not the model's,
 * which tells apart flags and parts of registers, and drops some moves. */
static const double LEAST_SHARE = 0.7, MOST_SHARE = 1.1;

/* One run of one line, on a CPU with unlimited ports. */
typedef struct {
    double done;
    int waited_for; /* a step, or -1 */
} step;

static void wait_for(step *steps, int at, int earlier, double latency)
{
    if (earlier >= 0 && steps[earlier].done + latency > steps[at].done)
        steps[at] = (step){steps[earlier].done + latency, earlier};
}

static void follow(const region *r, const region_figures *figures, const model_traits *traits, step *steps)
{
    const int count = (int)r->path.lines->len;
    g_autofree line_waits *waits = waits_of(r, figures, traits);
    int writer[X86_REGISTERS];
    memset(writer, -1, sizeof writer);
    for (int at = 0; at < ROUNDS * count; at++) {
        const line_waits *l = &waits[at % count];
        steps[at] = (step){l->effects.longest, -1};
        if (l->store >= 0)
            wait_for(steps, at, at - 1 - (at % count - 1 - l->store + count) % count, l->from_store);
        for (int number = 0; number < X86_REGISTERS; number++) {
            if (l->effects.reads & REGISTER(number))
                wait_for(steps, at, writer[number], l->effects.from[number]);
            if (l->effects.writes & REGISTER(number))
                writer[number] = at;
        }
    }
}

/* The step that is done last in that iteration. */
static int latest_step(const step *steps, int count, int round)
{
    int latest = round * count;
    for (int at = latest; at < (round + 1) * count; at++)
        if (steps[at].done > steps[latest].done)
            latest = at;
    return latest;
}

static double growth(const step *steps, int count)
{
    double most = 0;
    for (int at = (ROUNDS - 1) * count; at < ROUNDS * count; at++)
        most = fmax(most, (steps[at].done - steps[at - WINDOW * count].done) / (double)WINDOW);
    return most;
}

/* The mnemonics that lead to step `at`, as far as they are in that iteration. */
static GPtrArray *name_chain(const region *r, const step *steps, int at, int round)
{
    const int count = (int)r->path.lines->len;
    g_autoptr(GPtrArray) backwards = g_ptr_array_new();
    const site *previous = NULL;
    for (; at >= 0 && count > 0; at = steps[at].waited_for) {
        const code_line *line = r->path.lines->pdata[at % count];
        if (at / count != round || (line->site && line->site == previous))
            continue;
        previous = line->site;
        g_ptr_array_add(backwards, (void *)line_mnemonic(line));
    }
    GPtrArray *names = strings_new();
    for (unsigned i = backwards->len; i-- > 0;)
        strings_add(names, backwards->pdata[i]);
    return names;
}

chain chain_find(const region *r, const region_figures *figures, const model_traits *traits)
{
    const int count = (int)r->path.lines->len;
    g_autofree step *steps = g_new0(step, (size_t)ROUNDS * r->path.lines->len);
    follow(r, figures, traits, steps);
    const double carried = growth(steps, count);
    if (carried < LEAST_SHARE * figures->cycles)
        return (chain){0, name_chain(r, steps, latest_step(steps, count, 0), 0)};
    /* An iteration in the middle shows the chain without its way in or out. */
    return (chain){carried <= MOST_SHARE * figures->cycles ? fmin(carried, figures->cycles) : 0,
                   name_chain(r, steps, latest_step(steps, count, ROUNDS - 1), ROUNDS / 2)};
}

carried_chain chain_carried(const region *r, const region_figures *figures, const model_traits *traits)
{
    const int count = (int)r->path.lines->len;
    g_autofree step *steps = g_new0(step, (size_t)ROUNDS * r->path.lines->len);
    follow(r, figures, traits, steps);
    carried_chain found = {r->loop ? growth(steps, count) : 0};
    for (int at = latest_step(steps, count, ROUNDS - 1); count > 0 && at >= WINDOW * count;
         at = steps[at].waited_for) {
        const code_line *line = r->path.lines->pdata[at % count];
        const bool stores = line->facts.accesses && line->facts.access[0].stores;
        found.through_move |= line->facts.copies && !stores &&
                              g_array_index(figures->lines, line_figures, at % count).latency == 0;
        found.through_memory |= stores && at < (ROUNDS - 1) * count &&
                                (line->facts.copies || steps[at].waited_for % count == at % count);
        found.through_stated |= line->stated != NULL;
    }
    found.is_longer = found.cycles > MOST_SHARE * figures->cycles;
    return found;
}
