#include "lib/link/reader/reader.h"

enum {
    MOST_RESPONSES = 64,
    CHANNEL_BITS_FIRST = 0x03,
    CHANNEL_BITS_FURTHER = 0x4F,
};

static bool transmit(struct reader *reader, struct arena *arena, const struct apdu *command,
                     struct bytes *reply, struct error *error)
{
    struct buf wire = {.arena = arena};
    buf_add(&wire, apdu_build(arena, command));
    if (reader->t1 && command->data.len && command->le)
        buf_byte(&wire, (uint8_t)command->le);
    if (reader->t1 && !command->data.len && !command->le)
        wire.len = APDU_HEADER_SIZE;
    return reader->ops->transmit(reader, arena, buf_bytes(&wire), reply, error) &&
           (reply->len >= 2 || FAIL(error, "the card's reply has no status word"));
}

/* Only a command without data is repeated, so that a PIN is never presented twice. */
static bool transmit_with_right_le(struct reader *reader, struct arena *arena, struct apdu command,
                                   struct bytes *reply, struct error *error)
{
    if (!transmit(reader, arena, &command, reply, error))
        return false;
    if (reply_status(*reply) >> 8 != SW1_WRONG_LE || command.data.len)
        return true;
    command.le = status_length(reply_status(*reply));
    return transmit(reader, arena, &command, reply, error);
}

static uint8_t get_response_class(uint8_t cla)
{
    return cla == CLASS_2G ? cla : cla & (cla & 0x40 ? CHANNEL_BITS_FURTHER : CHANNEL_BITS_FIRST);
}

/* TS 102 221 clause 7.3.1.1.4: over T=0, data that comes with a warning has to be asked for. */
static bool warning_holds_data(const struct apdu *command, struct bytes reply)
{
    return command->data.len && command->le && reply.len == 2 && status_is_warning(reply_status(reply));
}

bool reader_command(struct reader *reader, struct arena *arena, const struct apdu *command,
                    struct bytes *reply, struct error *error)
{
    if (!transmit_with_right_le(reader, arena, *command, reply, error))
        return false;
    const uint16_t warning = !reader->t1 && warning_holds_data(command, *reply) ? reply_status(*reply) : 0;
    struct apdu get = {.cla = get_response_class(command->cla), .ins = INS_GET_RESPONSE, .le = LONGEST_LE};
    if (warning && !transmit_with_right_le(reader, arena, get, reply, error))
        return false;
    struct buf whole = {.arena = arena};
    for (int count = 0; status_has_more(reply_status(*reply)); count++) {
        if (count == MOST_RESPONSES)
            return FAIL(error, "the card's response does not end");
        buf_add(&whole, reply_data(*reply));
        get.le = status_length(reply_status(*reply));
        if (!transmit_with_right_le(reader, arena, get, reply, error))
            return false;
    }
    buf_add(&whole, reply_data(*reply));
    buf_number(&whole, warning ? warning : reply_status(*reply), 2);
    *reply = buf_bytes(&whole);
    return true;
}

bool reader_port_command(void *reader, struct arena *arena, const struct apdu *command, struct bytes *reply,
                         struct error *error)
{
    return reader_command(reader, arena, command, reply, error);
}
