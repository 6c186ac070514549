/* Cell broadcast pages: for the card (TS 31.111 clause 7.1.2), or for the user. */
#include "lib/me/core/uicc.h"
#include "lib/me/features/messages/short_message.h"

enum {
    SERVICE_SMS_CB_DOWNLOAD = 29,
};

struct identifiers {
    const struct value *for_card, *for_user;
};

extern const struct feature cell_broadcast_feature;

static void read_identifiers(struct me *me)
{
    struct identifiers *identifiers = me_state(me, &cell_broadcast_feature);
    identifiers->for_card =
        uicc_has_service(me, SERVICE_SMS_CB_DOWNLOAD) ? uicc_read(me, "EF.CBMID", 0) : NULL;
    identifiers->for_user = uicc_read(me, "EF.CBMI", 0);
}

static bool lists(const struct value *file, const struct value *page)
{
    VALUE_EACH (identifier, value_get(file, "identifiers"))
        if (value_equal(identifier, value_get(page, "message_identifier")))
            return true;
    return false;
}

static void receive(struct me *me, const struct value *message)
{
    const struct identifiers *identifiers = me_state(me, &cell_broadcast_feature);
    struct value *page = MAP_OF(&me->arena, ALL_OF(message));
    value_remove(page, "message");
    if (lists(identifiers->for_card, page) || me_has_fault(me, FAULT_EVERY_BROADCAST_DOWNLOADED))
        me_envelope(me, MAP_OF(&me->scratch, TEXT("type", "CELL BROADCAST DOWNLOAD"), VALUE("page", page)));
    if (lists(identifiers->for_card, page) ? me_has_fault(me, FAULT_DOWNLOAD_SHOWN)
                                           : lists(identifiers->for_user, page))
        short_message_show(me, page);
}

const struct feature cell_broadcast_feature = {
    .state_size = sizeof(struct identifiers),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "CBS MESSAGE", receive}),
    .initialise = read_identifiers,
};
