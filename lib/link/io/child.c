#include "lib/link/io/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/json.h"

enum {
    FIRST_PAUSE = 200, /* Microseconds. */
    ERRORS_SIZE = 64 * 1024,
    QUOTED_LENGTH = 60,
    SHELL_NOT_FOUND = 127,
};

static const int64_t time_to_leave = SECONDS(0.5), time_to_terminate = SECONDS(2), time_to_exit = SECONDS(10);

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

static char **copy_words(struct arena *arena, const char *const *words)
{
    size_t count = 0;
    while (words[count])
        count++;
    char **list = ARENA_ARRAY(arena, char *, count + 1);
    for (size_t i = 0; i < count; i++)
        list[i] = arena_strdup(arena, words[i]);
    return list;
}

/* Returns 0 or an errno. */
static int spawn(struct child *child, const struct program *program, const char *variable, int input,
                 int output)
{
    struct arena arena = {0};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, program->input ? *program->input : input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (child->keeps_errors)
        posix_spawn_file_actions_adddup2(&actions, child->errors, STDERR_FILENO);
    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    sigaddset(&ignored_here, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const int failure = posix_spawnp(&child->pid, program->words[0], &actions, &attributes,
                                     copy_words(&arena, program->words), environment_with(&arena, variable));
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    arena_free(&arena);
    return failure;
}

/* A full pipe would block the child, so this is a file, which cannot grow. Returns 0 or an errno. */
static int keep_errors(struct child *child)
{
    child->errors = memfd_create("errors", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    child->keeps_errors = child->errors >= 0;
    const bool ok = child->keeps_errors && ftruncate(child->errors, ERRORS_SIZE) == 0 &&
                    fcntl(child->errors, F_ADD_SEALS, F_SEAL_GROW) == 0;
    return ok ? 0 : errno;
}

/* Returns 0 or an errno. */
static int start(struct child *child, const char *peer, const struct program *program, const char *variable)
{
    *child = (struct child){0};
    int to_child[2], from_child[2];
    if (pipe2(to_child, O_CLOEXEC) != 0)
        return errno;
    if (pipe2(from_child, O_CLOEXEC) != 0) {
        const int failure = errno;
        close(to_child[0]);
        close(to_child[1]);
        return failure;
    }
    int failure = program->keep_errors ? keep_errors(child) : 0;
    if (!failure)
        failure = spawn(child, program, variable, to_child[0], from_child[1]);
    close(to_child[0]);
    close(from_child[1]);
    stream_open(&child->stream, peer, from_child[0], to_child[1]);
    if (failure) {
        child->pid = 0;
        child_stop(child);
    }
    return failure;
}

bool child_start(struct child *child, const char *peer, const char *command, const char *variable,
                 struct error *error)
{
    const struct program shell = {.words = (const char *const[]){"/bin/sh", "-c", command, NULL}};
    const int failure = start(child, peer, &shell, variable);
    return !failure || FAIL(error, "cannot start %s: %s", peer, strerror(failure));
}

enum child_outcome child_start_program(struct child *child, const struct program *program,
                                       struct error *error)
{
    const char *name = program->words[0];
    const int failure = start(child, name, program, NULL);
    if (!failure)
        return CHILD_STARTED;
    if (failure == ENOENT) {
        error_set(error, "%s is not installed; install Debian's %s", name, program->package);
        return CHILD_NOT_INSTALLED;
    }
    error_set(error, "cannot start %s: %s", name, strerror(failure));
    return CHILD_FAILED;
}

const char *child_errors(const struct child *child, struct arena *arena)
{
    if (!child->keeps_errors)
        return "";
    /* What was not written reads as NULs. */
    char *text = ARENA_ARRAY(arena, char, ERRORS_SIZE + 1);
    return pread(child->errors, text, ERRORS_SIZE, 0) > 0 ? text : "";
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

static void add_last_error(const struct child *child, struct error *error)
{
    struct arena arena = {0};
    char *rest = arena_strdup(&arena, child_errors(child, &arena));
    const char *last = NULL;
    for (const char *line; (line = strsep(&rest, "\r\n"));)
        last = *line ? line : last;
    const struct error end = *error;
    if (last)
        error_set(error, "%s: %s", end.message, last);
    arena_free(&arena);
}

bool child_succeeded(const struct child *child, struct error *error)
{
    siginfo_t how;
    if (!child->pid ||
        (has_ended(child, time_to_exit, &how) && how.si_code == CLD_EXITED && how.si_status == 0))
        return true;
    explain_end(child, error);
    add_last_error(child, error);
    return false;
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
    if (child->keeps_errors)
        close(child->errors);
    child->keeps_errors = false;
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
