/* The eCall test and reconfiguration calls (TS 31.102 clause 5.3.40). */
#include "lib/me/core/cell.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/calls/dialling.h"

enum {
    SERVICE_SDN = 4,
    SERVICE_ECALL = 89,
    SERVICE_URI = 99,
    SERVICE_ECALL_OVER_IMS = 112,
};

struct destinations {
    const char *test, *reconfiguration;
};

struct ecall {
    struct destinations numbers, uris;
};

extern const struct feature ecall_feature;

/* In eCall only mode they are the first two entries of the fixed list; otherwise the last two of the
 * service list. */
static struct destinations read_destinations(struct me *me, const char *fixed_file, const char *service_file)
{
    const bool only = dialling_is_fixed(me);
    struct destinations found = {0};
    if (!only && !uicc_has_service(me, SERVICE_SDN))
        return found;
    VALUE_EACH (record, uicc_read_records(me, only ? fixed_file : service_file)) {
        const char *number = dialling_number(me, record),
                   *entry = number ? number : value_get_text(record, "uri");
        if (entry && !(only && found.test))
            found = (struct destinations){found.reconfiguration, entry};
    }
    return found;
}

static void read_files(struct me *me)
{
    struct ecall *ecall = me_state(me, &ecall_feature);
    if (ecall->numbers.test && me_has_fault(me, FAULT_ECALL_MODE_KEPT))
        return;
    *ecall = (struct ecall){0};
    if (uicc_has_service(me, SERVICE_ECALL))
        ecall->numbers = read_destinations(me, "MF/ADF.USIM/EF.FDN", "MF/ADF.USIM/EF.SDN");
    if (uicc_has_service(me, SERVICE_ECALL_OVER_IMS) && uicc_has_service(me, SERVICE_URI))
        ecall->uris = read_destinations(me, "MF/ADF.USIM/EF.FDNURI", "MF/ADF.USIM/EF.SDNURI");
}

static void start_ecall(struct me *me, const struct value *action)
{
    const struct ecall *ecall = me_state(me, &ecall_feature);
    const bool test = !text_is(value_get_text(action, "purpose"), "reconfiguration");
    const char *number = test ? ecall->numbers.test : ecall->numbers.reconfiguration,
               *uri = test ? ecall->uris.test : ecall->uris.reconfiguration;
    const bool over_ims = value_get_true(cell_current(me), "ecall_over_ims") && me_option(me, O_IMS);
    if (over_ims && (uri || number))
        me_send(me, "INVITE",
                MAP_OF(&me->arena, TEXT("uri", uri ? uri : arena_printf(&me->arena, "tel:%s", number))));
    else if (number)
        dialling_request(me, number);
}

const struct feature ecall_feature = {
    .state_size = sizeof(struct ecall),
    .initialise = read_files,
    .inputs = INPUTS({EVENT_USER, "start_ecall", start_ecall}),
};
