/* OPEN CHANNEL for packet data, the default bearer, IMS and UICC server mode (TS 102 223 clause 6.4.27,
 * TS 31.111 clause 6.4.27). */
#include "lib/cat/message.h"
#include "lib/me/core/cell.h"
#include "lib/me/core/screen.h"
#include "lib/me/features/packet/channel_ims.h"

enum {
    /* Up to this size the card gets what it asks for; beyond it, the size that the terminal prefers. */
    USUAL_BUFFER_SIZE = 1500,
};

struct opening {
    struct channel *channel;
};

extern const struct feature open_channel_feature;

static struct opening *opening_of(struct me *me)
{
    return me_state(me, &open_channel_feature);
}

static int64_t asked_size(const struct me *me)
{
    return value_get_int(me_object(me, "buffer_size"), "size", 0);
}

static int64_t granted_size(const struct me *me)
{
    const int64_t asked = asked_size(me), preferred = value_int(me_declared(me, A_2_29), USUAL_BUFFER_SIZE);
    return asked <= USUAL_BUFFER_SIZE || asked <= preferred || me_has_fault(me, FAULT_BUFFER_SIZE_ECHOED)
               ? asked
               : preferred;
}

/* The card's bearer description, with what the network granted instead. */
static const struct value *bearer_in_use(struct me *me, const struct value *command,
                                         const struct packet_connection *connection)
{
    const struct value *asked = cat_object(command, "bearer_description");
    if (!asked)
        return NULL;
    struct value *bearer = MAP_OF(&me->arena, ALL_OF(asked));
    value_remove(bearer, "name");
    const struct value *answer = connection ? connection->answer : NULL;
    const struct value *type = value_get(answer, "pdu_session_type");
    if (type && value_get(bearer, "pdu_session_type"))
        value_set(&me->arena, bearer, VALUE("pdu_session_type", type));
    VALUE_EACH (granted, value_get(answer, "qos"))
        if (value_get(bearer, granted->key))
            value_set(&me->arena, bearer, VALUE(granted->key, granted));
    return bearer;
}

static const struct value *local_address(const struct channel *channel)
{
    const struct value *asked = cat_object(channel->opening, "local_address");
    return asked && !value_get_text(asked, "address") && channel->connection
               ? value_get(channel->connection->answer, "address")
               : NULL;
}

static void refuse(struct me *me, const char *result, const char *additional)
{
    struct channel *channel = opening_of(me)->channel;
    me_respond_because(me, result, additional,
                       MAP_OF(&me->scratch,
                              VALUE("bearer_description", bearer_in_use(me, me->command.message, NULL)),
                              INT("buffer_size", granted_size(me))));
    if (channel)
        channel_close(me, channel);
}

static void succeed(struct me *me, struct channel *channel)
{
    me_respond(me, granted_size(me) == asked_size(me) ? "ok" : "with_modification",
               MAP_OF(&me->scratch, VALUE("channel_status", channel_status(me, channel)),
                      VALUE("bearer_description", bearer_in_use(me, channel->opening, channel->connection)),
                      INT("buffer_size", channel->buffer_size),
                      VALUE("local_address", local_address(channel))));
}

static void connected(struct me *me, struct channel *channel)
{
    const enum packet_state state = channel->connection->state;
    if (state == PACKET_ACTIVE)
        succeed(me, channel);
    else if (state == PACKET_BARRED)
        refuse(me, "call_control_permanent", "action_not_allowed");
    else if (state == PACKET_CARD_BUSY)
        refuse(me, "call_control_temporary", NULL);
    else
        refuse(me, "network_busy", "no_specific_cause");
}

/* TS 102 223 7.5.11. */
static void connected_in_background(struct me *me, struct channel *channel)
{
    channel_download_status(
        me, channel,
        MAP_OF(&me->scratch,
               VALUE("bearer_description", bearer_in_use(me, channel->opening, channel->connection)),
               VALUE("local_address", local_address(channel))));
}

