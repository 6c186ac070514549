#include "lib/trace/log/log.h"

#include "lib/cat/message.h"
#include "lib/coding/apdu.h"
#include "lib/coding/tlv.h"

/* No tag is FF, so a message that ends in a run of FF where a tag belongs has been blanked. */
static bool is_overwritten(struct bytes message)
{
    if (!message.len || message.data[message.len - 1] != OVERWRITTEN)
        return false;
    if (message.data[0] >= PROACTIVE_TAG && message.data[0] != OVERWRITTEN) {
        size_t length;
        bytes_take(&message, 1);
        tlv_take_length(&message, &length);
    }
    struct tlv object;
    while (message.len && !bytes_all(message, OVERWRITTEN))
        if (tlv_next(&message, TLV_COMPREHENSION, &object) != TLV_OK)
            return bytes_all(bytes_slice(message, 1, SIZE_MAX), OVERWRITTEN);
    return message.len > 0;
}

static bool has_been_blanked(const struct apdu *apdu, struct bytes reply)
{
    const struct bytes data = reply_data(reply);
    if ((apdu->cla == OVERWRITTEN && apdu->ins == OVERWRITTEN) || reply_status(reply) == 0xFFFF)
        return true;
    if (apdu->ins == INS_FETCH)
        return is_overwritten(data);
    const bool sends_message = apdu->ins == INS_TERMINAL_RESPONSE || apdu->ins == INS_ENVELOPE;
    if (sends_message && is_overwritten(apdu->data))
        return true;
    return (sends_message || apdu->ins == INS_GET_RESPONSE) && data.len > 1 && bytes_all(data, OVERWRITTEN);
}

static bool has_wrong_size(const struct log *log, const struct apdu *apdu, struct bytes data)
{
    if (data.len == apdu->le || !apdu->le)
        return false;
    const bool reads = apdu->ins == INS_READ_BINARY || apdu->ins == INS_READ_RECORD;
    if (apdu->ins != INS_FETCH && apdu->ins != INS_GET_RESPONSE && !reads)
        return false;
    if (apdu->ins == INS_FETCH)
        return !is_whole_object(data);
    const bool asks_for_all = apdu->le == 0x100 || apdu->le == 0x10000;
    return data.len > apdu->le || (!asks_for_all && (log->exact_le || !data.len));
}

/* A command that the card refused may well have been malformed on the wire. One that it accepted was not. */
static const char *find_damage(const struct log *log, struct bytes wire, struct bytes reply)
{
    struct apdu apdu;
    const bool parsed = apdu_parse(wire, &apdu);
    if (has_been_blanked(&apdu, reply))
        return "the logger has overwritten the exchange with FF";
    if (reply.len && !ends_in_status(reply))
        return "the reply does not end in a status word";
    const uint16_t status = reply_status(reply);
    const bool accepted = status_is_success(status) || status_has_more(status);
    /* An error comes without data, so a cut has left two bytes that only look like one. */
    if (reply.len > 2 && ((!accepted && !status_is_warning(status)) ||
                          (apdu.ins == INS_FETCH && has_wrong_size(log, &apdu, reply_data(reply)))))
        return "the reply is not as long as the command asked for";
    if (reply.len && !accepted)
        return NULL;
    if (!parsed)
        return "the command is not as long as its header says";
    if (!reply.len)
        return NULL;
    if (wire.len == T0_HEADER_SIZE && wire.data[APDU_HEADER_SIZE] && !reply_data(reply).len &&
        header_direction(wire) == DIRECTION_TO_CARD)
        return "the command's data is missing";
    if (status_is_success(status) && has_wrong_size(log, &apdu, reply_data(reply)))
        return "the reply is not as long as the command asked for";
    return NULL;
}

