/* The table of channels and their links, CLOSE CHANNEL and GET CHANNEL STATUS. */
#include "lib/me/features/packet/channel.h"

#include "lib/cat/message.h"
#include "lib/me/core/cell.h"
#include "lib/me/core/events.h"
#include "lib/me/core/screen.h"

enum {
    CHANNEL_DEVICES = 0x20, /* TS 102 223 8.7 */
};

struct channels {
    struct channel all[CHANNEL_COUNT];
    const struct packet_connection *closing; /* CLOSE CHANNEL waits for its release. */
    struct channel kept;                     /* Closed, but connected until the next command (class "z"). */
};

extern const struct feature channel_feature;

static struct channels *channels_of(struct me *me)
{
    return me_state(me, &channel_feature);
}

struct channel *channel_at(struct me *me, int identifier)
{
    struct channel *channel = &channels_of(me)->all[identifier - 1];
    channel->identifier = identifier;
    return channel;
}

struct channel *channel_vacant(struct me *me)
{
    const int64_t declared = value_int(me_declared(me, A_2_27), 1);
    const int first = declared >= 1 && declared <= CHANNEL_COUNT ? (int)declared : 1;
    for (int i = 0; i < CHANNEL_COUNT - me_has_fault(me, FAULT_CHANNEL_COUNT_OVERSTATED); i++) {
        struct channel *channel = channel_at(me, (first - 1 + i) % CHANNEL_COUNT + 1);
        if (channel->link < CHANNEL_DOWN)
            return channel;
    }
    return me_has_fault(me, FAULT_CHANNEL_LIMIT_IGNORED) ? channel_at(me, first) : NULL;
}

bool channel_any_open(struct me *me)
{
    bool open = false;
    for (int i = 1; i <= CHANNEL_COUNT; i++)
        open |= channel_at(me, i)->link >= CHANNEL_DOWN;
    return open;
}

struct channel *channel_addressed(struct me *me)
{
    int64_t identifier =
        value_get_int(me_object(me, "device_identities"), "destination", 0) - CHANNEL_DEVICES;
    if (me_has_fault(me, FAULT_CHANNEL_IDENTIFIER_IGNORED))
        identifier = value_int(me_declared(me, A_2_27), 1);
    struct channel *channel =
        identifier >= 1 && identifier <= CHANNEL_COUNT ? channel_at(me, (int)identifier) : NULL;
    if (channel && channel->link >= CHANNEL_DOWN)
        return channel;
    const bool closed_again = channel && channel->link == CHANNEL_CLOSED &&
                              text_is(value_get_text(me->command.message, "type"), "CLOSE CHANNEL");
    me_respond_because(me, "bip_error", closed_again ? "channel_closed" : "channel_not_valid", NULL);
    return NULL;
}

const struct value *channel_status(struct me *me, const struct channel *channel)
{
    return MAP_OF(&me->arena, INT("channel", channel->identifier),
                  BOOL("established", channel->link == CHANNEL_ESTABLISHED),
                  ONLY_IF(channel->link == CHANNEL_LISTENING, BOOL("listening", true)),
                  ONLY_IF(channel->link == CHANNEL_DROPPED, TEXT("further_information", "link_dropped")));
}

void channel_download_status(struct me *me, const struct channel *channel, const struct value *objects)
{
    event_download(
        me, "channel_status",
        MAP_OF(&me->scratch, VALUE("channel_status", channel_status(me, channel)), ALL_OF(objects)));
}

/* ---- Links ---- */

static void let_go(struct me *me, struct channel *channel)
{
    struct packet_connection *connection = channel->connection;
    channel->connection = NULL;
    if (connection)
        packet_release(me, connection);
}

static void follow_connection(struct me *me, struct channel *channel)
{
    const enum packet_state state = channel->connection->state;
    channel_continuation *then = channel->waiting;
    if (state == PACKET_REQUESTED)
        return;
    channel->waiting = NULL;
    if (then) {
        channel->link = state == PACKET_ACTIVE ? CHANNEL_ESTABLISHED : CHANNEL_DOWN;
        then(me, channel);
    } else if (state != PACKET_ACTIVE && !me_has_fault(me, FAULT_LINK_DROP_UNNOTICED)) {
        channel->link = CHANNEL_DROPPED;
        if (me_has_fault(me, FAULT_LINK_DROP_EMPTIES_BUFFER))
            channel->receive.len = 0;
        channel_download_status(me, channel, NULL);
    }
}

