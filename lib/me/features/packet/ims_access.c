/* UICC access to IMS: the registration of the card's IARIs, and its two events (TS 31.102 clause 5.3.42,
 * TS 31.111 clauses 7.5.20 and 7.5.21). */
#include "lib/me/core/cell.h"
#include "lib/me/core/events.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/network/registration.h"
#include "lib/me/features/packet/channel_ims.h"

enum {
    SERVICE_UICC_IMS_ACCESS = 95,
    SIP_OK = 200,
    SIP_FIRST_FAILURE = 300,
};

struct ims {
    const struct value *iaris; /* Those of the last REGISTER; NULL before it. */
    bool awaiting, registered;
};

extern const struct feature ims_access_feature;

static void add_iaris(struct me *me, struct value *iaris, const char *file)
{
    VALUE_EACH (record, uicc_read_records(me, file))
        if (value_get_text(record, "iari"))
            value_add_text(&me->arena, iaris, NULL, value_get_text(record, "iari"));
}

/* The USIM's list counts only on a card without an ISIM. */
static const struct value *read_iaris(struct me *me)
{
    struct value *iaris = value_add_list(&me->arena, NULL, NULL);
    if (!me_has_fault(me, FAULT_ISIM_IARIS_UNREAD) && uicc_enter_isim(me)) {
        if (value_lists(value_get(uicc_read(me, "MF/ADF.ISIM/EF.IST", 0), "services"), "uicc_ims_access"))
            add_iaris(me, iaris, "MF/ADF.ISIM/EF.UICCIARI");
        uicc_leave_isim(me);
    } else if (uicc_has_service(me, SERVICE_UICC_IMS_ACCESS) && !me_has_fault(me, FAULT_USIM_IARIS_UNREAD)) {
        add_iaris(me, iaris, "MF/ADF.USIM/EF.UICCIARI");
    }
    return iaris;
}

/* Registers, unless it has already done so with the same IARIs. */
static void register_iaris(struct me *me)
{
    struct ims *ims = me_state(me, &ims_access_feature);
    if (!me->on || !value_get_true(cell_current(me), "ims_registration") ||
        registration_service(me) != SERVICE_NORMAL)
        return;
    const struct value *iaris = read_iaris(me);
    if (ims->iaris && value_equal(iaris, ims->iaris))
        return;
    *ims = (struct ims){iaris, .awaiting = true};
    me_send(me, "SIP REGISTER", MAP_OF(&me->arena, VALUE("iaris", iaris)));
}

static void register_again(struct me *me)
{
    const struct ims *ims = me_state(me, &ims_access_feature);
    if (ims->iaris)
        register_iaris(me);
}

static void service_changed(struct me *me, const struct value *message)
{
    (void)message;
    register_iaris(me);
}

static void answered(struct me *me, const struct value *response)
{
    struct ims *ims = me_state(me, &ims_access_feature);
    const int64_t status = value_get_int(response, "status", SIP_OK);
    if (!ims->awaiting || status < SIP_OK)
        return;
    ims->awaiting = false;
    ims->registered = status < SIP_FIRST_FAILURE;
    channel_set_registered_iaris(me, ims->registered ? ims->iaris : NULL);
    if (ims->registered)
        me_send(me, "SIP SUBSCRIBE", NULL);
    else if (value_count(ims->iaris))
        event_download(
            me, "ims_registration",
            MAP_OF(&me->scratch, TEXT("ims_status_code", arena_printf(&me->scratch, "%d", (int)status))));
}

static void notified(struct me *me, const struct value *notification)
{
    const struct ims *ims = me_state(me, &ims_access_feature);
    const struct value *impus = value_get(notification, "impus");
    if (ims->registered && value_count(ims->iaris))
        event_download(me, "ims_registration",
                       MAP_OF(&me->scratch, impus ? VALUE("impu_list", impus) : NIL("impu_list")));
}

static void invited(struct me *me, const struct value *invitation)
{
    const struct ims *ims = me_state(me, &ims_access_feature);
    const char *iari = value_get_text(invitation, "iari");
    struct bytes data = {0};
    struct error ignored;
    if (value_get(invitation, "data") &&
        !value_bytes(&me->arena, value_get(invitation, "data"), &data, &ignored))
        return;
    if (ims->registered && value_lists(ims->iaris, iari) &&
        (!channel_receive_from_ims(me, iari, data) || me_has_fault(me, FAULT_IMS_DATA_ALWAYS_ANNOUNCED)))
        event_download(me, "incoming_ims_data", MAP_OF(&me->scratch, TEXT("iari", iari)));
}

const struct feature ims_access_feature = {
    .state_size = sizeof(struct ims),
    .inputs = INPUTS(
        {EVENT_FROM_NETWORK, "CELL", service_changed}, {EVENT_FROM_NETWORK, "ATTACH ACCEPT", service_changed},
        {EVENT_FROM_NETWORK, "REGISTRATION ACCEPT", service_changed},
        {EVENT_FROM_NETWORK, "SIP RESPONSE", answered}, {EVENT_FROM_NETWORK, "SIP NOTIFY", notified},
        {EVENT_FROM_NETWORK, "SIP INVITE", invited}),
    .initialise = register_again,
    .start = register_iaris,
};
