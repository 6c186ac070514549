/* SEND SS and SEND USSD (TS 31.111 clauses 6.4.11 and 6.4.12). */
#include "lib/coding/alphabet.h"
#include "lib/me/core/screen.h"
#include "lib/me/features/calls/calls.h"
#include "lib/me/features/calls/control.h"
#include "lib/me/features/calls/supplementary.h"

extern const struct feature send_ss_feature;

static struct control *control_of(struct me *me)
{
    return me_state(me, &send_ss_feature);
}

/* The network codes its string as in cell broadcast, and a text string is coded as in a short message. */
static const struct value *text_string_of(struct me *me, const struct value *result)
{
    static const uint8_t schemes[] = {[ALPHABET_PACKED] = DCS_PACKED,
                                      [ALPHABET_UNPACKED] = DCS_UNPACKED,
                                      [ALPHABET_UCS2] = DCS_UCS2,
                                      [ALPHABET_COMPRESSED] = DCS_UNPACKED};
    const uint8_t dcs = (uint8_t)value_get_int(result, "dcs", DCS_BROADCAST_PACKED);
    if (!value_get(result, "text"))
        return value_add(&me->scratch, NULL, NULL, VALUE_NULL);
    return MAP_OF(&me->scratch, VALUE("text", value_get(result, "text")),
                  INT("dcs", me_has_fault(me, FAULT_USSD_SCHEME_COPIED)
                                 ? dcs
                                 : schemes[alphabet_of_broadcast_dcs(dcs)]));
}

static void conclude(struct me *me, const struct value *release)
{
    const bool is_ss = value_get(control_of(me)->request, "ss_string");
    const struct value *answer = value_get(release, "result"),
                       *result = supplementary_result(me, is_ss, release);
    if (is_ss != (me_object(me, "ss_string") != NULL))
        control_respond_replaced(me, *control_of(me), result);
    else
        me_respond(me, value_get_text(result, "general"),
                   MAP_OF(&me->scratch,
                          VALUE("result",
                                MAP_OF(&me->scratch, VALUE("additional", value_get(result, "additional")))),
                          ONLY_IF(answer && !is_ss, VALUE("text", text_string_of(me, answer)))));
}

/* Call control has turned the request into a call. */
static void conclude_call(struct me *me, enum call_news news, const char *cause)
{
    if (!control_of(me)->request)
        return;
    const struct control control = *control_of(me);
    control_of(me)->request = NULL;
    const char *general = news == CALL_CONNECTED   ? "ok"
                          : news == CALL_ABANDONED ? "user_cleared_call"
                                                   : "network_busy";
    control_respond_replaced(me, control,
                             MAP_OF(&me->scratch, TEXT("general", general),
                                    ONLY_IF(text_is(general, "network_busy"),
                                            TEXT("additional", cause ? cause : "no_specific_cause"))));
}

static void send_request(struct me *me, const char *name)
{
    const enum supplementary_kind busy = supplementary_in_progress(me);
    if (busy) {
        me_respond_because(me, "terminal_busy", busy == SUPPLEMENTARY_SS ? "busy_on_ss" : "busy_on_ussd",
                           NULL);
        return;
    }
    screen_inform(me);
    struct control *control = control_of(me);
    *control = control_call(me, MAP_OF(&me->arena, VALUE(name, me_fields(me, me_object(me, name)))));
    const struct value *request = control_string(*control);
    if (!control_permits(*control))
        control_refuse(me, *control);
    else if (!request)
        calls_place(me, control->request, conclude_call);
    else if (!supplementary_start(me, request, conclude))
        me_respond(me, "beyond_capabilities", NULL);
}

static void send_ss(struct me *me)
{
    send_request(me, "ss_string");
}

static void send_ussd(struct me *me)
{
    send_request(me, "ussd_string");
}

const struct feature send_ss_feature = {
    .state_size = sizeof(struct control),
    .commands = COMMANDS({"SEND SS", send_ss}, {"SEND USSD", send_ussd}),
};
