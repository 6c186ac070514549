/* PLAY TONE (TS 102 223 clause 6.4.5). */
#include "lib/me/core/screen.h"
#include "lib/me/features/calls/calls.h"

#define DEFAULT_DURATION SECONDS(1)

enum {
    FIRST_THEMED_TONE = 0x30, /* TS 102 223 8.16; the melodies follow. */
};

static void finish(struct me *me, int argument)
{
    (void)argument;
    me_respond(me, "ok", NULL);
}

static void interrupt(struct me *me, const struct value *action)
{
    (void)action;
    if (!text_is(value_get_text(me->command.message, "type"), "PLAY TONE") ||
        me_has_fault(me, FAULT_TONE_NOT_STOPPED))
        return;
    me_cancel(me, finish, 0);
    me_respond(me, "session_terminated", NULL);
}

static bool can_play(const struct me *me, const struct value *tone)
{
    return me_option(me, O_No_Type_NA) &&
           (!tone ||
            (value_text(tone) && (value_int(tone, 0) < FIRST_THEMED_TONE || me_option(me, O_M_T_Tones))));
}

static void play_tone(struct me *me)
{
    const struct value *tone = value_get(me_object(me, "tone"), "tone");
    if (!can_play(me, tone)) {
        me_respond(me, "beyond_capabilities", NULL);
        return;
    }
    const int64_t duration = me_has_fault(me, FAULT_TONE_CUT_SHORT)
                                 ? DEFAULT_DURATION
                                 : me_duration(me_object(me, "duration"), DEFAULT_DURATION);
    struct value *sound =
        MAP_OF(&me->arena, TEXT("kind", "tone"),
               TEXT("tone", tone && !me_has_fault(me, FAULT_TONE_ALWAYS_BEEP) ? tone->text : "beep"),
               ONLY_IF(calls_in_progress(me), BOOL("in_call", true)),
               ONLY_IF(value_true(me_qualifier(me, "vibrate")), BOOL("vibrate", true)));
    value_add_real(&me->arena, sound, "seconds", in_seconds(duration));
    screen_inform(me);
    me->harness->report(me->harness, EVENT_DISPLAY, sound);
    me_after(me, me_has_fault(me, FAULT_TONE_OVERLONG) ? 3 * duration : duration, finish, 0);
}

static void stop_playing(struct me *me)
{
    me_cancel(me, finish, 0);
}

const struct feature play_tone_feature = {
    .commands = COMMANDS({"PLAY TONE", play_tone}),
    .inputs = INPUTS({EVENT_USER, "end_session", interrupt}),
    .forget = stop_playing,
};
