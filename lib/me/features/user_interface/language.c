/* LANGUAGE NOTIFICATION and the language selection event (TS 102 223 clauses 6.4.25 and 7.5.8). */
#include "lib/me/features/user_interface/language.h"

#include "lib/me/core/events.h"
#include "lib/me/core/screen.h"

#define FACTORY_LANGUAGE "en"

struct language {
    const char *selected;
};

extern const struct feature language_feature;

const char *language_selected(struct me *me)
{
    const struct language *language = me_state(me, &language_feature);
    return language->selected ? language->selected : FACTORY_LANGUAGE;
}

static void select_language(struct me *me, const struct value *action)
{
    struct language *language = me_state(me, &language_feature);
    const char *before = language_selected(me), *code = value_get_text(action, "language");
    if (!code || strlen(code) != 2 || code[strspn(code, "abcdefghijklmnopqrstuvwxyz")] ||
        text_is(code, before))
        return;
    language->selected = code;
    event_download(me, "language_selection",
                   MAP_OF(&me->scratch,
                          TEXT("language", me_has_fault(me, FAULT_OLD_LANGUAGE_REPORTED) ? before : code)));
}

static void language_notification(struct me *me)
{
    const bool specific = value_true(me_qualifier(me, "specific"));
    if (!me_needs(me, O_No_Type_NL) || !me_needs(me, O_Lang_Notif))
        return;
    if (specific && me_has_fault(me, FAULT_FOREIGN_LANGUAGE_REFUSED)) {
        me_respond(me, "beyond_capabilities", NULL);
        return;
    }
    if (specific || !me_has_fault(me, FAULT_LANGUAGE_NOT_RESTORED))
        screen_set_language(me, specific ? value_get_text(me_object(me, "language"), "language") : NULL);
    me_respond(me, "ok", NULL);
}

const struct feature language_feature = {
    .state_size = sizeof(struct language),
    .outlives_card = true,
    .commands = COMMANDS({"LANGUAGE NOTIFICATION", language_notification}),
    .inputs = INPUTS({EVENT_USER, "select_language", select_language}),
};
