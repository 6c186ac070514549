#include "testsuite/fuzz/harness/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/link/io/child.h"
#include "testsuite/fuzz/harness/target.h"

enum {
    LONGEST_TURN = 1024, /* A pseudo-terminal takes this much at once. */
    PATIENCE_MS = 20000,
};

static struct sandbox {
    bool entered;
    char path[64]; /* The one that may be opened. */
    int file, peer;
    struct bytes script;
    int64_t now;
} box;

#define REPLACES(name) __asm__("__wrap_" #name)
int real_open(const char *path, int flags, ...) __asm__("__real_open");
int sandbox_open(const char *path, int flags, mode_t mode) REPLACES(open);
bool sandbox_child(struct child *child, const char *peer, const char *command, const char *variable,
                   struct error *error) REPLACES(child_start);
enum child_outcome sandbox_program(struct child *child, const struct program *program, struct error *error)
    REPLACES(child_start_program);
int sandbox_bind(const struct socket_address *address, int type, struct error *error) REPLACES(socket_bind);
int sandbox_accept(int listener, int64_t deadline) REPLACES(socket_accept);
int sandbox_connect(const struct socket_address *address, int64_t deadline, struct error *error)
    REPLACES(socket_connect);
int64_t sandbox_now(void) REPLACES(clock_now);
bool sandbox_wait(struct pollfd *descriptors, size_t count, int64_t deadline) REPLACES(clock_wait);
bool sandbox_wait_through(struct pollfd *descriptors, size_t count, int64_t deadline)
    REPLACES(clock_wait_through);

static void hang_up(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

void sandbox_enter(void)
{
    box = (struct sandbox){.entered = true, .file = -1, .peer = -1};
}

void sandbox_leave(void)
{
    hang_up(&box.file);
    hang_up(&box.peer);
    box.entered = false;
}

const char *sandbox_file(struct bytes contents)
{
    hang_up(&box.file);
    box.file = memfd_create("input", 0);
    REQUIRE(write(box.file, contents.data, contents.len) == (ssize_t)contents.len, "%s", strerror(errno));
    (void)snprintf(box.path, sizeof box.path, "/proc/self/fd/%d", box.file);
    return box.path;
}

void sandbox_peer(struct bytes script)
{
    box.script = script;
}

const char *sandbox_serial_peer(struct bytes script)
{
    box.script = script;
    box.peer = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    REQUIRE(unlockpt(box.peer) == 0 && ptsname_r(box.peer, box.path, sizeof box.path) == 0,
            "no pseudo-terminal: %s", strerror(errno));
    return box.path;
}

int sandbox_open(const char *path, int flags, mode_t mode)
{
    if (!box.entered || text_is(path, box.path))
        return real_open(path, flags, mode);
    errno = ENOENT;
    return -1;
}

static int connect_peer(void)
{
    int ends[2];
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0, "%s", strerror(errno));
    hang_up(&box.peer);
    box.peer = ends[1];
    return ends[0];
}

bool sandbox_child(struct child *child, const char *peer, const char *command, const char *variable,
                   struct error *error)
{
    (void)command, (void)variable, (void)error;
    const int fd = connect_peer();
    *child = (struct child){0};
    stream_open(&child->stream, peer, fd, fd);
    return true;
}

enum child_outcome sandbox_program(struct child *child, const struct program *program, struct error *error)
{
    sandbox_child(child, program->words[0], NULL, NULL, error);
    return CHILD_STARTED;
}

int sandbox_bind(const struct socket_address *address, int type, struct error *error)
{
    (void)address, (void)type, (void)error;
    return connect_peer();
}

int sandbox_accept(int listener, int64_t deadline)
{
    (void)listener, (void)deadline;
    return connect_peer();
}

int sandbox_connect(const struct socket_address *address, int64_t deadline, struct error *error)
{
    (void)address, (void)deadline, (void)error;
    return connect_peer();
}

int64_t sandbox_now(void)
{
    return box.now;
}

static struct bytes take_turn(void)
{
    const struct bytes mark = bytes_of_text(END_OF_TURN), near = bytes_slice(box.script, 0, LONGEST_TURN);
    const uint8_t *end = memmem(near.data, near.len, mark.data, mark.len);
    const struct bytes turn = bytes_take(&box.script, end ? (size_t)(end - near.data) : near.len);
    bytes_take(&box.script, end ? mark.len : 0);
    return turn;
}

/* Returns whether the peer spoke or hung up. */
static bool let_peer_act(void)
{
    for (char heard[4096]; read(box.peer, heard, sizeof heard) > 0;)
        continue;
    if (!box.script.len) {
        hang_up(&box.peer);
        return true;
    }
    const struct bytes turn = take_turn();
    return turn.len && write(box.peer, turn.data, turn.len) > 0;
}

bool sandbox_wait(struct pollfd *descriptors, size_t count, int64_t deadline)
{
    if (poll(descriptors, count, 0) > 0)
        return true;
    if (count && descriptors[0].events & POLLIN && let_peer_act())
        return poll(descriptors, count, PATIENCE_MS) > 0;
    if (deadline > box.now && deadline != NO_DEADLINE)
        box.now = deadline;
    return false;
}

bool sandbox_wait_through(struct pollfd *descriptors, size_t count, int64_t deadline)
{
    return sandbox_wait(descriptors, count, deadline);
}
