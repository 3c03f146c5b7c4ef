#include "pisa/runtime/runtime.h"
#include "base/x86/system_call.h"
#include <sys/mman.h>

shared_board *board;
__thread lane *own_lane;
void (*runtime_on_stop)(void);

static __thread bool busy, holds_lock;

void runtime_stop(stop_cause cause)
{
    board->stop = cause;
    if (runtime_on_stop)
        runtime_on_stop();
    for (;;)
        SYSTEM_CALL(exit_group, 1);
}

void *runtime_map(size_t bytes)
{
    const long memory = SYSTEM_CALL(mmap, 0, (long)bytes, PROT_READ | PROT_WRITE,
                                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1);
    if (memory < 0)
        runtime_stop(STOP_NO_MEMORY);
    return (void *)memory;
}

void runtime_unmap(void *memory, size_t bytes)
{
    SYSTEM_CALL(munmap, (long)memory, (long)bytes);
}

void runtime_enter_lane(lane *l, void (*attach)(build_link *))
{
    own_lane = l;
    thread_link_enter(&l->link, attach);
}

HOOK_HANDLER static void yield(void)
{
    long number = SYS_sched_yield;
    __asm__ volatile("syscall" : "+a"(number) : : "rcx", "r11", "memory");
}

/* A process may end while one of its threads has the lock. It is taken over once no one has had it anew for
 * some seconds. Each holder leaves it at another even number. */
HOOK_HANDLER static void take_lock(void)
{
    enum { PATIENCE = 1 << 23 };
    for (int waited = 0, seen = 0;; yield()) {
        int now = __atomic_load_n(&board->lock, __ATOMIC_RELAXED);
        waited = now == seen ? waited + 1 : 0;
        seen = now;
        if ((now % 2 == 0 || waited > PATIENCE) &&
            __atomic_compare_exchange_n(&board->lock, &now, ((now + 1) | 1) & INT32_MAX, false,
                                        __ATOMIC_ACQUIRE, __ATOMIC_RELAXED))
            return;
    }
}

HOOK_HANDLER bool runtime_begin_probe(void)
{
    if (!board->orders.running || !board->orders.follows || busy)
        return false;
    if (!own_lane) {
        board->unseen_thread = true;
        return false;
    }
    busy = true;
    holds_lock = board->lanes_started > 1;
    if (holds_lock)
        take_lock();
    return true;
}

HOOK_HANDLER void runtime_end_probe(void)
{
    if (holds_lock)
        __atomic_store_n(&board->lock, (int)(((unsigned)board->lock + 1) & INT32_MAX), __ATOMIC_RELEASE);
    busy = false;
}

void runtime_emulate(site_emulator *emulate, unsigned char (*slots)[SLOT_BYTES])
{
    const unsigned flags = x86_float_state(); /* denormals within an instruction are not the kernel's */
    const bool was_busy = busy;
    if (board->orders.counts && !board->path.keeper && own_lane && runtime_is_in_timed_code())
        board->path.keeper = own_lane;
    busy = true;
    emulate(slots);
    busy = was_busy;
    x86_set_float_state(flags);
}

/* Other threads work for the first while it is in such a function. */
HOOK_HANDLER bool runtime_is_in_timed_code(void)
{
    return !board->orders.times_functions || own_lane->link.clock.depth > 0 ||
           board->lanes[0].link.clock.depth > 0;
}

bool runtime_is_past_timed_code(void)
{
    return board->orders.calls > 0 && board->lanes[0].link.clock.calls >= board->orders.calls;
}
