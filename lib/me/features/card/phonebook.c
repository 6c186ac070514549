/* The global phonebook: read when the user first opens it, and kept until the USIM is initialised again. */
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"

struct phonebook {
    struct value *names;
};

extern const struct feature phonebook_feature;

static void discard(struct me *me)
{
    ((struct phonebook *)me_state(me, &phonebook_feature))->names = NULL;
}

static void open_phonebook(struct me *me, const struct value *action)
{
    (void)action;
    struct phonebook *phonebook = me_state(me, &phonebook_feature);
    if (me->on && !phonebook->names) {
        phonebook->names = value_add_list(&me->arena, NULL, NULL);
        VALUE_EACH (entry, uicc_read_records(me, "MF/DF.TELECOM/DF.PHONEBOOK/EF.ADN"))
            if (value_get_text(entry, "name"))
                value_add_text(&me->arena, phonebook->names, NULL, value_get_text(entry, "name"));
    }
    screen_keep(me, MAP_OF(&me->scratch, TEXT("kind", "phonebook"), VALUE("names", phonebook->names)));
}

const struct feature phonebook_feature = {
    .state_size = sizeof(struct phonebook),
    .initialise = discard,
    .inputs = INPUTS({EVENT_USER, "open_phonebook", open_phonebook}),
};
