#include "base/x86/emit/thread_link.h"
#include "base/x86/emit/clock.h"
#include "base/x86/system_call.h"
#include <asm/prctl.h>
#include <stddef.h>
#include <unwind.h>

#define IS_AT(field, offset)                                                                                 \
    _Static_assert(offsetof(thread_link, field) == (offset), "clock.S needs it there")
IS_AT(self, THREAD_SELF);
IS_AT(clock.depth, THREAD_DEPTH);
IS_AT(clock.calls, THREAD_CALLS);
IS_AT(clock.calls_left, THREAD_CALLS_LEFT);
IS_AT(clock.ticks, THREAD_TICKS);
IS_AT(clock.body, THREAD_BODY);
IS_AT(clock.caller, THREAD_RETURN);
IS_AT(clock.displaced, THREAD_RBX);

/* clock.S spells these out. */
_Static_assert(_UA_CLEANUP_PHASE == 2 && _URC_CONTINUE_UNWIND == 8, "as the unwinder's ABI has them");

void thread_link_enter(thread_link *link, void (*attach)(struct build_link *))
{
    link->self = link;
    link->time_call = x86_time_call;
    link->attach = attach;
    SYSTEM_CALL(arch_prctl, ARCH_SET_GS, (long)link);
}
