#include "pisa/engine/timing/own_clocks.h"
#include <math.h>

enum { CONVINCING_READINGS = 5 };

/* A core's clock moves in steps of 100 MHz, which is some 3%. */
static const double ALIKE = 1.025;

bool own_clocks_wanted(const own_clocks *known)
{
    return known->readings == 0 || (known->differ && known->readings < CONVINCING_READINGS);
}

void own_clocks_add(own_clocks *known, const GArray *ghz)
{
    known->readings++;
    if (!known->ghz)
        known->ghz = g_array_set_size(VALUES_NEW(double), ghz->len);
    double least = HUGE_VAL, most = 0, least_now = HUGE_VAL, most_now = 0;
    for (unsigned i = 0; i < MIN(ghz->len, known->ghz->len); i++) {
        const double now = g_array_index(ghz, double, i);
        double *best = &g_array_index(known->ghz, double, i);
        *best = fmax(*best, now);
        least = fmin(least, *best);
        most = fmax(most, *best);
        least_now = fmin(least_now, now);
        most_now = fmax(most_now, now);
    }
    known->differ = most > ALIKE * least && most_now > ALIKE * least_now;
}

void own_clocks_clear(own_clocks *known)
{
    g_clear_pointer(&known->ghz, g_array_unref);
}
