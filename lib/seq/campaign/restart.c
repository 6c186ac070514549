#include "lib/seq/campaign/restart.h"

#include <sys/wait.h>

#include "lib/base/clock.h"

static const int64_t poll_time = SECONDS(0.001);

void restart_begin(struct restart *restart)
{
    struct arena arena = {0};
    restart_end(restart);
    /* Our standard output is for results. */
    const char *script = arena_printf(&arena, "exec </dev/null >&2\n%s", restart->command);
    const bool started = child_start(&restart->child, "the restart command", script, NULL, &restart->failure);
    restart->state = started ? RESTART_RUNNING : RESTART_FAILED;
    arena_free(&arena);
}

enum restart_state restart_poll(struct restart *restart, struct error *error)
{
    siginfo_t how = {0};
    struct child *child = &restart->child;
    if (restart->state == RESTART_RUNNING &&
        (waitid(P_PID, (id_t)child->pid, &how, WEXITED | WNOHANG | WNOWAIT) != 0 || how.si_pid)) {
        restart->state = child_succeeded(child, &restart->failure) ? RESTART_DONE : RESTART_FAILED;
        /* Not by child_stop(), which would end a daemon that it has started. */
        waitpid(child->pid, NULL, 0);
        child->pid = 0;
    }
    if (restart->state == RESTART_FAILED)
        *error = restart->failure;
    return restart->state;
}

bool restart_run(struct restart *restart, int64_t patience, struct error *error)
{
    const int64_t deadline = clock_now() + patience;
    restart_begin(restart);
    while (restart_poll(restart, error) == RESTART_RUNNING) {
        if (clock_now() >= deadline || clock_interrupted())
            return FAIL(error, "the restart command did not end in %.6g s", in_seconds(patience));
        clock_wait(NULL, 0, clock_now() + poll_time);
    }
    return restart->state == RESTART_DONE;
}

void restart_end(struct restart *restart)
{
    struct error ignored;
    restart_poll(restart, &ignored);
    child_stop(&restart->child);
    restart->state = RESTART_NONE;
}
