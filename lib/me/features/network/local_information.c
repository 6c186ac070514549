/* PROVIDE LOCAL INFORMATION (TS 102 223 and TS 31.111, clause 6.4.15). */
#include "lib/me/core/cell.h"
#include "lib/me/features/network/clock.h"
#include "lib/me/features/network/closed_groups.h"
#include "lib/me/features/network/measurements.h"
#include "lib/me/features/network/plmn_selection.h"
#include "lib/me/features/network/registration.h"
#include "lib/me/features/user_interface/language.h"

struct battery {
    const char *state;
};

extern const struct feature local_information_feature;

static const struct value *location(struct me *me)
{
    struct value *object = MAP_OF(&me->scratch, ALL_OF(cell_location(me)));
    if (me_has_fault(me, FAULT_LOCATION_OF_HOME_NETWORK))
        value_set(&me->scratch, object, TEXT("plmn", "001-01"));
    if (me_has_fault(me, FAULT_CELL_IDENTITY_MISSING) && value_get(object, "cell_id"))
        value_set(&me->scratch, object, INT("cell_id", 0xFFFF));
    return MAP_OF(&me->scratch, VALUE("location", object));
}

/* The spare digit is 0 in place of the check digit (TS 23.003 clause 6.2.1). */
static const struct value *imei(struct me *me)
{
    const char *declared = value_text(me_declared(me, A_2_23));
    const char *sent = arena_printf(&me->scratch, "%.14s0", declared ? declared : "00000000000000");
    return MAP_OF(&me->scratch,
                  TEXT("imei", declared && me_has_fault(me, FAULT_IMEI_CHECK_DIGIT_SENT) ? declared : sent));
}

static const struct value *imeisv(struct me *me)
{
    const char *declared = value_text(me_declared(me, A_2_24)),
               *digits = declared ? declared : "0000000000000000";
    return MAP_OF(&me->scratch, TEXT("imeisv", me_has_fault(me, FAULT_SOFTWARE_VERSION_MISSING)
                                                   ? arena_printf(&me->scratch, "%.14s99", digits)
                                                   : digits));
}

static const struct value *date_time(struct me *me)
{
    return MAP_OF(&me->scratch, TEXT("date_time", clock_date_time(me)));
}

static const struct value *language(struct me *me)
{
    return MAP_OF(
        &me->scratch,
        TEXT("language", me_has_fault(me, FAULT_LANGUAGE_ALWAYS_ENGLISH) ? "en" : language_selected(me)));
}

static const struct value *timing_advance(struct me *me)
{
    struct arena *arena = &me->scratch;
    const int64_t advance = value_get_int(cell_current(me), "timing_advance", -1);
    const bool idle = !value_get_true(cell_current(me), "connected") && !me_has_fault(me, FAULT_NEVER_IDLE);
    const bool ng_ran = cell_access(me) == ACCESS_NG_RAN;
    const char *status = idle ? "idle" : ng_ran ? "connected" : "not_idle";
    if (cell_access(me) == ACCESS_UTRAN)
        return NULL;
    if (cell_access(me) == ACCESS_GERAN)
        return MAP_OF(arena, VALUE("timing_advance", MAP_OF(arena, TEXT("status", status),
                                                            INT("advance", advance < 0 ? 0 : advance))));
    return MAP_OF(arena, VALUE(ng_ran ? "ng_ran_timing_advance" : "eutran_timing_advance",
                               MAP_OF(arena, TEXT("me_status", status),
                                      advance < 0 ? TEXT("timing_advance", "never_connected")
                                                  : INT("timing_advance", advance))));
}

static const struct value *technology(struct me *me)
{
    return MAP_OF(&me->scratch,
                  TEXT("access_technology",
                       me_has_fault(me, FAULT_TECHNOLOGY_ALWAYS_GSM) ? "gsm" : cell_technology(me)));
}

static const struct value *locations(struct me *me)
{
    return MAP_OF(&me->scratch, ALL_OF(technology(me)), ALL_OF(location(me)));
}

static const struct value *all_measurements(struct me *me)
{
    return MAP_OF(&me->scratch, ALL_OF(technology(me)), NIL("measurements"), NIL("bcch_channel_list"),
                  ALL_OF(measurements_objects(me)));
}

static const struct value *search_mode(struct me *me)
{
    return MAP_OF(&me->scratch, TEXT("network_search_mode", plmn_search_mode(me)));
}

static const struct value *battery(struct me *me)
{
    const struct battery *battery = me_state(me, &local_information_feature);
    return MAP_OF(&me->scratch,
                  TEXT("battery_state", battery->state && !me_has_fault(me, FAULT_BATTERY_ALWAYS_FULL)
                                            ? battery->state
                                            : "full"));
}

static const struct value *slices(struct me *me)
{
    struct value *served = value_add_list(&me->scratch, NULL, NULL);
    VALUE_EACH (slice, registration_slices(me))
        value_append(served, NULL, MAP_OF(&me->scratch, NIL("sd"), ALL_OF(slice)));
    return MAP_OF(&me->scratch, VALUE("slices_information", MAP_OF(&me->scratch, VALUE("slices", served))));
}

enum need {
    NEEDS_NOTHING,
    NEEDS_CELL,
    NEEDS_SERVICE, /* On limited service the result says so. */
};

static const struct information {
    const char *name;
    const struct value *(*objects)(struct me *me); /* NULL for "no service". */
    enum need need;
} informations[] = {
    {"location", location, NEEDS_SERVICE},
    {"imei", imei},
    {"measurements", measurements_objects, NEEDS_SERVICE},
    {"date_time", date_time},
    {"language", language},
    {"timing_advance", timing_advance, NEEDS_CELL},
    {"access_technology", technology, NEEDS_CELL},
    {"imeisv", imeisv},
    {"search_mode", search_mode},
    {"battery", battery},
    {"access_technologies", technology, NEEDS_CELL},
    {"locations", locations, NEEDS_SERVICE},
    {"all_measurements", all_measurements, NEEDS_SERVICE},
    {"csg_id_list", closed_groups_csg_list},
    {"slices", slices, NEEDS_SERVICE},
    {"cag_information", closed_groups_cag_list},
};

static void answer(struct me *me, const struct information *information)
{
    const enum service_state service = registration_service(me);
    const struct value *objects =
        information->need != NEEDS_NOTHING && service == SERVICE_NONE ? NULL : information->objects(me);
    if (objects)
        me_respond(
            me, information->need == NEEDS_SERVICE && service == SERVICE_LIMITED ? "limited_service" : "ok",
            objects);
    else
        me_respond_because(me, "terminal_busy", "no_service", NULL);
}

static void provide(struct me *me)
{
    for (size_t i = 0; i < COUNT_OF(informations); i++) {
        if (text_is(informations[i].name, value_text(me_qualifier(me, "information")))) {
            answer(me, &informations[i]);
            return;
        }
    }
    me_respond(me, "beyond_capabilities", NULL);
}

static void set_battery(struct me *me, const struct value *action)
{
    struct battery *battery = me_state(me, &local_information_feature);
    battery->state = value_get_text(action, "state");
}

const struct feature local_information_feature = {
    .state_size = sizeof(struct battery),
    .outlives_card = true,
    .commands = COMMANDS({"PROVIDE LOCAL INFORMATION", provide}),
    .inputs = INPUTS({EVENT_USER, "set_battery", set_battery}),
};
