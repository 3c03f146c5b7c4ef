#include "pisa/runtime/program/lanes.h"
#include "pisa/runtime/footprint.h"
#include "pisa/runtime/modules.h"
#include "pisa/runtime/program/between.h"
#include "pisa/runtime/program/tapes.h"
#include "pisa/runtime/runtime.h"
#include <pthread.h>
#include <threads.h>

BETWEEN(pthread_create)
BETWEEN(thrd_create)
int __register_atfork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void), void *library);

static bool forked;
static __thread lane *for_child;

void lanes_attach(build_link *link)
{
    if (link->step != link->probe) /* the executable's comes before its constructor does */
        return;
    module_attach(link);
    if (board->orders.sites != SITES_AS_TIMED)
        module_switch_sites(link, board->orders.sites, NULL);
}

static lane *lane_new(uint64_t identity)
{
    const unsigned index = __atomic_fetch_add(&board->lanes_started, 1, __ATOMIC_SEQ_CST);
    if (index >= LIMIT_THREADS)
        runtime_stop(STOP_MANY_LANES);
    lane *l = &board->lanes[index];
    *l = (lane){.identity = identity};
    tapes_give(l);
    return l;
}

static lane *lane_branch(void)
{
    const uint64_t mixed = (own_lane->identity + ++own_lane->children) * 0x9e3779b97f4a7c15;
    return lane_new(mixed ^ mixed >> 29);
}

static void enter(lane *l)
{
    runtime_enter_lane(l, lanes_attach);
    if (board->orders.replays)
        footprint_reserve();
}

static void before_fork(void)
{
    for_child = own_lane ? lane_branch() : NULL;
    if (for_child) { /* it may return from a timed function */
        for_child->link.clock = own_lane->link.clock;
        for_child->link.clock.calls = for_child->link.clock.calls_left = 0;
        for_child->link.clock.ticks = 0;
        for_child->inherits_call = own_lane->link.clock.depth > 0;
    }
}

static void in_forked_child(void)
{
    forked = true;
    if (for_child)
        enter(for_child);
}

static void *begin_thread(void *of)
{
    lane *l = of;
    enter(l);
    return ((void *(*)(void *))l->start)(l->argument);
}

int IN_PLACE_OF(pthread_create)(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
                                void *argument)
{
    if (!own_lane)
        return real_pthread_create()(thread, attributes, start, argument);
    lane *l = lane_branch();
    l->start = (void *)start;
    l->argument = argument;
    return real_pthread_create()(thread, attributes, begin_thread, l);
}

static int begin_standard_thread(void *of)
{
    lane *l = of;
    enter(l);
    return ((thrd_start_t)l->start)(l->argument);
}

int IN_PLACE_OF(thrd_create)(thrd_t *thread, thrd_start_t start, void *argument)
{
    if (!own_lane)
        return real_thrd_create()(thread, start, argument);
    lane *l = lane_branch();
    l->start = (void *)start;
    l->argument = argument;
    return real_thrd_create()(thread, begin_standard_thread, l);
}

void lanes_prepare(void)
{
    real_thrd_create();
    real_pthread_create();
}

void lanes_begin(void)
{
    enter(lane_new(0));
    own_lane->link.clock.calls_left = board->orders.ends_early ? board->orders.calls : 0;
    __register_atfork(before_fork, NULL, in_forked_child, NULL);
}

bool lanes_in_first_process(void)
{
    return !forked;
}
