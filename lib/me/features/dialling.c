/* What the user dials: emergency codes, fixed and barred numbers (TS 31.111 clauses 7.3.1.4, 7.3.1.5). */
#include "lib/me/features/calls.h"
#include "lib/me/features/control.h"
#include "lib/me/uicc.h"

enum {
    SERVICE_FDN = 2,
    SERVICE_BDN = 6,
};

struct dialling {
    const struct value *emergency_codes, *fixed_numbers;
    bool fixed, barring;
    const char *last_dialled;
};

extern const struct feature dialling_feature;

static bool is_enabled(const struct value *table, const char *service)
{
    VALUE_EACH (enabled, value_get(table, "services"))
        if (text_is(value_text(enabled), service))
            return true;
    return false;
}

static void read_files(struct me *me)
{
    struct dialling *dialling = me_state(me, &dialling_feature);
    const struct value *table = uicc_read(me, "MF/ADF.USIM/EF.EST", 0);
    dialling->emergency_codes = uicc_read_records(me, "MF/ADF.USIM/EF.ECC");
    dialling->fixed = uicc_has_service(me, SERVICE_FDN) && is_enabled(table, "fdn");
    dialling->barring = uicc_has_service(me, SERVICE_BDN) && is_enabled(table, "bdn");
    dialling->fixed_numbers =
        dialling->fixed && me_option(me, "O_FDN", true) ? uicc_read_records(me, "MF/ADF.USIM/EF.FDN") : NULL;
}

static bool is_emergency(struct me *me, const char *number)
{
    const struct dialling *dialling = me_state(me, &dialling_feature);
    VALUE_EACH (record, me_has_fault(me, "emergency-codes-unread") ? NULL : dialling->emergency_codes)
        if (text_is(value_get_text(record, "code"), number))
            return true;
    return text_is(number, "112") || text_is(number, "911");
}

/* TS 22.101 A.25: an entry stands for every number that begins with it, and '?' for any digit. */
static bool begins_with(const char *number, const struct value *entry)
{
    const char *digits = value_get_text(entry, "number");
    if (!digits || !*digits || (*number == '+') != text_is(value_get_text(entry, "ton"), "international"))
        return false;
    for (number += *number == '+'; *digits; digits++, number++)
        if (!*number || (*digits != '?' && *digits != *number))
            return false;
    return true;
}

static bool is_permitted(struct me *me, const char *number)
{
    const struct dialling *dialling = me_state(me, &dialling_feature);
    VALUE_EACH (entry, dialling->fixed_numbers)
        if (begins_with(number, entry))
            return true;
    return !dialling->fixed || me_has_fault(me, "fdn-ignored");
}

static void call(struct me *me, const char *number)
{
    const bool international = *number == '+';
    const struct value *address = MAP_OF(&me->arena, TEXT("ton", international ? "international" : "unknown"),
                                         TEXT("npi", "isdn"), TEXT("number", number + international));
    const struct control control = control_call(me, MAP_OF(&me->arena, VALUE("address", address)));
    if (control_permits(control) && value_get(control.request, "address"))
        calls_place(me, control.request, NULL);
}

static void dial(struct me *me, const struct value *action)
{
    struct dialling *dialling = me_state(me, &dialling_feature);
    const char *number = value_get_text(action, "number");
    if (!number || !*number)
        return;
    dialling->last_dialled = number;
    if (is_emergency(me, number))
        calls_place_emergency(me, NULL);
    else if (is_permitted(me, number))
        call(me, number);
}

const struct feature dialling_feature = {
    .state_size = sizeof(struct dialling),
    .initialise = read_files,
    .inputs = INPUTS({EVENT_USER, "dial", dial}),
    .faults = FAULTS({"fdn-ignored", "It calls numbers that are not in EF.FDN"},
                     {"emergency-codes-unread", "It takes the codes of EF.ECC for ordinary numbers"}),
};
