#include "lib/me/features/calls/dialling.h"

#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/calls/calls.h"
#include "lib/me/features/calls/control.h"
#include "lib/me/features/calls/ss_string.h"
#include "lib/me/features/calls/supplementary.h"

enum {
    SERVICE_FDN = 2,
};

struct dialling {
    const struct value *emergency_codes, *fixed_numbers;
    bool fixed;
    const char *last_dialled;
};

extern const struct feature dialling_feature;

static void read_files(struct me *me)
{
    struct dialling *dialling = me_state(me, &dialling_feature);
    const struct value *table = uicc_read(me, "MF/ADF.USIM/EF.EST", 0);
    dialling->emergency_codes = uicc_read_records(me, "MF/ADF.USIM/EF.ECC");
    dialling->fixed = uicc_has_service(me, SERVICE_FDN) && value_lists(value_get(table, "services"), "fdn");
    dialling->fixed_numbers =
        dialling->fixed && me_option(me, O_FDN) ? uicc_read_records(me, "MF/ADF.USIM/EF.FDN") : NULL;
}

static bool is_emergency(struct me *me, const char *number)
{
    const struct dialling *dialling = me_state(me, &dialling_feature);
    VALUE_EACH (record, me_has_fault(me, FAULT_EMERGENCY_CODES_UNREAD) ? NULL : dialling->emergency_codes)
        if (text_is(value_get_text(record, "code"), number))
            return true;
    return text_is(number, "112") || text_is(number, "911");
}

bool dialling_is_fixed(struct me *me)
{
    const struct dialling *dialling = me_state(me, &dialling_feature);
    return dialling->fixed;
}

const char *dialling_number(struct me *me, const struct value *address)
{
    const char *digits = value_get_text(address, "number");
    if (!digits || !*digits)
        return NULL;
    return text_is(value_get_text(address, "ton"), "international") ? arena_printf(&me->arena, "+%s", digits)
                                                                    : digits;
}

/* An entry of EF.FDN stands for every number that begins with it, and '?' for any digit. */
static bool begins_with(const char *number, const char *entry)
{
    while (*entry && *number && (*entry == *number || (*entry == '?' && *number != '+'))) {
        entry++;
        number++;
    }
    return !*entry;
}

/* EF.BDN is not checked here: that is for the card to do, in call control. */
static bool is_permitted(struct me *me, const char *number)
{
    const struct dialling *dialling = me_state(me, &dialling_feature);
    VALUE_EACH (record, dialling->fixed_numbers) {
        const char *entry = dialling_number(me, record);
        if (entry && begins_with(number, entry))
            return true;
    }
    return !dialling->fixed || me_has_fault(me, FAULT_FDN_IGNORED);
}

static const struct value *request_for(struct me *me, const char *dialled)
{
    struct arena *arena = &me->arena;
    const enum supplementary_kind kind = supplementary_kind_of(me, dialled);
    if (kind == SUPPLEMENTARY_SS)
        return MAP_OF(arena, VALUE("ss_string", MAP_OF(arena, TEXT("string", dialled))));
    if (kind == SUPPLEMENTARY_USSD)
        return MAP_OF(arena, VALUE("ussd_string", MAP_OF(arena, TEXT("text", dialled))));
    const bool international = *dialled == '+';
    return MAP_OF(arena,
                  VALUE("address", MAP_OF(arena, TEXT("ton", international ? "international" : "unknown"),
                                          TEXT("npi", "isdn"), TEXT("number", dialled + international))));
}

static void carry_out(struct me *me, struct control control)
{
    const char *number = dialling_number(me, value_get(control.request, "address"));
    if (!control_permits(control))
        return;
    if (!number)
        supplementary_start(me, control_string(control), NULL);
    else if (me_has_fault(me, FAULT_CHANGED_NUMBER_CHECKED) && is_emergency(me, number))
        calls_place_emergency(me);
    else if (!me_has_fault(me, FAULT_CHANGED_NUMBER_CHECKED) || is_permitted(me, number))
        calls_place(me, control.request, NULL);
}

void dialling_request(struct me *me, const char *dialled)
{
    carry_out(me, control_call(me, request_for(me, dialled)));
}

static void dial_number(struct me *me, const char *number)
{
    struct dialling *dialling = me_state(me, &dialling_feature);
    if (!number || !*number)
        return;
    if (ss_string_is_local(number)) {
        screen_notify(me, "This phone does not take that code");
        return;
    }
    dialling->last_dialled = number;
    if (is_emergency(me, number) && !me_has_fault(me, FAULT_EMERGENCY_CALL_CONTROLLED))
        calls_place_emergency(me);
    else if (is_permitted(me, number))
        dialling_request(me, number);
}

static void dial(struct me *me, const struct value *action)
{
    dial_number(me, value_get_text(action, "number"));
}

static void redial(struct me *me, const struct value *action)
{
    (void)action;
    const struct dialling *dialling = me_state(me, &dialling_feature);
    if (dialling->last_dialled && me_has_fault(me, FAULT_REDIAL_NOT_CONTROLLED))
        carry_out(me, (struct control){CONTROL_ALLOWED, request_for(me, dialling->last_dialled)});
    else
        dial_number(me, dialling->last_dialled);
}

const struct feature dialling_feature = {
    .state_size = sizeof(struct dialling),
    .initialise = read_files,
    .inputs = INPUTS({EVENT_USER, "dial", dial}, {EVENT_USER, "redial", redial}),
};
