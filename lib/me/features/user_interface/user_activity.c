/* The user activity event (TS 102 223 clause 7.5.5). */
#include "lib/me/core/events.h"

static void notice_user(struct me *me, const struct value *action)
{
    (void)action;
    event_download_once(me, "user_activity", NULL);
}

const struct feature user_activity_feature = {.inputs = INPUTS({EVENT_USER, "*", notice_user})};
