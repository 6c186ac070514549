/* Bytes to and from a peer that cannot be trusted: no call waits past its deadline, and memory is
 * bounded in both directions. Deadlines are those of clock.h. */
#ifndef STK_LINK_IO_STREAM_H
#define STK_LINK_IO_STREAM_H

#include "lib/base/bytes.h"
#include "lib/link/io/link.h"

enum {
    STREAM_LIMIT = 256 * 1024,
};

/* A zeroed struct is a closed stream. It must not be moved while it is open. */
struct stream {
    bool open;
    bool ended;       /* The peer has closed its end. */
    const char *peer; /* For messages: "the modem". */
    int input, output;
    bool socket;
    bool outlasts_interrupt; /* Its waits go on after Ctrl-C, so that an exchange with a card is finished. */
    struct arena arena;
    struct buf received, unsent;
    struct bytes unread; /* Part of `received`; take from it with bytes_take(). */
};

/* Takes over the descriptors, which may be the same one. */
void stream_open(struct stream *stream, const char *peer, int input, int output);
void stream_close(struct stream *stream);

/* Waits until `unread` has grown. It moves, so bytes taken earlier are gone. */
enum link_status stream_receive(struct stream *stream, int64_t deadline, struct error *error);
/* Takes the next line that is not empty, without its ending, which is any of `endings`. */
enum link_status stream_line(struct stream *stream, const char *endings, int64_t deadline, struct bytes *line,
                             struct error *error);
/* What the peer does not take at once is sent while we wait to receive. A peer that has gone is noticed
 * there too, once all that it sent has been read. */
bool stream_send(struct stream *stream, struct bytes bytes, struct error *error);

#endif
