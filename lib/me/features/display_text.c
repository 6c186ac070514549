/* DISPLAY TEXT (TS 102 223 clause 6.4.1). */
#include "lib/me/screen.h"

#define SHORT_DELAY SECONDS(3)

enum {
    DEFAULT_SECONDS_FOR_USER = 30,
};

static bool waits_for_user(const struct me *me)
{
    return value_true(me_qualifier(me, "wait_for_user")) && me_option(me, "O_No_Type_NK", true) &&
           !me_has_fault(me, "user-not-asked");
}

static void conclude(struct me *me, const struct value *action)
{
    const char *result = action || waits_for_user(me) ? screen_result_of(action) : NULL;
    me_respond(me, result ? result : "ok", NULL);
}

static void clear_sustained(struct me *me, const struct value *action)
{
    (void)action;
    screen_go_idle(me);
}

static void display_text(struct me *me)
{
    if (!me_option(me, "O_No_Type_ND", true)) {
        me_respond(me, "beyond_capabilities", NULL);
        return;
    }
    if (screen_is_busy(me) && !value_true(me_qualifier(me, "high_priority"))) {
        me_respond_because(me, "terminal_busy", "screen_busy", NULL);
        return;
    }
    const struct value *display = screen_compose_command(me, "text", "text_string"),
                       *duration = me_object(me, "duration");
    if (me_object(me, "immediate_response")) {
        screen_keep(me, display);
        screen_await(me, me_duration(duration, waits_for_user(me) ? 0 : SHORT_DELAY), clear_sustained);
        me_respond(me, "ok", NULL);
        return;
    }
    const int64_t patience = SECONDS(value_int(me_declared(me, "A.2/1"), DEFAULT_SECONDS_FOR_USER));
    screen_show(me, display);
    if (me_has_fault(me, "user-not-asked"))
        conclude(me, NULL);
    else
        screen_await(me, me_duration(duration, waits_for_user(me) ? patience : SHORT_DELAY), conclude);
}

const struct feature display_text_feature = {.commands = COMMANDS({"DISPLAY TEXT", display_text})};
