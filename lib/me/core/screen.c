#include "lib/me/core/screen.h"

#include "lib/me/core/events.h"

#define CONFIRMATION_TIMEOUT SECONDS(120)

enum {
    DEFAULT_SECONDS_FOR_USER = 30,
};

struct screen {
    enum {
        SHOWS_IDLE,
        SHOWS_COMMAND,
        SHOWS_KEPT
    } shows;
    bool busy;
    bool idle_is_due; /* The user has left their own screen while a command was on top of it. */
    const char *language;
    const struct value *idle_content;
    screen_reaction *reaction;
    screen_decision *decided;
};

extern const struct feature screen_feature;

static struct screen *screen_of(struct me *me)
{
    return me_state(me, &screen_feature);
}

static void report(struct me *me, const struct value *display)
{
    if (me_option(me, O_No_Type_ND))
        me->harness->report(me->harness, EVENT_DISPLAY, display);
}

static void time_out(struct me *me, int argument);

static screen_reaction *end_dialogue(struct me *me)
{
    screen_reaction *reaction = screen_of(me)->reaction;
    screen_of(me)->reaction = NULL;
    me_cancel(me, time_out, 0);
    return reaction;
}

void screen_keep(struct me *me, const struct value *display)
{
    end_dialogue(me);
    screen_of(me)->shows = SHOWS_KEPT;
    if (!me_has_fault(me, FAULT_TEXT_NOT_SHOWN))
        report(me, display);
}

void screen_show(struct me *me, const struct value *display)
{
    screen_keep(me, display);
    screen_of(me)->shows = SHOWS_COMMAND;
}

void screen_inform(struct me *me)
{
    const char *text = value_get_text(me_object(me, "alpha_identifier"), "text");
    if (text && *text)
        screen_show(me, screen_compose_command(me, "progress", "alpha_identifier"));
    else if (me_object(me, "alpha_identifier") && me_has_fault(me, FAULT_EMPTY_ALPHA_ANNOUNCED))
        screen_show(me, MAP_OF(&me->scratch, TEXT("kind", "progress")));
}

void screen_go_idle(struct me *me)
{
    struct screen *screen = screen_of(me);
    end_dialogue(me);
    screen->shows = SHOWS_IDLE;
    report(me, MAP_OF(&me->scratch, ALL_OF(screen->busy ? NULL : screen->idle_content),
                      TEXT("kind", screen->busy ? "other" : "idle"), TEXT("language", screen->language)));
}

void screen_dismiss(struct me *me, const struct value *action)
{
    (void)action;
    screen_go_idle(me);
}

/* A reaction of its own, by which screen_withdraw_notice() knows the notice. */
static void dismiss(struct me *me, const struct value *action)
{
    screen_dismiss(me, action);
}

void screen_notify(struct me *me, const char *text)
{
    screen_keep(me, MAP_OF(&me->arena, TEXT("kind", "notice"), TEXT("text", text)));
    screen_await(me, 0, dismiss);
}

void screen_withdraw_notice(struct me *me)
{
    if (screen_awaits(me, dismiss))
        screen_go_idle(me);
}

void screen_set_language(struct me *me, const char *language)
{
    screen_of(me)->language = language;
    if (screen_of(me)->shows == SHOWS_IDLE)
        screen_go_idle(me);
}

void screen_set_idle_content(struct me *me, const struct value *display)
{
    struct screen *screen = screen_of(me);
    screen->idle_content = me_has_fault(me, FAULT_TEXT_NOT_SHOWN) ? NULL : display;
    if (screen->shows == SHOWS_IDLE && !screen->busy)
        screen_go_idle(me);
}

bool screen_is_busy(struct me *me)
{
    return screen_of(me)->busy && !me_has_fault(me, FAULT_BUSY_SCREEN_IGNORED);
}

void screen_release(struct me *me)
{
    struct screen *screen = screen_of(me);
    if (screen->shows == SHOWS_COMMAND)
        screen_go_idle(me);
    if (screen->idle_is_due && !screen->busy)
        event_download_once(me, "idle_screen_available", NULL);
    screen->idle_is_due = false;
}