static void report(struct log *log, const struct trace_event *at, enum event_kind kind, struct bytes apdu,
                   struct bytes reply, const char *damage)
{
    struct finding *finding = arena_alloc(&log->scratch, sizeof *finding);
    finding->next = NULL;
    finding->damage = damage;
    finding->placed = false;
    finding->item = *at;
    finding->item.event.kind = kind;
    /* A packet stays until the next is read, but a text reader reuses its buffers within a step. */
    finding->item.event.apdu = log->in_packets ? apdu : bytes_copy(&log->scratch, apdu);
    finding->item.event.reply = log->in_packets ? reply : bytes_copy(&log->scratch, reply);
    *(log->first ? &log->last->next : &log->first) = finding;
    log->last = finding;
    log->partial |= at->synthesised;
}

void log_event(struct log *log, const struct trace_event *at, const char *damage)
{
    report(log, at, at->event.kind, at->event.apdu, at->event.reply, damage);
}

void log_reset(struct log *log, const struct trace_event *at, struct bytes atr)
{
    report(log, at, EVENT_RESET, (struct bytes){0}, atr, NULL);
}

void log_exchange(struct log *log, const struct trace_event *at, struct bytes apdu, struct bytes reply)
{
    /* A modem that accesses a file for its host returns what the file has, whatever P3 was. */
    const bool by_modem = at->modem && at->modem->path.len && ends_in_status(reply);
    report(log, at, EVENT_EXCHANGE, apdu, reply, by_modem ? NULL : find_damage(log, apdu, reply));
}

void log_loss(struct log *log, const struct trace_event *at, const char *damage)
{
    report(log, at, EVENT_EXCHANGE, (struct bytes){0}, (struct bytes){0}, damage);
}

void log_error(struct log *log, size_t position, const struct error *error)
{
    log_loss(log, &(struct trace_event){.event.untimed = true, .position = position},
             arena_strdup(&log->scratch, error->message));
    log->last->placed = true;
}

void log_free(struct log *log)
{
    arena_free(&log->scratch);
    arena_free(&log->lasting);
}

void log_tpdu(struct log *log, const struct trace_event *at, struct bytes tpdu, const char *damage)
{
    const struct bytes apdu = bytes_take(&tpdu, tpdu_command_size(tpdu));
    struct apdu parsed;
    if (!damage && !apdu_parse(apdu, &parsed))
        damage = "the command is not as long as its header says";
    report(log, at, EVENT_EXCHANGE, apdu, tpdu, damage ? damage : find_damage(log, apdu, tpdu));
}

void pending_start(struct log *log, struct pending *pending, const struct trace_event *at)
{
    pending_end(log, pending);
    pending->open = true;
    pending->at = *at;
    pending->apdu.arena = pending->reply.arena = &log->lasting;
    pending->apdu.len = pending->reply.len = 0;
    pending->damage = NULL;
}

void pending_orphan(struct log *log, struct pending *pending, const struct trace_event *at)
{
    pending_start(log, pending, at);
    pending_spoil(pending, "a reply whose command is not in the log");
}

void pending_add(struct pending *pending, struct buf *part, struct bytes bytes)
{
    if (part->len + bytes.len > LONGEST_APDU)
        pending_spoil(pending, "more bytes than an APDU can have");
    else
        buf_add(part, bytes);
}

void pending_add_status(struct pending *pending, uint16_t status)
{
    pending_add(pending, &pending->reply, BYTES((uint8_t)(status >> 8), (uint8_t)status));
}

void pending_spoil(struct pending *pending, const char *damage)
{
    if (!pending->damage)
        pending->damage = damage;
}

void pending_end(struct log *log, struct pending *pending)
{
    if (!pending->open)
        return;
    pending->open = false;
    struct bytes apdu = buf_bytes(&pending->apdu), reply = buf_bytes(&pending->reply);
    if (log->in_packets) {
        apdu = bytes_copy(&log->scratch, apdu);
        reply = bytes_copy(&log->scratch, reply);
    }
    if (pending->damage)
        report(log, &pending->at, EVENT_EXCHANGE, apdu, reply, pending->damage);
    else
        log_exchange(log, &pending->at, apdu, reply);
}
