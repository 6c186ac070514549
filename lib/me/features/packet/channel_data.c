/* SEND DATA, RECEIVE DATA and the data available event (TS 102 223 clauses 6.4.29, 6.4.30 and 7.5.10). */
#include "lib/me/core/events.h"
#include "lib/me/core/screen.h"
#include "lib/me/features/packet/channel_ims.h"

enum {
    MORE_THAN_255 = 0xFF,   /* TS 102 223 8.54 */
    LONGEST_RECEIVED = 237, /* What a TERMINAL RESPONSE has room for. */
};

struct packet_data {
    struct packet_data *next;
    struct bytes data;
    const char *iari;
};

struct ims_access {
    const struct value *iaris;
    struct packet_data *backlog;
};

extern const struct feature channel_data_feature;

/* ---- Sending ---- */

static void report_space(struct me *me, const struct channel *channel)
{
    const size_t used = me_has_fault(me, FAULT_TX_SPACE_MISCOUNTED) ? 0 : channel->transmit.len;
    me_respond(me, "ok",
               MAP_OF(&me->scratch,
                      INT("channel_data_length", smaller(channel->buffer_size - used, MORE_THAN_255))));
}

static void transmit(struct me *me, struct channel *channel)
{
    if (channel->link != CHANNEL_ESTABLISHED) {
        me_respond_because(me, "bip_error", "channel_closed", NULL);
        return;
    }
    const struct bytes data = bytes_copy(&me->arena, buf_bytes(&channel->transmit));
    me_send(me, "DATA", MAP_OF(&me->arena, ALL_OF(channel->peer), DATA("data", data)));
    if (!me_has_fault(me, FAULT_TX_BUFFER_NOT_EMPTIED))
        channel->transmit.len = 0;
    if (me_has_fault(me, FAULT_SENDING_EMPTIES_RX_BUFFER))
        channel->receive.len = 0;
    report_space(me, channel);
}

static void send_data(struct me *me)
{
    struct channel *channel = channel_addressed(me);
    if (!channel)
        return;
    struct bytes data = {0};
    struct error ignored;
    value_bytes(&me->scratch, value_get(me_object(me, "channel_data"), "data"), &data, &ignored);
    const bool on_demand = channel->link == CHANNEL_DOWN && !channel->connection;
    if (channel->waiting) {
        me_respond_because(me, "terminal_busy", "no_specific_cause", NULL);
    } else if (channel->link != CHANNEL_ESTABLISHED && !on_demand) {
        me_respond_because(me, "bip_error", "channel_closed", NULL);
    } else if (data.len > channel->buffer_size - channel->transmit.len) {
        me_respond_because(me, "bip_error", "buffer_size_not_available", NULL);
    } else {
        screen_inform(me);
        buf_add(&channel->transmit, data);
        if (!value_true(me_qualifier(me, "immediate")) && !me_has_fault(me, FAULT_STORE_MODE_IGNORED))
            report_space(me, channel);
        else if (on_demand)
            channel_connect(me, channel, transmit);
        else
            transmit(me, channel);
    }
}

/* ---- Receiving ---- */

static bool is_stream(struct me *me, const struct channel *channel)
{
    return text_is(value_get_text(channel->peer, "protocol"), "tcp") ||
           me_has_fault(me, FAULT_DATAGRAMS_JOINED);
}

static void enqueue(struct me *me, struct packet_data **link, struct bytes data, const char *iari)
{
    while (*link)
        link = &(*link)->next;
    *link = ARENA_NEW(&me->arena, struct packet_data);
    **link = (struct packet_data){NULL, bytes_copy(&me->arena, data), iari};
}

