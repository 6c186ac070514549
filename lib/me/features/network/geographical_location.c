/* GEOGRAPHICAL LOCATION REQUEST and its report (TS 31.111 clauses 6.4.40 and 7.10). The terminal knows
 * two shapes: a point, with or without its altitude. */
#include "lib/me/core/screen.h"

struct positioning {
    const struct value *fix;
    const struct value *request; /* The parameters, until they are answered. */
};

extern const struct feature geographical_location_feature;

static bool prefers(const struct value *request, const char *shape)
{
    return value_lists(value_get(request, "gad_shapes"), shape);
}

static const struct value *shape_of(struct me *me, const struct positioning *positioning)
{
    const struct value *fix = positioning->fix;
    const int64_t altitude = value_get_int(fix, "altitude", 0);
    const bool solid =
        value_get(fix, "altitude") && !me_has_fault(me, FAULT_ALTITUDE_LEFT_OUT) &&
        (prefers(positioning->request, "point_with_altitude") || !prefers(positioning->request, "point")) &&
        !text_is(value_get_text(positioning->request, "vertical_accuracy"), "not_requested");
    return MAP_OF(&me->scratch, TEXT("type", solid ? "point_with_altitude" : "point"),
                  VALUE("latitude", value_get(fix, "latitude")),
                  VALUE("longitude", value_get(fix, "longitude")),
                  ONLY_IF(solid, INT("altitude", altitude < 0 ? -altitude : altitude)),
                  ONLY_IF(solid, BOOL("depth", altitude < 0)));
}

static void report(struct me *me, int unused)
{
    (void)unused;
    struct positioning *positioning = me_state(me, &geographical_location_feature);
    if (!positioning->request)
        return;
    const struct value *shapes =
        positioning->fix ? MAP_OF(&me->scratch, VALUE("shape", shape_of(me, positioning))) : NULL;
    positioning->request = NULL;
    me_envelope(me, MAP_OF(&me->scratch, TEXT("type", "GEOGRAPHICAL LOCATION REPORTING"),
                           VALUE("gad_shapes", shapes)));
}

static void request_location(struct me *me)
{
    struct positioning *positioning = me_state(me, &geographical_location_feature);
    if (!me_needs(me, O_Geo_Location_Discovery))
        return;
    if (!positioning->request) {
        positioning->request = me_object(me, "geographical_location_parameters");
        const int64_t exponent = value_get_int(positioning->request, "response_time", 0) & 7;
        me_after(me, positioning->fix ? 0 : SECONDS(1) << exponent, report, 0);
    }
    screen_inform(me);
    me_respond(me, "ok", NULL);
}

static void take_fix(struct me *me, const struct value *message)
{
    struct positioning *positioning = me_state(me, &geographical_location_feature);
    positioning->fix = value_get(message, "latitude") ? message : NULL;
    if (positioning->fix)
        report(me, 0);
}

static void forget_request(struct me *me)
{
    struct positioning *positioning = me_state(me, &geographical_location_feature);
    positioning->request = NULL;
}

const struct feature geographical_location_feature = {
    .state_size = sizeof(struct positioning),
    .outlives_card = true,
    .commands = COMMANDS({"GEOGRAPHICAL LOCATION REQUEST", request_location}),
    .inputs = INPUTS({EVENT_FROM_NETWORK, "GNSS", take_fix}),
    .forget = forget_request,
};
