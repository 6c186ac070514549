#include "cmd/common/interrupt.h"

#include <signal.h>
#include <stddef.h>

#include "lib/link/clock.h"

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number)
{
    interrupted = number;
}

static void catch_signal(int number, int flags)
{
    sigaction(number, &(struct sigaction){.sa_handler = note_interrupt, .sa_flags = flags}, NULL);
}

static void catch_requests(int flags)
{
    catch_signal(SIGINT, flags);
    catch_signal(SIGTERM, flags);
}

void interrupt_catch(void)
{
    catch_requests(0);
    catch_signal(SIGHUP, 0);
}

void interrupt_catch_once(void)
{
    catch_requests((int)SA_RESETHAND);
}

void interrupt_catch_gently(void)
{
    catch_requests(SA_RESTART);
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
