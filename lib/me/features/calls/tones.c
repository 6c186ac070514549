#include "lib/me/features/calls/tones.h"

#define TONE_TIME SECONDS(0.15)
#define PAUSE_TIME SECONDS(3)

struct tones {
    const char *waiting; /* NULL when nothing is being sent. */
    tones_observer *observer;
};

extern const struct feature tones_feature;

static void send_next(struct me *me, int argument);

static void finish(struct me *me, bool all_sent)
{
    struct tones *tones = me_state(me, &tones_feature);
    tones_observer *observer = tones->observer;
    *tones = (struct tones){0};
    me_cancel(me, send_next, 0);
    if (observer)
        observer(me, all_sent);
}

static void send_next(struct me *me, int argument)
{
    struct tones *tones = me_state(me, &tones_feature);
    if (!tones->waiting || !*tones->waiting) {
        finish(me, true);
        return;
    }
    const char *digit = arena_copy(&me->arena, tones->waiting++, 1);
    const bool pause = text_is(digit, "p");
    if (!pause)
        me_send(me, "START DTMF", MAP_OF(&me->arena, TEXT("digit", digit)));
    me_after(me, pause && !me_has_fault(me, FAULT_PAUSE_SKIPPED) ? PAUSE_TIME : TONE_TIME, send_next,
             argument);
}

void tones_send(struct me *me, const char *digits, tones_observer *observer)
{
    struct tones *tones = me_state(me, &tones_feature);
    const char *earlier = tones->waiting;
    *tones = (struct tones){arena_printf(&me->arena, "%s%s", earlier ? earlier : "", digits), observer};
    if (!earlier)
        send_next(me, 0);
}

void tones_stop(struct me *me)
{
    finish(me, false);
}

const struct feature tones_feature = {
    .state_size = sizeof(struct tones),
};
