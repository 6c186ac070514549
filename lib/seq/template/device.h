/* What a sequence may ask about the terminal under test: its ICS. */
#ifndef STK_SEQ_TEMPLATE_DEVICE_H
#define STK_SEQ_TEMPLATE_DEVICE_H

#include "lib/event/pattern.h"
#include "lib/ics/ics.h"

struct tested_device {
    struct arena *arena;
    const struct ics *ics;
    bool undeclared;       /* A question failed because the ICS leaves it open, and not for a mistake. */
    struct value *answers; /* A map of the conditions asked so far, in order; or NULL. */
    bool assumed;          /* Nobody declared the ICS, and the terminal is not ours. */
};

enum device_part {
    PART_DISPLAY,
    PART_KEYPAD,
};

bool device_holds(struct tested_device *device, const char *expression, bool *out, struct error *error);
/* An item of table A.2. `*out` is NULL for an undeclared one, where that is allowed. */
bool device_value(struct tested_device *device, const char *item, bool may_be_undeclared,
                  const struct value **out, struct error *error);
/* Only where the ICS says so. */
bool device_lacks(const struct tested_device *device, enum device_part part);
/* Which bits device_check_profile() covers. */
NEVER_NULL const char *device_profile_coverage(const struct tested_device *device);
bool device_check_profile(struct tested_device *device, struct bytes profile, struct mismatch *mismatch);

#endif