/* The Rx buffer takes as much of a stream as it has room for, and one datagram at a time. */
static void fill(struct me *me, struct channel *channel)
{
    const bool was_empty = !channel->receive.len;
    struct buf contents = {.arena = &me->arena};
    buf_add(&contents, channel->receive);
    while (channel->backlog && contents.len < channel->buffer_size &&
           (!contents.len || is_stream(me, channel))) {
        struct bytes *next = &channel->backlog->data;
        buf_add(&contents, bytes_take(next, channel->buffer_size - contents.len));
        if (!next->len)
            channel->backlog = channel->backlog->next;
    }
    if (me_has_fault(me, FAULT_RX_OVERFLOW_LOST) && contents.len == channel->buffer_size)
        channel->backlog = NULL;
    channel->receive = buf_bytes(&contents);
    if (was_empty && contents.len && !me_has_fault(me, FAULT_DATA_NOT_ANNOUNCED))
        event_download(me, "data_available",
                       MAP_OF(&me->scratch, VALUE("channel_status", channel_status(me, channel)),
                              INT("channel_data_length", smaller(contents.len, MORE_THAN_255))));
}

static void receive_data(struct me *me)
{
    struct channel *channel = channel_addressed(me);
    if (!channel)
        return;
    screen_inform(me);
    const size_t asked = (size_t)value_get_int(me_object(me, "channel_data_length"), "length", 0),
                 available = channel->receive.len;
    const struct bytes data = bytes_take(&channel->receive, smaller(asked, LONGEST_RECEIVED));
    const size_t left = me_has_fault(me, FAULT_RX_REMAINDER_MISCOUNTED) ? available : channel->receive.len;
    me_respond(me, asked > available ? "missing_information" : "ok",
               MAP_OF(&me->scratch, DATA("channel_data", data),
                      INT("channel_data_length", smaller(left, MORE_THAN_255))));
    if (!channel->receive.len)
        fill(me, channel);
}

static bool is_for(const struct channel *channel, const struct value *message)
{
    if (channel->link < CHANNEL_LISTENING || value_get(channel->peer, "iari"))
        return false;
    if (value_get(message, "channel"))
        return value_get_int(message, "channel", 0) == channel->identifier;
    VALUE_EACH (field, channel->peer)
        if (value_get(message, field->key) && !value_equal(field, value_get(message, field->key)))
            return false;
    return true;
}

static void data_arrived(struct me *me, const struct value *message)
{
    int identifier = 1;
    while (identifier <= CHANNEL_COUNT && !is_for(channel_at(me, identifier), message))
        identifier++;
    struct bytes data;
    struct error ignored;
    if (identifier > CHANNEL_COUNT || !value_bytes(&me->scratch, value_get(message, "data"), &data, &ignored))
        return;
    struct channel *channel = channel_at(me, identifier);
    if (channel->link == CHANNEL_LISTENING) {
        channel->link = CHANNEL_ESTABLISHED;
        channel_download_status(me, channel, NULL);
    }
    enqueue(me, &channel->backlog, data, NULL);
    fill(me, channel);
}

/* ---- IMS ---- */

static struct ims_access *ims_of(struct me *me)
{
    return me_state(me, &channel_data_feature);
}

void channel_set_registered_iaris(struct me *me, const struct value *iaris)
{
    ims_of(me)->iaris = iaris;
}

bool channel_iari_is_registered(struct me *me, const char *iari)
{
    return value_lists(ims_of(me)->iaris, iari);
}

void channel_take_ims_backlog(struct me *me, struct channel *channel)
{
    for (struct packet_data **link = &ims_of(me)->backlog; *link;) {
        if (text_is((*link)->iari, value_get_text(channel->peer, "iari"))) {
            enqueue(me, &channel->backlog, (*link)->data, NULL);
            *link = (*link)->next;
        } else {
            link = &(*link)->next;
        }
    }
    fill(me, channel);
}

bool channel_receive_from_ims(struct me *me, const char *iari, struct bytes message)
{
    enqueue(me, &ims_of(me)->backlog, message, iari);
    for (int i = 1; i <= CHANNEL_COUNT; i++) {
        if (text_is(value_get_text(channel_at(me, i)->peer, "iari"), iari)) {
            channel_take_ims_backlog(me, channel_at(me, i));
            return true;
        }
    }
    return false;
}

const struct feature channel_data_feature = {
    .state_size = sizeof(struct ims_access),
    .commands = COMMANDS({"SEND DATA", send_data}, {"RECEIVE DATA", receive_data}),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "DATA", data_arrived}),
};
