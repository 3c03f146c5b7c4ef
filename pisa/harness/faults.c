#include "pisa/harness/faults.h"
#include "pisa/harness/library.h"
#include "pisa/runner/process.h"
#include "base/x86/emit/hooks.h"
#include <signal.h>

/* How near to 0, or to the stack pointer, an address must be to be blamed on that. */
enum { NEAR = 1 << 16, HANDLER_STACK_BYTES = 1 << 17 };

static arena watched;

static bool blame_an_array(uintptr_t address)
{
    const arena_shape *shape = &watched.shape;
    for (int i = 0; i < shape->inputs + shape->outputs; i++) {
        const uintptr_t start = (uintptr_t)watched.array[i], end = start + shape->words * sizeof(uint64_t);
        const bool after = address - end < GUARD_BYTES, before = start - address - 1 < GUARD_BYTES;
        if (!after && !before)
            continue;
        stage->fault = after ? FAULT_PAST_END : FAULT_BEFORE_START;
        stage->fault_in_input = i < shape->inputs;
        stage->fault_array = stage->fault_in_input ? i : i - shape->inputs;
    }
    return stage->fault != FAULT_UNKNOWN;
}

static void explain_access(const siginfo_t *info, const void *context)
{
    const uintptr_t address = (uintptr_t)info->si_addr, stack = (uintptr_t)hooks_stack_pointer(context);
    if (info->si_code == SI_KERNEL)
        stage->fault = FAULT_MISALIGNED;
    else if (library_guards_tape(address))
        stage->fault = FAULT_PAST_TAPE;
    else if (address < NEAR)
        stage->fault = FAULT_NULL;
    else if (address - (stack - NEAR) < 2 * (uintptr_t)NEAR)
        stage->fault = FAULT_STACK;
    else if (!blame_an_array(address))
        stage->fault = FAULT_ELSEWHERE;
}

/* The handler is reset as it runs, so on return the fault strikes again and kills the runner. */
static void on_fault(int number, siginfo_t *info, void *context)
{
    const bool sent = info->si_code <= 0; /* by raise or kill, so it would not strike again */
    if (sent) {
        raise(number);
        return;
    }
    if (number == SIGSEGV || number == SIGBUS)
        explain_access(info, context);
    stage->fault_code = library_offset_of(hooks_program_counter(context));
}

void faults_watch(void)
{
    /* A stack of its own lets the handler run when the kernel's has overflowed. */
    sigaltstack(&(stack_t){.ss_sp = process_map(HANDLER_STACK_BYTES), .ss_size = HANDLER_STACK_BYTES}, NULL);
    const struct sigaction action = {.sa_sigaction = on_fault,
                                     .sa_flags = (int)(SA_SIGINFO | SA_RESETHAND | SA_ONSTACK)};
    const int signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE};
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        sigaction(signals[i], &action, NULL);
}

void faults_watch_arrays(const arena *arrays)
{
    watched = *arrays;
}
