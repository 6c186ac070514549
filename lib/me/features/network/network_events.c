#include "lib/me/features/network/network_events.h"

#include "lib/me/core/cell.h"
#include "lib/me/core/events.h"
#include "lib/me/features/network/closed_groups.h"
#include "lib/me/features/network/registration.h"

struct reported {
    const struct value *location;
    const char *technology;
};

extern const struct feature network_events_feature;

static void report_location(struct me *me, struct reported *reported)
{
    const enum service_state service = registration_service(me);
    const struct value *now =
        MAP_OF(&me->arena, TEXT("location_status", registration_status(me)),
               ONLY_IF(service == SERVICE_NORMAL || me_has_fault(me, FAULT_LOCATION_WITHOUT_SERVICE),
                       VALUE("location", cell_location(me))));
    if (!reported->location || !value_equal(now, reported->location))
        event_download(me, "location_status", now);
    reported->location = now;
}

static void report_technology(struct me *me, struct reported *reported)
{
    const char *technology = cell_technology(me);
    if (registration_service(me) == SERVICE_NONE ||
        (text_is(technology, reported->technology) && !me_has_fault(me, FAULT_TECHNOLOGY_REPORTED_PER_CELL)))
        return;
    reported->technology = technology;
    const struct value *objects = MAP_OF(&me->arena, TEXT("access_technology", technology));
    event_download(me, "access_technology_change", objects);
    event_download(me, "access_technologies_change", objects);
}

void network_events_report(struct me *me)
{
    struct reported *reported = me_state(me, &network_events_feature);
    report_technology(me, reported);
    report_location(me, reported);
    closed_groups_report(me);
}

static void report_present_state(struct me *me)
{
    struct reported *reported = me_state(me, &network_events_feature);
    *reported = (struct reported){0};
    report_technology(me, reported);
    report_location(me, reported);
}

static struct member rejecting_area(struct me *me, const char *update_type)
{
    struct arena *arena = &me->scratch;
    const struct value *cell = cell_current(me), *plmn = value_get(cell, "plmn"),
                       *area = value_get(cell, "area");
    if (cell_access(me) >= ACCESS_E_UTRAN)
        return VALUE("tracking_area_identification",
                     MAP_OF(arena, VALUE("plmn", plmn),
                            TEXT("radio", cell_access(me) == ACCESS_NG_RAN ? "ng_ran" : "e_utran"),
                            VALUE("tac", area)));
    if (text_is(update_type, "gprs_attach"))
        return VALUE("routing_area_identification", MAP_OF(arena, VALUE("plmn", plmn), VALUE("lac", area),
                                                           INT("rac", value_get_int(cell, "rac", 1))));
    return VALUE("location", MAP_OF(arena, VALUE("plmn", plmn), VALUE("area_code", area)));
}

void network_events_report_rejection(struct me *me, const char *update_type, const struct value *rejection)
{
    event_download(
        me, "network_rejection",
        MAP_OF(&me->scratch,
               ONLY_IF(!me_has_fault(me, FAULT_REJECTING_AREA_MISSING), rejecting_area(me, update_type)),
               TEXT("access_technology", cell_technology(me)), TEXT("update_type", update_type),
               VALUE("rejection_cause", value_get(rejection, "cause")),
               VALUE("extended_rejection_cause", value_get(rejection, "extended_cause"))));
}

const struct feature network_events_feature = {
    .state_size = sizeof(struct reported),
    .events_set = report_present_state,
};