static void connection_changed(struct me *me, const struct packet_connection *connection)
{
    for (int i = 1; i <= CHANNEL_COUNT; i++)
        if (channel_at(me, i)->connection == connection)
            follow_connection(me, channel_at(me, i));
    if (channels_of(me)->closing == connection) {
        channels_of(me)->closing = NULL;
        me_respond(me, "ok", NULL);
    }
}

void channel_connect(struct me *me, struct channel *channel, channel_continuation *then)
{
    const struct value *bearer = cat_object(channel->opening, "bearer_description");
    const char *type = value_get_text(bearer, "type"),
               *apn = value_get_text(cat_object(channel->opening, "network_access_name"), "apn");
    if (me_has_fault(me, FAULT_ACCESS_NAME_IGNORED))
        apn = NULL;
    /* TS 31.111 6.4.27.2: on NG-RAN, a quality of service is no reason for another session. */
    const bool by_default =
        !apn && (text_is(type, "default") || (cell_access(me) == ACCESS_NG_RAN && !text_is(type, "ng_ran")));
    channel->waiting = then;
    channel->connection = by_default ? packet_request_default(me) : packet_request(me, apn, bearer);
    let_go(me, &channels_of(me)->kept);
    follow_connection(me, channel);
}

void channel_close(struct me *me, struct channel *channel)
{
    let_go(me, channel);
    *channel = (struct channel){channel->identifier, CHANNEL_CLOSED};
}

/* ---- Commands ---- */

static void close_channel(struct me *me)
{
    struct channel *channel = channel_addressed(me);
    if (!channel)
        return;
    screen_inform(me);
    const bool reuse = value_true(me_qualifier(me, "reuse"));
    if (reuse && !channel->is_server) {
        channels_of(me)->kept = *channel;
        channel->connection = NULL;
    }
    const struct channel before = *channel;
    channel_close(me, channel);
    if (reuse && before.is_server)
        *channel = (struct channel){before.identifier,
                                    CHANNEL_LISTENING,
                                    before.opening,
                                    before.peer,
                                    true,
                                    .buffer_size = before.buffer_size,
                                    .transmit.arena = &me->arena};
    if (before.connection && before.connection->state == PACKET_RELEASING)
        channels_of(me)->closing = before.connection;
    else
        me_respond(me, "ok", NULL);
}

static bool same_object(const struct me *me, const struct value *command, const char *name)
{
    const struct value *now = me_object(me, name), *before = cat_object(command, name);
    return now && before ? value_equal(now, before) : now == before;
}

/* TS 102 223 6.4.28: a connection that was kept is for the very next command, or for none. */
static void review_kept_connection(struct me *me)
{
    struct channel *kept = &channels_of(me)->kept;
    if (kept->connection && !me_has_fault(me, FAULT_KEPT_CONNECTION_FORGOTTEN) &&
        !(same_object(me, kept->opening, "bearer_description") &&
          same_object(me, kept->opening, "network_access_name")))
        let_go(me, kept);
}

static void get_channel_status(struct me *me)
{
    struct value *statuses = value_add_list(&me->scratch, NULL, NULL);
    for (int i = 1; i <= CHANNEL_COUNT - me_has_fault(me, FAULT_LAST_CHANNEL_UNLISTED); i++) {
        struct channel shown = *channel_at(me, i);
        if (me_has_fault(me, FAULT_CHANNEL_STATUS_INVERTED))
            shown.link = shown.link == CHANNEL_ESTABLISHED ? CHANNEL_DOWN : CHANNEL_ESTABLISHED;
        value_add_shared(&me->scratch, statuses, NULL, channel_status(me, &shown));
    }
    me_respond(me, "ok", MAP_OF(&me->scratch, VALUE("channel_status", statuses)));
}

static void watch_connections(struct me *me)
{
    packet_observe(me, connection_changed);
}

static void close_all(struct me *me)
{
    for (int i = 1; i <= CHANNEL_COUNT; i++)
        channel_close(me, channel_at(me, i));
    let_go(me, &channels_of(me)->kept);
}

const struct feature channel_feature = {
    .state_size = sizeof(struct channels),
    .commands = COMMANDS({"CLOSE CHANNEL", close_channel}, {"GET CHANNEL STATUS", get_channel_status}),
    .initialise = watch_connections,
    .fetched = review_kept_connection,
    .forget = close_all,
};
