/* Secured packets in 5GS mobility messages: steering of roaming and routing indicator updates (TS 31.111
 * clause 7.1.1.1a, TS 24.501 clause 5.4.5.3.3). */
#include "lib/me/core/cell.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/messages/short_message.h"
#include "lib/me/features/network/registration.h"

enum {
    SERVICE_SUBSCRIPTION_PRIVACY = 124,
};

struct update {
    const char *routing_indicator;
    enum {
        STAYS_REGISTERED,
        AWAITS_REFRESH,
        AWAITS_IDLE_MODE,
        AWAITS_DEREGISTRATION,
    } progress;
};

extern const struct feature nas_download_feature;

static struct update *update_of(struct me *me)
{
    return me_state(me, &nas_download_feature);
}

/* Whether the card took every TPDU of the container. */
static bool pass_to_card(struct me *me, const struct value *container)
{
    const struct value *service_centre =
        me_has_fault(me, FAULT_NAS_DOWNLOAD_ADDRESSED) ? MAP_OF(&me->scratch, TEXT("number", "0")) : NULL;
    struct envelope_reply reply = {0};
    VALUE_EACH (tpdu, value_get(container, "secured_packet")) {
        if (!short_message_download(me, service_centre, tpdu, &reply) || reply.status != SW_OK)
            return false;
        if (me_has_fault(me, FAULT_NAS_DOWNLOAD_CUT_SHORT))
            break;
    }
    return reply.status == SW_OK;
}

static bool take_container(struct me *me, const struct value *message, const char *name)
{
    const struct value *container = value_get(message, name);
    if (!pass_to_card(me, container))
        return false;
    if (value_get_true(container, "acknowledge") != me_has_fault(me, FAULT_NAS_ACKNOWLEDGEMENT_INVERTED))
        me_send(me, "UL NAS TRANSPORT", MAP_OF(&me->arena, TEXT("acknowledges", name)));
    return true;
}

static void take_transport(struct me *me, const struct value *message)
{
    take_container(me, message, "steering");
    if (take_container(me, message, "parameters_update") &&
        value_true(value_path(message, "parameters_update.reregister")) !=
            me_has_fault(me, FAULT_REREGISTRATION_INVERTED))
        update_of(me)->progress = AWAITS_REFRESH;
}

static void take_accept(struct me *me, const struct value *message)
{
    pass_to_card(me, value_get(message, "steering"));
}

static bool add_routing_indicator(struct me *me, struct value *request)
{
    if (cell_access(me) == ACCESS_NG_RAN)
        value_set(&me->arena, request, TEXT("routing_indicator", update_of(me)->routing_indicator));
    return true;
}

static void read_routing_indicator(struct me *me)
{
    struct update *update = update_of(me);
    update->routing_indicator =
        uicc_has_service(me, SERVICE_SUBSCRIPTION_PRIVACY)
            ? value_get_text(uicc_read(me, "EF.Routing_Indicator", 0), "routing_indicator")
            : NULL;
    registration_add_contributor(me, add_routing_indicator);
    if (update->progress == AWAITS_REFRESH)
        update->progress = AWAITS_IDLE_MODE;
}

static void identify(struct me *me, const struct value *message)
{
    (void)message;
    me_send(me, "IDENTITY RESPONSE",
            MAP_OF(&me->arena, TEXT("routing_indicator", update_of(me)->routing_indicator)));
}

static void deregister(struct me *me, const struct value *message)
{
    (void)message;
    if (update_of(me)->progress != AWAITS_IDLE_MODE)
        return;
    update_of(me)->progress = AWAITS_DEREGISTRATION;
    registration_detach(me);
}

static void register_again(struct me *me, const struct value *message)
{
    (void)message;
    if (update_of(me)->progress != AWAITS_DEREGISTRATION)
        return;
    update_of(me)->progress = STAYS_REGISTERED;
    registration_attach(me);
}

const struct feature nas_download_feature = {
    .state_size = sizeof(struct update),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "DL NAS TRANSPORT", take_transport},
                     {EVENT_FROM_NETWORK, "REGISTRATION ACCEPT", take_accept},
                     {EVENT_FROM_NETWORK, "IDENTITY REQUEST", identify},
                     {EVENT_FROM_NETWORK, "RRC RELEASE", deregister},
                     {EVENT_FROM_NETWORK, "DEREGISTRATION ACCEPT", register_again}),
    .initialise = read_routing_indicator,
};
