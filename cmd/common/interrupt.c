#include "cmd/common/interrupt.h"

#include <signal.h>
#include <stddef.h>

#include "lib/link/clock.h"

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number)
{
    interrupted = number;
}

void interrupt_catch(void)
{
    const struct sigaction action = {.sa_handler = note_interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
}

bool interrupt_seen(void)
{
    return interrupted != 0;
}

bool interrupt_is_final(void)
{
    return interrupted && interrupted != SIGINT;
}

void interrupt_clear(void)
{
    interrupted = 0;
}

bool interrupt_await_input(const struct lines *lines)
{
    /* In spells, since a signal may come just before the wait begins. */
    while (!interrupted && !lines_ready(lines))
        clock_wait(&(struct pollfd){lines->fd, POLLIN}, 1, clock_after(clock_now(), SECONDS(1)));
    return !interrupted;
}
