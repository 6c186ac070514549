#include "lib/seq/template/device.h"

bool device_holds(struct tested_device *device, const char *expression, bool *out, struct error *error)
{
    enum ics_answer answer;
    if (!ics_holds(device->arena, device->ics, expression, &answer, error))
        return false;
    *out = answer == ICS_YES;
    device->undeclared = answer == ICS_UNANSWERED;
    if (!device->answers)
        device->answers = value_add_map(device->arena, NULL, NULL);
    if (!value_get(device->answers, expression))
        value_add_bool(device->arena, device->answers, expression, *out);
    return !device->undeclared || FAIL(error, "the ICS does not say whether %s", expression);
}

bool device_value(struct tested_device *device, const char *item, bool may_be_undeclared,
                  const struct value **out, struct error *error)
{
    *out = ics_value(device->ics, item);
    device->undeclared = !*out && !may_be_undeclared;
    return !device->undeclared || FAIL(error, "the ICS gives no value for %s", item);
}

bool device_lacks(const struct tested_device *device, enum device_part part)
{
    static const char *const items[] = {[PART_DISPLAY] = "A.1/84", [PART_KEYPAD] = "A.1/85"};
    return ics_option(device->ics, items[part]) == ICS_NO;
}

/* A profile is not held against options that we only assumed. */
static const struct ics *profile_basis(const struct tested_device *device)
{
    return device->assumed ? ics_unanswered(device->arena, device->ics) : device->ics;
}

const char *device_profile_coverage(const struct tested_device *device)
{
    return ics_profile_coverage(device->arena, profile_basis(device));
}

bool device_check_profile(struct tested_device *device, struct bytes profile, struct mismatch *mismatch)
{
    const struct value *first = value_first(ics_check_profile(device->arena, profile_basis(device), profile));
    if (!first)
        return true;
    const bool set = value_get_true(first, "expected");
    *mismatch = (struct mismatch){
        .field = arena_printf(device->arena, "%s (%s)", value_get_text(first, "name"),
                              value_get_text(first, "bit")),
        .expected = set ? "set, by the ICS" : "clear, by the ICS",
        .got = set ? "clear" : "set",
    };
    return false;
}
