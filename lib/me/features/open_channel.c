/* OPEN CHANNEL for a packet data service (TS 102 223 clause 6.4.27.2, TS 31.111 clause 6.4.27). */
#include "lib/me/cell.h"
#include "lib/me/screen.h"

enum {
    DEFAULT_BUFFER_SIZE = 1500,
};

struct packet_settings {
    const char *default_apn;
};

extern const struct feature open_channel_feature;

static int64_t granted_buffer_size(const struct me *me)
{
    const int64_t asked = value_get_int(me_object(me, "buffer_size"), "size", 0),
                  largest = value_int(me_declared(me, "A.2/29"), DEFAULT_BUFFER_SIZE);
    return asked < largest ? asked : largest;
}

static void answer(struct me *me, const char *result, const struct value *bearer, bool established)
{
    struct value *description =
        MAP_OF(&me->arena, ALL_OF(me_object(me, "bearer_description")), ALL_OF(bearer));
    value_remove(description, "name");
    const struct value *status = MAP_OF(&me->arena, INT("channel", value_int(me_declared(me, "A.2/27"), 1)),
                                        BOOL("established", true));
    me_respond(me, result,
               MAP_OF(&me->arena, ONLY_IF(established, VALUE("channel_status", status)),
                      VALUE("bearer_description", description), INT("buffer_size", granted_buffer_size(me))));
}

static void activated(struct me *me, const struct value *message)
{
    if (!me_object(me, "bearer_description"))
        return;
    if (cell_access(me) == ACCESS_E_UTRAN)
        me_send(me, "ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT", NULL);
    const bool modified = granted_buffer_size(me) != value_get_int(me_object(me, "buffer_size"), "size", 0);
    answer(me, modified ? "with_modification" : "ok", value_get(message, "qos"), true);
}

static void activate(struct me *me, const char *refusal)
{
    const struct packet_settings *settings = me_state(me, &open_channel_feature);
    const char *apn = value_get_text(me_object(me, "network_access_name"), "apn");
    if (refusal)
        answer(me, refusal, NULL, false);
    else
        me_send(me,
                cell_access(me) == ACCESS_E_UTRAN ? "PDN CONNECTIVITY REQUEST"
                                                  : "ACTIVATE PDP CONTEXT REQUEST",
                MAP_OF(&me->arena, TEXT("apn", apn ? apn : settings->default_apn)));
}

static void open_channel(struct me *me)
{
    const char *alpha = value_get_text(me_object(me, "alpha_identifier"), "text");
    if (alpha && *alpha)
        screen_confirm(me, screen_compose_command(me, "confirm", "alpha_identifier"), activate);
    else
        activate(me, NULL);
}

static void set_default_apn(struct me *me, const struct value *action)
{
    struct packet_settings *settings = me_state(me, &open_channel_feature);
    settings->default_apn = value_get_text(action, "apn");
}

const struct feature open_channel_feature = {
    .state_size = sizeof(struct packet_settings),
    .outlives_card = true,
    .commands = COMMANDS({"OPEN CHANNEL", open_channel}),
    .inputs = INPUTS({EVENT_USER, "set_default_apn", set_default_apn},
                     {EVENT_FROM_NETWORK, "ACTIVATE PDP CONTEXT ACCEPT", activated},
                     {EVENT_FROM_NETWORK, "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", activated}),
};
