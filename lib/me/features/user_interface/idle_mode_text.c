/* SET UP IDLE MODE TEXT (TS 102 223 clause 6.4.22). */
#include "lib/me/core/screen.h"

struct idle_mode_text {
    const struct value *display;
};

extern const struct feature idle_mode_text_feature;

static void set_text(struct me *me, const struct value *display)
{
    struct idle_mode_text *idle = me_state(me, &idle_mode_text_feature);
    idle->display = display;
    screen_set_idle_content(me, display);
}

static void set_up_idle_mode_text(struct me *me)
{
    if (!me_needs(me, O_No_Type_ND))
        return;
    const char *text = value_get_text(me_object(me, "text_string"), "text");
    if (text && *text)
        set_text(me, screen_compose_command(me, "idle", "text_string"));
    else if (!me_has_fault(me, FAULT_IDLE_TEXT_NOT_REMOVED))
        set_text(me, NULL);
    me_respond(me, "ok", NULL);
}

/* Power-on, a reset and a REFRESH all come here. Only a mere file change leaves the text. */
static void remove_text(struct me *me)
{
    const struct idle_mode_text *idle = me_state(me, &idle_mode_text_feature);
    if (idle->display && !me_has_mode(me, "file_change"))
        set_text(me, me_has_fault(me, FAULT_IDLE_TEXT_SURVIVES) ? idle->display : NULL);
}

const struct feature idle_mode_text_feature = {
    .state_size = sizeof(struct idle_mode_text),
    .outlives_card = true,
    .commands = COMMANDS({"SET UP IDLE MODE TEXT", set_up_idle_mode_text}),
    .initialise = remove_text,
};
