#include "lib/me/features/calls/control.h"

#include "lib/cat/message.h"
#include "lib/coding/apdu.h"
#include "lib/me/core/cell.h"
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"

#define NOTICE_TIME SECONDS(5)

enum {
    SERVICE_CALL_CONTROL = 30,
};

/* A request has one of these (TS 31.111 7.3.1.6). */
static const char *const destinations[] = {"address", "ss_string", "ussd_string"};

static bool is_destination(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(destinations); i++)
        if (text_is(destinations[i], name))
            return true;
    return false;
}

/* What the card leaves out stays as it was proposed. */
static const struct value *with_changes(struct me *me, const struct value *request,
                                        const struct value *result)
{
    struct value *changed = MAP_OF(&me->arena, ALL_OF(request));
    VALUE_EACH (object, value_get(result, "objects")) {
        const char *role = value_get_text(object, "role"),
                   *name = role ? role : value_get_text(object, "name");
        for (size_t i = 0; i < COUNT_OF(destinations) && is_destination(name); i++)
            value_remove(changed, destinations[i]);
        if (!text_is(name, "alpha_identifier"))
            value_set(&me->arena, changed, VALUE(name, me_fields(me, object)));
    }
    return changed;
}

static void show_alpha(struct me *me, const struct value *alpha)
{
    const char *text = value_get_text(alpha, "text");
    if (!text || !*text)
        return;
    screen_keep(me, screen_compose(me, "notice", alpha, NULL, NULL));
    screen_await(me, NOTICE_TIME, screen_dismiss);
}

struct control control_ask(struct me *me, const char *type, const struct value *request)
{
    const struct envelope_reply reply =
        me_envelope(me, MAP_OF(&me->scratch, TEXT("type", type), ALL_OF(request),
                               VALUE("location_information", cell_location(me))));
    struct control control = {CONTROL_ALLOWED, request};
    if (reply.status != SW_OK)
        control.verdict = reply.status == SW_TOOLKIT_BUSY ? CONTROL_CARD_BUSY : CONTROL_BARRED;
    if (reply.status != SW_OK || !reply.data.len || me_has_fault(me, FAULT_CONTROL_RESULT_IGNORED))
        return control;
    control.result = cat_decode(&me->arena, reply.data, CAT_CONTROL_RESULT);
    const char *result = cat_first_error(control.result) ? NULL : value_get_text(control.result, "result");
    show_alpha(me, cat_object(control.result, "alpha_identifier"));
    if (text_is(result, "modified") && !me_has_fault(me, FAULT_CONTROL_CHANGES_IGNORED)) {
        control.verdict = CONTROL_MODIFIED;
        control.request = with_changes(me, request, control.result);
    } else if (!text_is(result, "allowed") && !text_is(result, "modified")) {
        control.verdict = CONTROL_BARRED;
    }
    return control;
}

struct control control_call(struct me *me, const struct value *request)
{
    if (!uicc_has_service(me, SERVICE_CALL_CONTROL) || me_has_fault(me, FAULT_CALL_CONTROL_SKIPPED))
        return (struct control){CONTROL_ALLOWED, request};
    return control_ask(me, "CALL CONTROL", request);
}

bool control_permits(struct control control)
{
    return control.verdict == CONTROL_ALLOWED || control.verdict == CONTROL_MODIFIED;
}

const struct value *control_string(struct control control)
{
    const struct value *string = value_get(control.request, "ss_string");
    return string ? string : value_get(control.request, "ussd_string");
}

void control_refuse(struct me *me, struct control control)
{
    if (control.verdict == CONTROL_CARD_BUSY)
        me_respond(me, "call_control_temporary", NULL);
    else
        me_respond_because(me, "call_control_permanent", "action_not_allowed", NULL);
}

/* TS 31.111 7.3.1.1: the first result follows from the class of the second. */
void control_respond_replaced(struct me *me, struct control control, const struct value *second_result)
{
    struct bytes coded = {0};
    struct error ignored;
    cat_encode(&me->scratch, MAP_OF(&me->scratch, TEXT("type", "SEND SS"), VALUE("result", second_result)),
               CAT_RESPONSE, &coded, &ignored);
    const int64_t class =
        value_get_int(cat_object(cat_decode(&me->scratch, coded, CAT_RESPONSE), "result"), "general", 0) >> 4;
    const struct value *action = MAP_OF(&me->scratch, VALUE("objects", value_get(control.result, "objects")));
    me_respond_because(
        me,
        class < 2    ? "modified_by_call_control"
        : class == 2 ? "call_control_temporary"
                     : "call_control_permanent",
        class > 2 ? "request_type_changed" : NULL,
        MAP_OF(&me->scratch, VALUE("requested_action", action), VALUE("second_result", second_result)));
}
