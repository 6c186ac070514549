/* DISPLAY TEXT (TS 102 223 clause 6.4.1). */
#include "lib/me/core/screen.h"

#define SHORT_DELAY SECONDS(3)

static bool waits_for_user(const struct me *me)
{
    return value_true(me_qualifier(me, "wait_for_user")) && me_option(me, O_No_Type_NK) &&
           !me_has_fault(me, FAULT_USER_NOT_ASKED);
}

static void conclude(struct me *me, const struct value *action)
{
    const bool asks_for_help = text_is(value_get_text(action, "action"), "help"); /* There is none. */
    const char *result = action || waits_for_user(me) ? screen_result_of(action) : NULL;
    me_respond(me, result && !asks_for_help ? result : "ok", NULL);
}

static void clear_sustained(struct me *me, const struct value *action)
{
    (void)action;
    if (!me_has_fault(me, FAULT_SUSTAINED_TEXT_STAYS))
        screen_go_idle(me);
}

static void sustain(struct me *me, const struct value *display)
{
    if (me_has_fault(me, FAULT_TEXT_NOT_SUSTAINED)) {
        screen_show(me, display);
    } else {
        screen_keep(me, display);
        screen_await(me, screen_duration(me, waits_for_user(me) ? 0 : SHORT_DELAY), clear_sustained);
    }
    me_respond(me, "ok", NULL);
}

static void display_text(struct me *me)
{
    if (!me_needs(me, O_No_Type_ND))
        return;
    const bool urgent =
        value_true(me_qualifier(me, "high_priority")) && !me_has_fault(me, FAULT_PRIORITY_IGNORED);
    if (screen_is_busy(me) && !urgent) {
        me_respond_because(me, "terminal_busy", "screen_busy", NULL);
        return;
    }
    const struct value *display = screen_compose_command(me, "text", "text_string");
    if (me_object(me, "immediate_response")) {
        sustain(me, display);
        return;
    }
    screen_show(me, display);
    if (me_has_fault(me, FAULT_USER_NOT_ASKED))
        conclude(me, NULL);
    else
        screen_await(
            me, screen_duration(me, waits_for_user(me) ? screen_response_timeout(me, A_2_1) : SHORT_DELAY),
            conclude);
}

const struct feature display_text_feature = {
    .commands = COMMANDS({"DISPLAY TEXT", display_text}),
};
