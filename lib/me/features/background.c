/* What a real phone does besides the test, at seeded times: --me ref:busy. The network's side of it is not
 * any sequence's, so the terminal reports that too. */
#include "lib/event/vocabulary.h"
#include "lib/me/core/cell.h"
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/network/registration.h"
#include "lib/me/features/packet/packet_control.h"

enum {
    SPARE_IDENTITY = 7,
    DNS_PORT = 53,
    LONGEST_PAUSE_BITS = 13, /* Pauses are up to 2^13 ms, and as often short as long. */
};

struct background {
    uint64_t random;
    bool updating; /* A registration procedure of its own awaits the network. */
    bool attached, saves_power;
};

extern const struct feature background_feature;

static uint32_t draw(struct me *me, uint32_t below)
{
    struct background *background = me_state(me, &background_feature);
    /* SplitMix64 */
    uint64_t bits = me->busy_seed + (background->random += UINT64_C(0x9E3779B97F4A7C15));
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((bits ^ bits >> 31) % below);
}

static void report(struct me *me, enum event_kind kind, const char *name, const struct value *fields)
{
    me->harness->report(me->harness, kind,
                        MAP_OF(&me->scratch, TEXT(event_name_key(kind), name), ALL_OF(fields)));
}

static void connect_to(struct me *me, const char *apn)
{
    static const char *const messages[][3] = {
        [PACKET_PDP] = {"ACTIVATE PDP CONTEXT REQUEST", "ACTIVATE PDP CONTEXT ACCEPT"},
        [PACKET_PDN] = {"PDN CONNECTIVITY REQUEST", "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST",
                        "ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT"},
        [PACKET_PDU] = {"PDU SESSION ESTABLISHMENT REQUEST", "PDU SESSION ESTABLISHMENT ACCEPT"},
    };
    struct packet_connection connection = {
        .kind = packet_kind_here(me), .identity = SPARE_IDENTITY, .apn = apn};
    if (packet_control(me, &connection) != PACKET_REQUESTED)
        return;
    report(me, EVENT_TO_NETWORK, messages[connection.kind][0], connection.request);
    report(me, EVENT_FROM_NETWORK, messages[connection.kind][1],
           MAP_OF(&me->scratch, TEXT(connection.kind == PACKET_PDU ? "dnn" : "apn", apn)));
    if (messages[connection.kind][2])
        report(me, EVENT_TO_NETWORK, messages[connection.kind][2], NULL);
}

static void connect_to_ims(struct me *me)
{
    connect_to(me, "ims");
}

static void connect_for_emergencies(struct me *me)
{
    connect_to(me, "sos");
}

static void update_periodically(struct me *me)
{
    static const char *const messages[][2] = {
        [ACCESS_GERAN] = {"LOCATION UPDATING REQUEST", "LOCATION UPDATING ACCEPT"},
        [ACCESS_UTRAN] = {"ROUTING AREA UPDATE REQUEST", "ROUTING AREA UPDATE ACCEPT"},
        [ACCESS_E_UTRAN] = {"TRACKING AREA UPDATE REQUEST", "TRACKING AREA UPDATE ACCEPT"},
        [ACCESS_NG_RAN] = {"REGISTRATION REQUEST", "REGISTRATION ACCEPT"},
    };
    const struct background *background = me_state(me, &background_feature);
    if (background->updating)
        return;
    report(me, EVENT_TO_NETWORK, messages[cell_access(me)][0],
           MAP_OF(&me->scratch, TEXT("type", "periodic")));
    report(me, EVENT_FROM_NETWORK, messages[cell_access(me)][1], NULL);
}

static void ask_for_a_name(struct me *me)
{
    const struct value *query = MAP_OF(&me->scratch, TEXT("protocol", "udp"), TEXT("address", "192.0.2.53"),
                                       INT("port", DNS_PORT), TEXT("data", "0001"));
    report(me, EVENT_TO_NETWORK, "SERVICE REQUEST", NULL);
    report(me, EVENT_TO_NETWORK, "DATA", query);
    report(me, EVENT_FROM_NETWORK, "DATA", query);
}