static void react(struct me *me, const struct value *action)
{
    screen_reaction *reaction = end_dialogue(me);
    if (text_is(value_get_text(action, "action"), "back") && me_has_fault(me, FAULT_BACK_ENDS_SESSION))
        action = MAP_OF(&me->scratch, TEXT("action", "end_session"));
    if (reaction)
        reaction(me, action);
}

static void time_out(struct me *me, int argument)
{
    (void)argument;
    react(me, NULL);
}

void screen_await(struct me *me, int64_t timeout, screen_reaction *reaction)
{
    screen_of(me)->reaction = reaction;
    if (timeout)
        me_after(me, timeout, time_out, 0);
}

bool screen_awaits(struct me *me, screen_reaction *reaction)
{
    return screen_of(me)->reaction == reaction;
}

int64_t screen_response_timeout(const struct me *me, enum me_option item)
{
    const int64_t patience = SECONDS(value_int(me_declared(me, item), DEFAULT_SECONDS_FOR_USER));
    if (!me_option(me, O_D_NoResp) || me_has_fault(me, FAULT_WAITS_FOR_EVER))
        return 0;
    return me_has_fault(me, FAULT_GIVES_UP_EARLY) ? patience / 2 : patience;
}

int64_t screen_duration(const struct me *me, int64_t otherwise)
{
    const int64_t asked = me_option(me, O_Duration) ? me_duration(me_object(me, "duration"), 0) : 0;
    if (!asked || me_has_fault(me, FAULT_TIME_OUT_IGNORED))
        return otherwise;
    return me_has_fault(me, FAULT_TIME_OUT_IN_TENTHS) ? asked / 10 : asked;
}

const char *screen_result_of(const struct value *action)
{
    static const char *const results[][2] = {
        {"back", "backward_move"}, {"end_session", "session_terminated"}, {"help", "help_required"}};
    for (size_t i = 0; i < COUNT_OF(results); i++)
        if (text_is(value_get_text(action, "action"), results[i][0]))
            return results[i][1];
    return action ? NULL : "no_response";
}

static void decide(struct me *me, const struct value *action)
{
    const char *name = value_get_text(action, "action");
    const bool accepted = text_is(name, "confirm") || me_has_fault(me, FAULT_REJECTION_IGNORED);
    screen_of(me)->decided(me, accepted                       ? NULL
                               : text_is(name, "end_session") ? "session_terminated"
                                                              : "user_rejected");
}

void screen_confirm(struct me *me, const struct value *display, screen_decision *decided)
{
    screen_of(me)->decided = decided;
    screen_show(me, display);
    if (me_option(me, O_No_Type_ND) && me_option(me, O_No_Type_NK) && !me_has_fault(me, FAULT_USER_NOT_ASKED))
        screen_await(me, CONFIRMATION_TIMEOUT, decide);
    else
        decided(me, NULL);
}

static void leave_idle_screen(struct me *me, const struct value *action)
{
    (void)action;
    screen_of(me)->busy = true;
    if (screen_of(me)->shows != SHOWS_COMMAND)
        screen_go_idle(me);
}

static void go_idle(struct me *me, const struct value *action)
{
    (void)action;
    screen_of(me)->busy = false;
    screen_of(me)->idle_is_due = screen_of(me)->shows == SHOWS_COMMAND;
    if (screen_of(me)->idle_is_due)
        return;
    screen_go_idle(me);
    event_download_once(me, "idle_screen_available", NULL);
}

const struct feature screen_feature = {
    .state_size = sizeof(struct screen),
    .start = screen_go_idle,
    .inputs =
        INPUTS({EVENT_USER, "clear", react}, {EVENT_USER, "confirm", react}, {EVENT_USER, "reject", react},
               {EVENT_USER, "back", react}, {EVENT_USER, "end_session", react}, {EVENT_USER, "help", react},
               {EVENT_USER, "enter", react}, {EVENT_USER, "select", react}, {EVENT_USER, "press_key", react},
               {EVENT_USER, "leave_idle_screen", leave_idle_screen}, {EVENT_USER, "go_idle", go_idle}),
};
