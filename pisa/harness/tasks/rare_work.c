#include "pisa/harness/tasks/rare_work.h"
#include "pisa/runner/process.h"
#include <math.h>

enum { MOST_STEPS = 1 << 20 };
static const double PATIENCE_NS = 0.05e9;

/* As fractions of the mean: the deviation of calls that are much alike, and that of a steady mean. */
static const double ALIKE = 0.1, STEADY = 0.02;

rare_search rare_search_start(void)
{
    return (rare_search){.deadline = process_nanoseconds() + PATIENCE_NS};
}

bool rare_search_add(rare_search *s, uint64_t steps)
{
    s->steps[s->calls++] = steps;
    s->total += steps;
    return s->calls < RARE_MOST_CALLS && s->total < MOST_STEPS && process_nanoseconds() < s->deadline;
}

/* Of the calls from that one on, as a fraction of their mean. */
static double deviation(const rare_search *s, unsigned first)
{
    const double calls = s->calls - first;
    double total = 0, squares = 0;
    for (unsigned i = first; i < s->calls; i++)
        total += (double)s->steps[i];
    for (unsigned i = first; total > 0 && i < s->calls; i++)
        squares += pow((double)s->steps[i] * calls / total - 1, 2);
    return sqrt(squares / calls);
}

unsigned rare_period(const rare_search *s)
{
    if (deviation(s, 0) < ALIKE)
        return 1;
    if (deviation(s, s->calls / 2) < ALIKE)
        return 0;
    for (unsigned period = 2; period <= s->calls / 2; period++)
        if (memcmp(s->steps, s->steps + period, (s->calls - period) * sizeof *s->steps) == 0)
            return period;
    return s->calls;
}

unsigned rare_sets(const rare_search *s)
{
    return deviation(s, 0) < ALIKE ? 0 : (unsigned)ceil(pow(deviation(s, 0) / STEADY, 2));
}
