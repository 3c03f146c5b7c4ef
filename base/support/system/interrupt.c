#include "base/support/system/interrupt.h"
#include <signal.h>

static volatile sig_atomic_t caught;

static void note(int number)
{
    caught = number;
}

/* Unlike SIG_IGN, a handler is not handed on to children. */
static void do_nothing(int number)
{
    (void)number;
}

void interrupts_catch(void)
{
    static const int SIGNALS[] = {SIGINT,  SIGTERM, SIGPIPE, SIGQUIT, SIGALRM,
                                  SIGUSR1, SIGUSR2, SIGXCPU, SIGHUP};
    for (size_t i = 0; i < G_N_ELEMENTS(SIGNALS); i++) {
        struct sigaction before;
        sigaction(SIGNALS[i], &(struct sigaction){.sa_handler = note}, &before);
        if (SIGNALS[i] == SIGHUP && before.sa_handler == SIG_IGN) /* under nohup */
            signal(SIGHUP, SIG_IGN);
    }
    signal(SIGXFSZ, do_nothing);
}

int interrupt_caught(void)
{
    return caught;
}

bool interrupt_check(GError **error)
{
    return !caught ||
           FAIL(error, STATUS_INTERRUPTED, "stopped by signal %d (%s).", caught, g_strsignal(caught));
}
