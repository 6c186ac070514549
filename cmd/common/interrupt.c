#include "cmd/common/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "lib/base/clock.h"

static volatile sig_atomic_t interrupted, final;
/* The handler writes to this pipe, and every wait of clock.h watches it. */
static int wake_up[2] = {-1, -1};

int interrupt_descriptor(void)
{
    return wake_up[0];
}

static void note_interrupt(int number)
{
    const int saved = errno;
    interrupted = true;
    final |= number != SIGINT;
    const ssize_t written = write(wake_up[1], "", 1);
    (void)written; /* A full pipe is readable already. */
    errno = saved;
}

static void catch_signals(int flags)
{
    const struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART | flags};
    struct sigaction hang_up;
    /* Without the pipe no wait would end, so the signals keep their usual effect. */
    if (wake_up[0] < 0 && pipe2(wake_up, O_CLOEXEC | O_NONBLOCK) != 0)
        return;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* nohup has us ignore it. */
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
}

void interrupt_catch(void)
{
    catch_signals(0);
}

void interrupt_catch_once(void)
{
    catch_signals((int)SA_RESETHAND);
}

bool interrupt_seen(void)
{
    return interrupted || final;
}

bool interrupt_is_final(void)
{
    return final;
}

void interrupt_clear(void)
{
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    for (char byte; !final && wake_up[0] >= 0 && read(wake_up[0], &byte, 1) > 0;)
        continue;
    interrupted = false;
    sigprocmask(SIG_SETMASK, &before, NULL);
}

bool interrupt_await_input(const struct lines *lines)
{
    if (!lines_ready(lines))
        clock_wait(&(struct pollfd){lines->fd, POLLIN}, 1, NO_DEADLINE);
    return !interrupt_seen();
}
