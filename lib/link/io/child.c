#include "lib/link/io/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/json.h"

enum {
    FIRST_PAUSE = 200, /* Microseconds. */
    QUOTED_LENGTH = 60,
    SHELL_NOT_FOUND = 127,
};

static const int64_t time_to_leave = SECONDS(0.5), time_to_terminate = SECONDS(2);

static char **environment_with(struct arena *arena, const char *variable)
{
    size_t count = 0, kept = 0;
    while (environ[count])
        count++;
    char **list = ARENA_ARRAY(arena, char *, count + 2);
    for (size_t i = 0; i < count; i++)
        if (!variable || strncmp(environ[i], variable, strcspn(variable, "=") + 1) != 0)
            list[kept++] = environ[i];
    list[kept] = variable ? arena_strdup(arena, variable) : NULL;
    return list;
}

/* Returns 0 or an errno. */
static int spawn(pid_t *pid, const char *command, const char *variable, int input, int output)
{
    struct arena arena = {0};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    sigaddset(&ignored_here, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    char *const words[] = {(char[]){"sh"}, (char[]){"-c"}, arena_strdup(&arena, command), NULL};
    const int failure =
        posix_spawn(pid, "/bin/sh", &actions, &attributes, words, environment_with(&arena, variable));
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    arena_free(&arena);
    return failure;
}

bool child_start(struct child *child, const char *peer, const char *command, const char *variable,
                 struct error *error)
{
    *child = (struct child){0};
    int to_child[2], from_child[2];
    if (pipe2(to_child, O_CLOEXEC) != 0)
        return FAIL(error, "cannot start %s: %s", peer, strerror(errno));
    if (pipe2(from_child, O_CLOEXEC) != 0) {
        error_set(error, "cannot start %s: %s", peer, strerror(errno));
        close(to_child[0]);
        close(to_child[1]);
        return false;
    }
    const int failure = spawn(&child->pid, command, variable, to_child[0], from_child[1]);
    close(to_child[0]);
    close(from_child[1]);
    stream_open(&child->stream, peer, from_child[0], to_child[1]);
    if (!failure)
        return true;
    child->pid = 0;
    child_stop(child);
    return FAIL(error, "cannot start %s: %s", peer, strerror(failure));
}

/* Leaves it unreaped, so that the number of its group cannot pass to another. */
static bool has_ended(const struct child *child, int64_t patience, siginfo_t *how)
{
    const int64_t deadline = clock_now() + patience;
    for (int64_t pause = FIRST_PAUSE;; pause += pause / 2) {
        *how = (siginfo_t){0};
        if (waitid(P_PID, (id_t)child->pid, how, WEXITED | WNOHANG | WNOWAIT) != 0 || how->si_pid)
            return true;
        if (clock_now() >= deadline)
            return false;
        clock_wait_through(NULL, 0, clock_now() + pause);
    }
}

static void explain_end(const struct child *child, struct error *error)
{
    const char *peer = child->stream.peer;
    siginfo_t how;
    if (!has_ended(child, time_to_terminate, &how) || !how.si_pid)
        error_set(error, "%s closed its standard output", peer);
    else if (how.si_code != CLD_EXITED)
        error_set(error, "%s was ended by signal %d (%s)", peer, how.si_status, strsignal(how.si_status));
    else
        error_set(error, "%s exited with status %d%s", peer, how.si_status,
                  how.si_status == SHELL_NOT_FOUND ? " (command not found)" : "");
}

enum link_status child_read(struct child *child, struct arena *arena, int64_t deadline, struct value **out,
                            struct error *error)
{
    struct bytes line;
    const enum link_status status = stream_line(&child->stream, "\r\n", deadline, &line, error);
    if (status == LINK_LOST && child->stream.ended)
        explain_end(child, error);
    if (status != LINK_ACTIVE)
        return status;
    *out = value_parse(arena, line, "", 1, error);
    if (value_is(*out, VALUE_MAP))
        return LINK_ACTIVE;
    const struct bytes quoted = bytes_slice(line, 0, QUOTED_LENGTH);
    error_set(error, "%s wrote a line that is not a JSON object: %.*s%s", child->stream.peer, (int)quoted.len,
              (const char *)quoted.data, quoted.len < line.len ? "…" : "");
    return LINK_LOST;
}

bool child_write(struct child *child, const struct value *value, struct error *error)
{
    struct arena arena = {0};
    struct writer line = writer_to_memory(&arena);
    value_write_line(&line, value);
    const bool ok = stream_send(&child->stream, buf_bytes(&line.buf), error);
    arena_free(&arena);
    return ok;
}

void child_stop(struct child *child)
{
    stream_close(&child->stream);
    if (!child->pid)
        return;
    siginfo_t how;
    if (!has_ended(child, time_to_leave, &how)) {
        kill(-child->pid, SIGTERM);
        has_ended(child, time_to_terminate, &how);
    }
    kill(-child->pid, SIGKILL);
    while (waitpid(child->pid, NULL, 0) < 0 && errno == EINTR)
        continue;
    child->pid = 0;
}
