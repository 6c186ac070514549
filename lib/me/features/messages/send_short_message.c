/* Outgoing short messages, the card's and the user's (TS 31.111 clauses 6.4.10 and 7.3.2). */
#include "lib/coding/sms.h"
#include "lib/me/core/cell.h"
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/calls/control.h"

enum {
    SERVICE_MO_SMS_CONTROL = 31,
    REFERENCES = 256,
};

#define EF_SMSP "MF/ADF.USIM/EF.SMSP"
#define EF_SMSS "MF/ADF.USIM/EF.SMSS"

struct outbox {
    const struct value *service_centre, *status; /* From EF.SMSP, and all of EF.SMSS. */
    bool command_waits;
};

extern const struct feature send_short_message_feature;

static struct outbox *outbox_of(struct me *me)
{
    return me_state(me, &send_short_message_feature);
}

static void read_settings(struct me *me)
{
    outbox_of(me)->service_centre = value_get(uicc_read(me, EF_SMSP, 1), "service_centre");
    outbox_of(me)->status = uicc_read(me, EF_SMSS, 0);
}

/* TS 23.040 9.2.3.6: the card keeps the last one used. */
static int64_t next_reference(struct me *me)
{
    struct outbox *outbox = outbox_of(me);
    const int64_t reference = (value_get_int(outbox->status, "last_reference", 0) + 1) % REFERENCES;
    outbox->status = MAP_OF(&me->arena, ALL_OF(outbox->status), INT("last_reference", reference));
    uicc_write(me, EF_SMSS, 0, outbox->status);
    return reference;
}

/* NULL on GERAN and UTRAN, where the domain is of no concern to the card. */
static const char *transport(struct me *me)
{
    if (value_get_true(cell_current(me), "sms_over_ims") && me_option(me, pc_MO_SM_over_IMS) &&
        !me_has_fault(me, FAULT_SMS_AVOIDS_IMS))
        return "ims";
    return cell_access(me) == ACCESS_E_UTRAN ? "sgs" : cell_access(me) == ACCESS_NG_RAN ? "nas" : NULL;
}

/* The fields of the TPDU as it goes on the air; NULL if it cannot be coded, or cannot be packed. */
static const struct value *as_sent(struct me *me, const struct value *tpdu, bool packing)
{
    struct error ignored;
    struct encoder encoder = {.arena = &me->arena, .out = {.arena = &me->arena}, .error = &ignored};
    if (!field_encode(&encoder, sms_to_network_fields, tpdu))
        return NULL;
    struct bytes bytes = buf_bytes(&encoder.out);
    if (packing && !sms_pack(&me->arena, bytes, &bytes))
        return NULL;
    struct decoder decoder;
    struct value *fields = value_add_map(&me->arena, NULL, NULL);
    decoder_start(&decoder, &me->arena, bytes);
    field_decode(&decoder, sms_to_network_fields, bytes, fields);
    return fields;
}

/* Sends it if the card permits. */
static struct control submit(struct me *me, const struct value *service_centre, const struct value *tpdu)
{
    struct control control = {CONTROL_ALLOWED, MAP_OF(&me->arena, VALUE("service_centre", service_centre),
                                                      VALUE("recipient", value_get(tpdu, "destination")))};
    if (uicc_has_service(me, SERVICE_MO_SMS_CONTROL) && !me_has_fault(me, FAULT_SMS_CONTROL_SKIPPED))
        control = control_ask(me, "MO SHORT MESSAGE CONTROL", control.request);
    if (!control_permits(control))
        return control;
    struct value *fields =
        MAP_OF(&me->arena, TEXT("over", transport(me)),
               VALUE("service_centre", value_get(control.request, "service_centre")), ALL_OF(tpdu),
               VALUE("destination", value_get(control.request, "recipient")),
               ONLY_IF(!me_has_fault(me, FAULT_SMS_REFERENCE_KEPT), INT("reference", next_reference(me))));
    const bool is_command = text_is(value_text(value_remove(fields, "type")), "command");
    me_send(me, is_command ? "SMS-COMMAND" : "SMS-SUBMIT", fields);
    return control;
}

static void send_short_message(struct me *me)
{
    const bool packing = value_true(me_qualifier(me, "packing")) && !me_has_fault(me, FAULT_SMS_NOT_PACKED);
    const struct value *given = me_fields(me, me_object(me, "sms_tpdu")),
                       *tpdu = given ? as_sent(me, given, packing) : NULL,
                       *address = me_fields(me, me_object(me, "address")),
                       *service_centre = address ? address : outbox_of(me)->service_centre;
    if (!value_get(tpdu, "destination") || !service_centre) {
        me_respond(me, given && service_centre ? "data_not_understood" : "beyond_capabilities", NULL);
        return;
    }
    screen_inform(me);
    const struct control control = submit(me, service_centre, tpdu);
    outbox_of(me)->command_waits = control_permits(control);
    if (!control_permits(control))
        control_refuse(me, control);
}

static void send_for_user(struct me *me, const struct value *action)
{
    const struct value *tpdu = as_sent(me,
                                       MAP_OF(&me->arena, VALUE("destination", value_get(action, "number")),
                                              VALUE("text", value_get(action, "text"))),
                                       false);
    if (tpdu && outbox_of(me)->service_centre)
        submit(me, outbox_of(me)->service_centre, tpdu);
}

static void conclude(struct me *me, const struct value *message)
{
    if (!outbox_of(me)->command_waits)
        return;
    outbox_of(me)->command_waits = false;
    const struct value *cause =
        MAP_OF(&me->scratch, INT("additional", 0), VALUE("additional", value_get(message, "cause")));
    if (text_is(value_get_text(message, "message"), "RP-ACK"))
        me_respond(me, "ok", NULL);
    else
        me_respond(me, "sms_error", MAP_OF(&me->scratch, VALUE("result", cause)));
}

const struct feature send_short_message_feature = {
    .state_size = sizeof(struct outbox),
    .commands = COMMANDS({"SEND SHORT MESSAGE", send_short_message}),
    .inputs = INPUTS({EVENT_USER, "send_message", send_for_user}, {EVENT_FROM_NETWORK, "RP-ACK", conclude},
                     {EVENT_FROM_NETWORK, "RP-ERROR", conclude}),
    .initialise = read_settings,
};
