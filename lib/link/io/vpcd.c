#include "lib/link/io/vpcd.h"

#include <string.h>

#include "lib/base/clock.h"

enum {
    LENGTH_SIZE = 2,
};

enum control {
    POWER_OFF = 0x00,
    POWER_ON = 0x01,
    RESET = 0x02,
    GET_ATR = 0x04,
};

void vpcd_set_atr(struct vpcd *vpcd, struct bytes atr)
{
    vpcd->atr_len = smaller(atr.len, sizeof vpcd->atr);
    if (vpcd->atr_len)
        memcpy(vpcd->atr, atr.data, vpcd->atr_len);
}

bool vpcd_insert(struct vpcd *vpcd, const struct socket_address *address, struct bytes atr,
                 struct error *error)
{
    const int fd = socket_connect(address, clock_now() + SECONDS(10), error);
    if (fd < 0)
        return FAIL_IN(error, "no virtual reader (is pcscd running, with vsmartcard-vpcd?)");
    stream_open(&vpcd->stream, "the virtual reader", fd, fd);
    vpcd_set_atr(vpcd, atr);
    return true;
}

bool vpcd_reply(struct vpcd *vpcd, struct bytes reply, struct error *error)
{
    if (reply.len > UINT16_MAX)
        return FAIL(error, "a reply of %zu bytes is too long for the virtual reader", reply.len);
    struct arena arena = {0};
    struct buf frame = {.arena = &arena};
    buf_number(&frame, reply.len, LENGTH_SIZE);
    buf_add(&frame, reply);
    const bool ok = stream_send(&vpcd->stream, buf_bytes(&frame), error);
    arena_free(&arena);
    return ok;
}

static enum link_status next_frame(struct stream *stream, int64_t deadline, struct bytes *payload,
                                   struct error *error)
{
    for (;;) {
        const size_t length = (size_t)bytes_number(bytes_slice(stream->unread, 0, LENGTH_SIZE));
        if (stream->unread.len >= LENGTH_SIZE + length) {
            bytes_take(&stream->unread, LENGTH_SIZE);
            *payload = bytes_take(&stream->unread, length);
            return LINK_ACTIVE;
        }
        const enum link_status status = stream_receive(stream, deadline, error);
        if (status != LINK_ACTIVE)
            return status;
    }
}

enum link_status vpcd_next(struct vpcd *vpcd, int64_t deadline, struct event *request, struct error *error)
{
    struct bytes payload;
    enum link_status status;
    while ((status = next_frame(&vpcd->stream, deadline, &payload, error)) == LINK_ACTIVE) {
        const int control = payload.len == 1 ? payload.data[0] : -1;
        if (control == POWER_ON || control == RESET) {
            *request = (struct event){.kind = EVENT_RESET};
            break;
        }
        if (control != GET_ATR && control != POWER_OFF) {
            /* The reader passes on whatever a client sends, however short, and waits for a reply. */
            *request = (struct event){.kind = EVENT_EXCHANGE, .apdu = payload};
            break;
        }
        if (control == GET_ATR && !vpcd_reply(vpcd, (struct bytes){vpcd->atr, vpcd->atr_len}, error))
            return LINK_LOST;
    }
    return status;
}