static void proceed(struct me *me, const char *refusal)
{
    struct channel *channel = opening_of(me)->channel;
    if (refusal) {
        refuse(me, refusal, NULL);
    } else if (channel->link != CHANNEL_DOWN) {
        succeed(me, channel);
    } else if (value_true(me_qualifier(me, "background"))) {
        succeed(me, channel);
        channel_connect(me, channel, connected_in_background);
    } else if (value_true(me_qualifier(me, "immediate"))) {
        channel_connect(me, channel, connected);
    } else {
        succeed(me, channel);
    }
}

static void confirm(struct me *me, struct channel *channel)
{
    const char *alpha = value_get_text(me_object(me, "alpha_identifier"), "text");
    if (channel->connection && channel->link == CHANNEL_DOWN)
        connected(me, channel);
    else if (alpha && *alpha)
        screen_confirm(me, screen_compose_command(me, "confirm", "alpha_identifier"), proceed);
    else
        proceed(me, NULL);
}

static bool connects_before_asking(struct me *me)
{
    return !me_option(me, O_User_Confirm_Before_PDP_Context_Request) && cell_access(me) < ACCESS_E_UTRAN &&
           value_true(me_qualifier(me, "immediate")) && !value_true(me_qualifier(me, "background"));
}

static const char *transport(const struct me *me)
{
    return value_get_text(me_object(me, "transport_level"), "protocol");
}

static bool bearer_is_supported(const struct me *me)
{
    static const char *const bearers[] = {"gprs", "default", "utran", "e_utran", "ng_ran"};
    for (size_t i = 0; i < COUNT_OF(bearers); i++)
        if (text_is(bearers[i], value_get_text(me_object(me, "bearer_description"), "type")))
            return true;
    return false;
}

static void open_for_packet_data(struct me *me, struct channel *channel)
{
    if (!bearer_is_supported(me) ||
        (!me_object(me, "network_access_name") && me_has_fault(me, FAULT_ACCESS_NAME_REQUIRED)))
        refuse(me, "beyond_capabilities", NULL);
    else if (transport(me) && !text_is(transport(me), "udp_client_remote") &&
             !text_is(transport(me), "tcp_client_remote"))
        refuse(me, "bip_error", "transport_not_available");
    else if (value_get_true(cell_current(me), "satellite") &&
             me_has_fault(me, FAULT_NO_CHANNELS_BY_SATELLITE))
        refuse(me, "network_busy", "no_specific_cause");
    else if (packet_data_is_off(me))
        refuse(me, "terminal_busy", "no_specific_cause");
    else if (connects_before_asking(me))
        channel_connect(me, channel, confirm);
    else
        confirm(me, channel);
}

static void open_for_ims(struct me *me, struct channel *channel, const char *iari)
{
    if (!channel_iari_is_registered(me, iari)) {
        refuse(me, "network_busy", "no_specific_cause");
        return;
    }
    channel->link = CHANNEL_ESTABLISHED;
    succeed(me, channel);
    channel_take_ims_backlog(me, channel);
}

static void open_channel(struct me *me)
{
    struct channel *channel = opening_of(me)->channel = channel_vacant(me);
    if (!channel) {
        refuse(me, "bip_error", "no_channel_available");
        return;
    }
    const char *iari = value_get_text(me_object(me, "iari"), "iari"), *protocol = transport(me);
    const bool is_server = text_is(protocol, "tcp_server");
    *channel = (struct channel){
        .identifier = channel->identifier,
        .link = is_server ? CHANNEL_LISTENING : CHANNEL_DOWN,
        .opening = me->command.message,
        .peer = MAP_OF(&me->arena, TEXT("iari", iari),
                       ONLY_IF(protocol, TEXT("protocol", text_starts(protocol, "tcp") ? "tcp" : "udp")),
                       VALUE("address", value_get(me_object(me, "destination_address"), "address")),
                       VALUE("port", value_get(me_object(me, "transport_level"), "port"))),
        .is_server = is_server,
        .buffer_size = (size_t)granted_size(me),
        .transmit.arena = &me->arena,
    };
    if (iari && !me_has_fault(me, FAULT_IARI_OVERLOOKED))
        open_for_ims(me, channel, iari);
    else if (is_server)
        confirm(me, channel);
    else
        open_for_packet_data(me, channel);
}

const struct feature open_channel_feature = {
    .state_size = sizeof(struct opening),
    .commands = COMMANDS({"OPEN CHANNEL", open_channel}),
};
