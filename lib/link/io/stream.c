#include "lib/link/io/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/base/clock.h"

enum {
    CHUNK = 4096,
};

static bool set_tcp_option(int fd, int option)
{
    const int on = 1;
    return setsockopt(fd, IPPROTO_TCP, option, &on, sizeof on) == 0;
}

void stream_open(struct stream *stream, const char *peer, int input, int output)
{
    *stream = (struct stream){.open = true, .peer = peer, .input = input, .output = output};
    stream->received.arena = stream->unsent.arena = &stream->arena;
    stream->socket = set_tcp_option(output, TCP_NODELAY);
    fcntl(input, F_SETFL, fcntl(input, F_GETFL) | O_NONBLOCK);
    fcntl(output, F_SETFL, fcntl(output, F_GETFL) | O_NONBLOCK);
}

void stream_close(struct stream *stream)
{
    if (!stream->open)
        return;
    close(stream->input);
    if (stream->output != stream->input)
        close(stream->output);
    arena_free(&stream->arena);
    *stream = (struct stream){0};
}

static void keep_last(struct buf *buf, size_t count)
{
    if (count && count < buf->len)
        memmove(buf->data, buf->data + buf->len - count, count);
    buf->len = count;
}

static void send_some(struct stream *stream)
{
    struct buf *unsent = &stream->unsent;
    if (!unsent->len)
        return;
    const ssize_t sent = stream->socket ? send(stream->output, unsent->data, unsent->len, MSG_NOSIGNAL)
                                        : write(stream->output, unsent->data, unsent->len);
    if (sent >= 0)
        keep_last(unsent, unsent->len - (size_t)sent);
    else if (errno != EAGAIN && errno != EINTR)
        unsent->len = 0;
}

bool stream_send(struct stream *stream, struct bytes bytes, struct error *error)
{
    if (stream->unsent.len + bytes.len > STREAM_LIMIT)
        return FAIL(error, "%s does not read what it is sent", stream->peer);
    buf_add(&stream->unsent, bytes);
    send_some(stream);
    return true;
}

static enum link_status read_some(struct stream *stream, struct error *error)
{
    struct buf *received = &stream->received;
    keep_last(received, stream->unread.len);
    const ssize_t got = read(stream->input, buf_extend(received, CHUNK), CHUNK);
    const int cause = errno;
    received->len -= CHUNK - (got > 0 ? (size_t)got : 0);
    stream->unread = buf_bytes(received);
    if (got > 0)
        return LINK_ACTIVE;
    if (got < 0 && (cause == EAGAIN || cause == EINTR))
        return LINK_IDLE;
    stream->ended = true;
    if (got == 0 || cause == ECONNRESET || cause == EIO)
        error_set(error, "%s closed the connection", stream->peer);
    else
        error_set(error, "cannot read from %s: %s", stream->peer, strerror(cause));
    return LINK_LOST;
}

enum link_status stream_receive(struct stream *stream, int64_t deadline, struct error *error)
{
    if (stream->unread.len > STREAM_LIMIT) {
        error_set(error, "%s sent a message of over %d KiB", stream->peer, STREAM_LIMIT >> 10);
        return LINK_LOST;
    }
    while (clock_now() < deadline) {
        /* vpcd writes length and payload apart, and each would wait 40 ms for a delayed ACK. */
        if (stream->socket)
            set_tcp_option(stream->input, TCP_QUICKACK);
        struct pollfd ready[] = {{.fd = stream->input, .events = POLLIN},
                                 {.fd = stream->unsent.len ? stream->output : -1, .events = POLLOUT}};
        if (!(stream->outlasts_interrupt ? clock_wait_through : clock_wait)(ready, COUNT_OF(ready), deadline))
            break;
        if (ready[1].revents)
            send_some(stream);
        const enum link_status status = ready[0].revents ? read_some(stream, error) : LINK_IDLE;
        if (status != LINK_IDLE)
            return status;
    }
    return LINK_IDLE;
}

enum link_status stream_line(struct stream *stream, const char *endings, int64_t deadline, struct bytes *line,
                             struct error *error)
{
    for (size_t length = 0;;) {
        if (length == stream->unread.len) {
            const enum link_status status = stream_receive(stream, deadline, error);
            if (status != LINK_ACTIVE)
                return status;
        } else if (!stream->unread.data[length] || !strchr(endings, stream->unread.data[length])) {
            length++;
        } else {
            *line = bytes_take(&stream->unread, length);
            bytes_take(&stream->unread, 1);
            if (length)
                return LINK_ACTIVE;
        }
    }
}
