/* MORE TIME (TS 102 223 clause 6.4.4). */
#include "lib/me/core/me.h"

static void more_time(struct me *me)
{
    me_respond(me, "ok", NULL);
}

const struct feature more_time_feature = {.commands = COMMANDS({"MORE TIME", more_time})};
