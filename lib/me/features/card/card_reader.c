/* The additional card reader (TS 102 223 clauses 6.4.17 to 6.4.20 and 7.5.7). The harness plays its card. */
#include "lib/coding/apdu.h"
#include "lib/me/core/events.h"

#define WAITING_TIME SECONDS(1)

struct card_reader {
    bool detached, card_present, card_powered;
    const char *awaited; /* The object that the card's answer is to fill; NULL if none is due. */
};

extern const struct feature card_reader_feature;

static struct card_reader *reader_of(struct me *me)
{
    return me_state(me, &card_reader_feature);
}

static int identity(const struct me *me)
{
    return (int)value_int(me_declared(me, A_2_26), 1);
}

static const struct value *status(struct me *me)
{
    const struct card_reader *reader = reader_of(me);
    const struct value *fields =
        MAP_OF(&me->scratch, INT("reader", identity(me)), BOOL("removable", me_option(me, O_Detach_Rdr)),
               BOOL("present", !reader->detached), BOOL("id1_size", !reader->detached),
               BOOL("card_present", reader->card_present), BOOL("card_powered", reader->card_powered));
    return MAP_OF(&me->scratch, VALUE("card_reader_status", fields));
}

/* Answers the command if it cannot reach the card. */
static bool refuse(struct me *me, bool needs_power)
{
    const struct card_reader *reader = reader_of(me);
    const bool ours = text_is(value_get_text(me_object(me, "device_identities"), "destination"),
                              arena_printf(&me->scratch, "card_reader_%d", identity(me)));
    const char *cause = !ours                                  ? "reader_not_valid"
                        : reader->detached                     ? "reader_absent"
                        : !reader->card_present                ? "card_absent"
                        : needs_power && !reader->card_powered ? "card_powered_off"
                                                               : NULL;
    if (cause)
        me_respond_because(me, "multiple_card_error", cause, NULL);
    return cause != NULL;
}

static void give_up(struct me *me, int argument)
{
    (void)argument;
    reader_of(me)->awaited = NULL;
    reader_of(me)->card_powered = false;
    me_respond_because(me, "multiple_card_error", "mute_card", NULL);
}

static void ask_card(struct me *me, const char *message, const struct value *fields, const char *awaited)
{
    reader_of(me)->awaited = awaited;
    me_after(me, WAITING_TIME, give_up, 0);
    me_send(me, message, fields);
}

static void stop_waiting(struct me *me)
{
    reader_of(me)->awaited = NULL;
    me_cancel(me, give_up, 0);
}

static void pass_answer(struct me *me, const char *object, const struct value *answer)
{
    if (!text_is(reader_of(me)->awaited, object))
        return;
    stop_waiting(me);
    me_respond(me, "ok", MAP_OF(&me->scratch, VALUE(object, answer)));
}

static void power_on(struct me *me)
{
    if (refuse(me, false))
        return;
    reader_of(me)->card_powered = true;
    ask_card(me, "RESET CARD", NULL, "card_atr");
}

static void answered_to_reset(struct me *me, const struct value *message)
{
    pass_answer(me, "card_atr", me_has_fault(me, FAULT_ATR_NOT_PASSED) ? NULL : value_get(message, "atr"));
}

static void power_off(struct me *me)
{
    if (refuse(me, false))
        return;
    if (reader_of(me)->card_powered && !me_has_fault(me, FAULT_CARD_LEFT_POWERED)) {
        reader_of(me)->card_powered = false;
        me_send(me, "POWER OFF CARD", NULL);
    }
    me_respond(me, "ok", NULL);
}

static void perform_apdu(struct me *me)
{
    if (refuse(me, true))
        return;
    ask_card(me, "C-APDU",
             MAP_OF(&me->scratch, ALL_OF(me_fields(me, me_object(me, "c_apdu"))),
                    ONLY_IF(me_has_fault(me, FAULT_APDU_CLASS_CHANGED), INT("cla", CLASS_ISO))),
             "r_apdu");
}

static void answered_apdu(struct me *me, const struct value *message)
{
    pass_answer(me, "r_apdu",
                MAP_OF(&me->scratch, VALUE("data", value_get(message, "data")),
                       VALUE("status", value_get(message, "status"))));
}

static void get_status(struct me *me)
{
    const char *information = value_text(me_qualifier(me, "information"));
    if (text_is(information, "status"))
        me_respond(me, "ok", status(me));
    else if (text_is(information, "identifier"))
        me_respond(me, "ok",
                   MAP_OF(&me->scratch, DATA("card_reader_identifier", BYTES((uint8_t)identity(me)))));
    else
        me_respond(me, "beyond_capabilities", NULL);
}

static void change(struct me *me, bool detached, bool card_present)
{
    struct card_reader *reader = reader_of(me);
    if ((reader->detached == detached && reader->card_present == card_present) ||
        (!card_present && me_has_fault(me, FAULT_REMOVAL_UNNOTICED)))
        return;
    *reader = (struct card_reader){detached, card_present,
                                   reader->card_powered && me_has_fault(me, FAULT_ABSENT_CARD_POWERED),
                                   .awaited = reader->awaited};
    event_download(me, "card_reader_status", status(me));
}

static void move_card(struct me *me, const struct value *action)
{
    if (!reader_of(me)->detached)
        change(me, false, text_is(value_get_text(action, "action"), "insert_card"));
}

static void move_reader(struct me *me, const struct value *action)
{
    const bool detach = text_is(value_get_text(action, "action"), "detach_reader");
    if (detach != reader_of(me)->detached)
        change(me, detach, false);
}

const struct feature card_reader_feature = {
    .state_size = sizeof(struct card_reader),
    .commands = COMMANDS({"POWER ON CARD", power_on}, {"POWER OFF CARD", power_off},
                         {"PERFORM CARD APDU", perform_apdu}, {"GET READER STATUS", get_status}),
    .inputs = INPUTS({EVENT_USER, "insert_card", move_card}, {EVENT_USER, "remove_card", move_card},
                     {EVENT_USER, "attach_reader", move_reader}, {EVENT_USER, "detach_reader", move_reader},
                     {EVENT_FROM_NETWORK, "ANSWER TO RESET", answered_to_reset},
                     {EVENT_FROM_NETWORK, "R-APDU", answered_apdu}),
    .forget = stop_waiting,
    .outlives_card = true,
};
