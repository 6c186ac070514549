/* Incoming short messages: for the card (TS 31.111 clause 7.1.1), or for the user. */
#include "lib/me/features/messages/short_message.h"

#include "lib/coding/sms.h"
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"

enum {
    SERVICE_SMS_PP_DOWNLOAD = 28,
    DCS_GROUP = 0xF0,
    DCS_GROUP_WITH_CLASS = 0xF0,
    DCS_NOT_GENERAL = 0x80,
    DCS_HAS_CLASS = 0x10,
    DCS_CLASS = 0x03,
    CLASS_FOR_CARD = 2,
    /* TS 24.011 table 8.4, and TS 23.040 9.2.3.22 */
    RP_CAUSE_PROTOCOL_ERROR = 111,
    FAILURE_CARD_FULL = 0xD0,
    FAILURE_TOOLKIT_BUSY = 0xD4,
    FAILURE_DOWNLOAD_ERROR = 0xD5,
};

#define EF_SMS "MF/ADF.USIM/EF.SMS"

struct inbox {
    const struct value *latest;
};

extern const struct feature short_message_feature;

static struct inbox *inbox_of(struct me *me)
{
    return me_state(me, &short_message_feature);
}

/* TS 23.038 clause 4. */
static bool has_class_for_card(const struct me *me, int64_t dcs)
{
    const bool has_class = dcs & DCS_NOT_GENERAL ? (dcs & DCS_GROUP) == DCS_GROUP_WITH_CLASS &&
                                                       !me_has_fault(me, FAULT_CLASS_GROUP_UNKNOWN)
                                                 : (dcs & DCS_HAS_CLASS) != 0;
    return has_class && (dcs & DCS_CLASS) == CLASS_FOR_CARD;
}

bool short_message_download(struct me *me, const struct value *service_centre, const struct value *tpdu,
                            struct envelope_reply *reply)
{
    if (value_get_int(tpdu, "pid", 0) != PID_DATA_DOWNLOAD ||
        !has_class_for_card(me, value_get_int(tpdu, "dcs", 0)) ||
        !uicc_has_service(me, SERVICE_SMS_PP_DOWNLOAD))
        return false;
    *reply = me_envelope(me, MAP_OF(&me->scratch, TEXT("type", "SMS-PP DOWNLOAD"),
                                    VALUE("address", service_centre), VALUE("tpdu", tpdu)));
    if (me_has_fault(me, FAULT_DOWNLOAD_SHOWN))
        short_message_show(me, tpdu);
    return true;
}

void short_message_show(struct me *me, const struct value *message)
{
    inbox_of(me)->latest = message;
    if (me->command.message)
        return;
    screen_keep(me, MAP_OF(&me->arena, TEXT("kind", "message"), VALUE("text", value_get(message, "text"))));
    screen_await(me, 0, screen_dismiss);
}

static void read_latest(struct me *me, const struct value *action)
{
    (void)action;
    if (inbox_of(me)->latest)
        short_message_show(me, inbox_of(me)->latest);
}

/* False if no record is free. */
static bool store(struct me *me, const struct value *service_centre, const struct value *tpdu)
{
    size_t record = 0;
    VALUE_EACH (stored, uicc_read_records(me, EF_SMS)) {
        record++;
        if (text_is(value_get_text(stored, "status"), "free"))
            return uicc_write(me, EF_SMS, record,
                              MAP_OF(&me->scratch, TEXT("status", "unread"),
                                     VALUE("service_centre", service_centre), VALUE("tpdu", tpdu)));
    }
    return false;
}

static bool card_has_received(uint16_t status)
{
    static const uint8_t acknowledged[] = {0x90, 0x62, 0x63, 0x6F};
    return memchr(acknowledged, status >> 8, sizeof acknowledged);
}

/* An answer goes back the way that the message came. */
static void refuse(struct me *me, const struct value *message, uint8_t failure_cause)
{
    me_send(me, "RP-ERROR",
            MAP_OF(&me->arena, VALUE("over", value_get(message, "over")),
                   INT("cause", RP_CAUSE_PROTOCOL_ERROR), INT("failure_cause", failure_cause)));
}

static void report(struct me *me, const struct value *message, struct envelope_reply reply)
{
    struct value *fields = MAP_OF(&me->arena, VALUE("over", value_get(message, "over")));
    if (!card_has_received(reply.status) && !me_has_fault(me, FAULT_DOWNLOAD_ALWAYS_ACKNOWLEDGED)) {
        refuse(me, message, reply.status == SW_TOOLKIT_BUSY ? FAILURE_TOOLKIT_BUSY : FAILURE_DOWNLOAD_ERROR);
        return;
    }
    if (reply.data.len && !me_has_fault(me, FAULT_DOWNLOAD_ANSWER_DROPPED))
        fields = MAP_OF(&me->arena, ALL_OF(fields), VALUE("pid", value_get(message, "pid")),
                        VALUE("dcs", value_get(message, "dcs")), DATA("data", reply.data));
    me_send(me, "RP-ACK", fields);
}

static void receive(struct me *me, const struct value *message)
{
    struct value *tpdu = MAP_OF(&me->arena, ALL_OF(message));
    value_remove(tpdu, "message");
    value_remove(tpdu, "over");
    const struct value *service_centre = value_remove(tpdu, "service_centre");
    struct envelope_reply reply = {SW_OK};
    const bool downloaded = short_message_download(me, service_centre, tpdu, &reply);
    if (!downloaded && has_class_for_card(me, value_get_int(tpdu, "dcs", 0)) &&
        !store(me, service_centre, tpdu)) {
        refuse(me, message, FAILURE_CARD_FULL);
        return;
    }
    report(me, message, reply);
    if (!downloaded)
        short_message_show(me, tpdu);
}

const struct feature short_message_feature = {
    .state_size = sizeof(struct inbox),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "SMS-DELIVER", receive}, {EVENT_USER, "read_message", read_latest}),
};