static void receive_message(struct me *me)
{
    report(me, EVENT_TO_NETWORK, "PAGING RESPONSE", NULL);
    report(me, EVENT_FROM_NETWORK, "SMS-DELIVER",
           MAP_OF(&me->scratch, TEXT("originator", "+15550100"), INT("pid", 0), TEXT("text", "Welcome")));
    report(me, EVENT_TO_NETWORK, "CP-ACK", NULL);
    report(me, EVENT_TO_NETWORK, "RP-ACK", NULL);
    report(me, EVENT_DISPLAY, "tone", NULL);
}

static void start_isim(struct me *me)
{
    if (uicc_enter_isim(me)) {
        uicc_status(me, STATUS_INITIALISED);
        uicc_leave_isim(me);
    }
    /* EF.DIR was read in the MF, and AUTHENTICATE needs the USIM. */
    uicc_read(me, "MF/ADF.USIM/EF.AD", 0);
}

static void do_a_chore(struct me *me, int argument);

static void plan_chore(struct me *me)
{
    me_after(me, (1 + draw(me, 2U << draw(me, LONGEST_PAUSE_BITS))) * SECONDS(0.001), do_a_chore, 0);
}

static void do_a_chore(struct me *me, int argument)
{
    static void (*const chores[])(struct me *) = {connect_to_ims,      connect_for_emergencies,
                                                  update_periodically, ask_for_a_name,
                                                  receive_message,     start_isim};
    const struct background *background = me_state(me, &background_feature);
    (void)argument;
    if (me->on && !background->saves_power && registration_service(me) == SERVICE_NORMAL)
        chores[draw(me, COUNT_OF(chores))](me);
    plan_chore(me);
}

static void start(struct me *me)
{
    if (!me->busy_seed)
        return;
    report(me, EVENT_DISPLAY, "tone", NULL);
    report(me, EVENT_DISPLAY, "notice", MAP_OF(&me->scratch, TEXT("text", "Starting")));
    screen_go_idle(me);
    plan_chore(me);
}

static void before_sending(struct me *me, const char *message)
{
    struct background *background = me_state(me, &background_feature);
    background->attached |= text_is(message, "ATTACH REQUEST");
    if (!me->busy_seed || background->attached || !text_is(message, "ACTIVATE PDP CONTEXT REQUEST"))
        return;
    background->attached = true;
    report(me, EVENT_TO_NETWORK, "ATTACH REQUEST", MAP_OF(&me->scratch, TEXT("type", "gprs")));
    report(me, EVENT_FROM_NETWORK, "ATTACH ACCEPT", NULL);
    report(me, EVENT_TO_NETWORK, "ATTACH COMPLETE", NULL);
}

static void after_sending(struct me *me, const char *message, const struct value *fields)
{
    struct background *background = me_state(me, &background_feature);
    const struct event_type *type = me->busy_seed ? event_type_named(EVENT_TO_NETWORK, message) : NULL;
    if (!type || type->role != ROLE_REQUEST)
        return;
    background->updating |= type->topic == TOPIC_REGISTRATION;
    if (type->topic == TOPIC_CONNECTION && !draw(me, 3))
        report(me, EVENT_TO_NETWORK, message, fields);
}

static void hear_network(struct me *me, const struct value *message)
{
    struct background *background = me_state(me, &background_feature);
    const struct event_type *type = me->busy_seed ? event_type_of(EVENT_FROM_NETWORK, message) : NULL;
    background->updating &= !type || type->topic != TOPIC_REGISTRATION;
    if (type && text_is(type->name, "CONNECT"))
        report(me, EVENT_TO_NETWORK, "CONNECT ACKNOWLEDGE", NULL);
}

static void save_power(struct me *me, const struct value *action)
{
    (void)action;
    ((struct background *)me_state(me, &background_feature))->saves_power = true;
}

const struct feature background_feature = {
    .state_size = sizeof(struct background),
    .inputs =
        INPUTS({EVENT_FROM_NETWORK, "*", hear_network}, {EVENT_USER, "enable_power_saving", save_power}),
    .start = start,
    .sending = before_sending,
    .sent = after_sending,
    .outlives_card = true,
};
