/* Whether the builds of a trial run at different clocks, as the first timing processes find them. */
#pragma once
#include "base/support/lists.h"

typedef struct {
    GArray *ghz; /* of double, by subject: the highest seen. NULL before any */
    unsigned readings;
    bool differ;
} own_clocks;

/* Whether the next process should measure them. One reading can show that they are alike; that they differ
 * takes several, since a disturbance looks the same. */
bool own_clocks_wanted(const own_clocks *known);

/* `ghz` is empty where calls are too long for it to matter. */
void own_clocks_add(own_clocks *known, const GArray *ghz);

static inline bool own_clocks_need_long_turns(const own_clocks *known)
{
    return known->differ && !own_clocks_wanted(known);
}

void own_clocks_clear(own_clocks *known);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(own_clocks, own_clocks_clear)
