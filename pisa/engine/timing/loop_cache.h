/* The times of loops on this kind of CPU, kept between runs in the user's cache folder. Trouble with the file
 * only means that loops are timed again. */
#pragma once
#include "proxies/hardware/gauge.h"

typedef struct loop_cache loop_cache;

loop_cache *loop_cache_open(void);
void loop_cache_free(loop_cache *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(loop_cache, loop_cache_free)

/* `crowding` is the cycles of x86_width_body, which tell how much of the core a run had to itself. A time
 * that was taken on a more crowded core than this one is not given. NAN if there is none. */
double loop_cache_find(const loop_cache *cache, const gauge_loop *loop, double crowding);
void loop_cache_add(loop_cache *cache, const gauge_loop *loop, double crowding);

/* The least of any time in it; infinite if it is empty. */
double loop_cache_least_crowding(const loop_cache *cache);

void loop_cache_save(const loop_cache *cache);

/* Whether two crowdings differ by more than noise. */
static inline bool is_more_crowded(double one, double other)
{
    return one > 1.12 * other;
}
