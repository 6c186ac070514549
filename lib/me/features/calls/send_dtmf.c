/* SEND DTMF (TS 102 223 clause 6.4.24). */
#include "lib/me/core/screen.h"
#include "lib/me/features/calls/calls.h"
#include "lib/me/features/calls/tones.h"

static void conclude(struct me *me, bool all_sent)
{
    if (all_sent)
        me_respond(me, "ok", NULL);
    else
        me_respond_because(me, "terminal_busy", "not_in_speech_call", NULL);
}

static void interrupt(struct me *me, const struct value *action)
{
    if (!text_is(value_get_text(me->command.message, "type"), "SEND DTMF"))
        return;
    me_respond(me, screen_result_of(action), NULL);
    tones_stop(me);
}

static void send_dtmf(struct me *me)
{
    const char *digits = value_get_text(me_object(me, "dtmf_string"), "digits");
    if (!me_needs(me, O_No_Type_NS))
        return;
    if (!calls_active(me) && !me_has_fault(me, FAULT_TONES_WITHOUT_CALL)) {
        conclude(me, false);
    } else {
        screen_inform(me);
        tones_send(me, digits ? digits : "", conclude);
    }
}

const struct feature send_dtmf_feature = {
    .commands = COMMANDS({"SEND DTMF", send_dtmf}),
    .inputs = INPUTS({EVENT_USER, "end_session", interrupt}),
};
