#include "lib/me/features/packet/packet.h"

#include "lib/me/core/cell.h"
#include "lib/me/core/events.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/network/clock.h"
#include "lib/me/features/network/plmn_selection.h"
#include "lib/me/features/network/registration.h"
#include "lib/me/features/packet/packet_control.h"

enum {
    MOST_PACKET_OBSERVERS = 4,
    MOST_RETRIES = 1,
    TRANSACTION_VALUES = 8,
    SERVICE_PS_DATA_OFF = 117,
    SERVICE_ROAMING_EXEMPTIONS = 131,
};

#define RETRY_DELAY SECONDS(1)

static const struct {
    const char *type, *name_key, *type_key;
    const char *request, *completion, *release, *release_completion;
} kinds[] = {
    [PACKET_PDP] = {"pdp", "apn", "pdp_type", "ACTIVATE PDP CONTEXT REQUEST", NULL,
                    "DEACTIVATE PDP CONTEXT REQUEST", "DEACTIVATE PDP CONTEXT ACCEPT"},
    [PACKET_PDN] = {"pdn", "apn", "pdn_type", "PDN CONNECTIVITY REQUEST",
                    "ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT", "PDN DISCONNECT REQUEST",
                    "DEACTIVATE EPS BEARER CONTEXT ACCEPT"},
    [PACKET_PDU] = {"pdu", "dnn", "pdu_session_type", "PDU SESSION ESTABLISHMENT REQUEST", NULL,
                    "PDU SESSION RELEASE REQUEST", "PDU SESSION RELEASE COMPLETE"},
};

struct packet {
    struct packet_connection *connections; /* Those that have not ended, the newest first. */
    packet_observer *observers[MOST_PACKET_OBSERVERS];
    const char *default_apn;
    const struct value *route_rules;
    const struct value *exemptions; /* EF.3GPPPSDATAOFF */
    bool data_off;
};

extern const struct feature packet_feature;

static struct packet *packet_of(struct me *me)
{
    return me_state(me, &packet_feature);
}

enum packet_kind packet_kind_here(struct me *me)
{
    const enum radio_access access = cell_access(me);
    return access == ACCESS_NG_RAN ? PACKET_PDU : access == ACCESS_E_UTRAN ? PACKET_PDN : PACKET_PDP;
}

static const char *requested_name(const struct packet_connection *connection)
{
    return value_get_text(connection->request, kinds[connection->kind].name_key);
}

void packet_observe(struct me *me, packet_observer *observer)
{
    packet_observer **slot = packet_of(me)->observers, **last = slot + MOST_PACKET_OBSERVERS - 1;
    while (slot < last && *slot && *slot != observer)
        slot++;
    *slot = observer;
}

/* TS 31.111 7.5.25. */
static void download_status(struct me *me, const struct packet_connection *connection, const char *status)
{
    struct arena *arena = &me->scratch;
    const bool outcome = !text_is(status, "dropped") && !me_has_fault(me, FAULT_CONNECTION_EVENT_BARE);
    event_download(
        me, "data_connection_status_change",
        MAP_OF(arena, TEXT("source", connection->state == PACKET_RELEASED ? "terminal" : "network"),
               TEXT("data_connection_status", status),
               TEXT("data_connection_type", kinds[connection->kind].type),
               VALUE("sm_cause", value_get(connection->answer, "cause")),
               INT("transaction", connection->identity % TRANSACTION_VALUES),
               ONLY_IF(clock_has_zone(me), TEXT("date_time", clock_date_time(me))),
               VALUE("location_information", cell_location(me)),
               TEXT("access_technology", cell_technology(me)),
               TEXT("location_status", registration_status(me)),
               ONLY_IF(outcome, TEXT("apn", requested_name(connection))),
               ONLY_IF(outcome,
                       VALUE("pdp_type", value_get(connection->request, kinds[connection->kind].type_key)))));
}

static void unlink_if_ended(struct me *me, const struct packet_connection *connection)
{
    struct packet_connection **link = &packet_of(me)->connections;
    while (*link && *link != connection)
        link = &(*link)->next;
    if (*link && connection->state > PACKET_RELEASING)
        *link = connection->next;
}

static void change(struct me *me, struct packet_connection *connection, enum packet_state state)
{
    static const char *const statuses[] = {[PACKET_ACTIVE] = "successful",
                                           [PACKET_REJECTED] = "rejected",
                                           [PACKET_RELEASED] = "dropped",
                                           [PACKET_DROPPED] = "dropped"};
    connection->state = state;
    unlink_if_ended(me, connection);
    packet_observer **observers = packet_of(me)->observers;
    for (size_t i = 0; i < MOST_PACKET_OBSERVERS && observers[i]; i++)
        observers[i](me, connection);
    if (statuses[state])
        download_status(me, connection, statuses[state]);
}

static struct packet_connection *with_identity(struct me *me, int identity)
{
    struct packet_connection *connection = packet_of(me)->connections;
    while (connection && connection->identity != identity)
        connection = connection->next;
    return connection;
}

static struct packet_connection *add(struct me *me, const char *apn, const struct value *wishes)
{
    struct packet_connection *connection = ARENA_NEW(&me->arena, struct packet_connection);
    int identity = 1;
    while (with_identity(me, identity))
        identity++;
    *connection = (struct packet_connection){.next = packet_of(me)->connections,
                                             .kind = packet_kind_here(me),
                                             .identity = identity,
                                             .users = 1,
                                             .wishes = wishes,
                                             .apn = apn};
    return packet_of(me)->connections = connection;
}

/* TS 24.526 4.2.2: the first rule whose traffic descriptor fits gives the slice. */
static const struct value *slice_for(struct me *me, const struct packet_connection *connection)
{
    VALUE_EACH (rule, connection->kind == PACKET_PDU ? packet_of(me)->route_rules : NULL)
        if (!value_get(rule, "dnn") || text_is(value_get_text(rule, "dnn"), requested_name(connection)))
            return value_get(rule, "s_nssai");
    return NULL;
}

static void retry(struct me *me, int identity);

static enum packet_state attempt(struct me *me, struct packet_connection *connection)
{
    const enum packet_state state = packet_control(me, connection);
    if (state == PACKET_CARD_BUSY && connection->retries++ < MOST_RETRIES) {
        me_after(me, RETRY_DELAY, retry, connection->identity);
        return PACKET_REQUESTED;
    }
    if (state == PACKET_REQUESTED)
        me_send(me, kinds[connection->kind].request,
                MAP_OF(&me->arena, ALL_OF(connection->request), VALUE("s_nssai", slice_for(me, connection))));
    return state;
}

static void retry(struct me *me, int identity)
{
    struct packet_connection *connection = with_identity(me, identity);
    if (connection && connection->state == PACKET_REQUESTED)
        change(me, connection, attempt(me, connection));
}

static bool has_name(const struct packet_connection *connection, const char *apn)
{
    return text_is(connection->apn, apn) || text_is(requested_name(connection), apn);
}

struct packet_connection *packet_request(struct me *me, const char *apn, const struct value *wishes)
{
    apn = apn ? apn : packet_of(me)->default_apn;
    for (struct packet_connection *known = packet_of(me)->connections; known; known = known->next) {
        const bool same = apn ? has_name(known, apn) : !known->apn && !known->is_default;
        if (same && known->state != PACKET_RELEASING && !me_has_fault(me, FAULT_CONNECTION_NOT_SHARED)) {
            known->users++;
            return known;
        }
    }
    struct packet_connection *connection = add(me, apn, wishes);
    connection->state = attempt(me, connection);
    unlink_if_ended(me, connection);
    return connection;
}

static struct packet_connection *find_default(struct me *me)
{
    struct packet_connection *connection = packet_of(me)->connections;
    while (connection && !connection->is_default)
        connection = connection->next;
    return connection;
}

struct packet_connection *packet_request_default(struct me *me)
{
    if (packet_kind_here(me) == PACKET_PDP || me_has_fault(me, FAULT_DEFAULT_CONNECTION_UNUSED))
        return packet_request(me, NULL, NULL);
    struct packet_connection *connection = find_default(me);
    if (!connection) {
        connection = add(me, NULL, NULL);
        connection->is_default = true;
        connection->state = PACKET_ACTIVE;
    }
    connection->users++;
    return connection;
}

void packet_release(struct me *me, struct packet_connection *connection)
{
    if (--connection->users > 0 || connection->state >= PACKET_RELEASING ||
        me_has_fault(me, FAULT_CONNECTION_NOT_RELEASED))
        return;
    connection->state = PACKET_RELEASING;
    me_send(me, kinds[connection->kind].release,
            MAP_OF(&me->arena, TEXT(kinds[connection->kind].name_key, requested_name(connection))));
}

bool packet_data_is_off(struct me *me)
{
    const struct packet *packet = packet_of(me);
    const bool abroad = uicc_has_service(me, SERVICE_ROAMING_EXEMPTIONS) && !plmn_is_home(me);
    const bool exempt =
        value_lists(value_get(packet->exemptions, abroad ? "exempt_when_roaming" : "exempt"), "bip") &&
        !me_has_fault(me, FAULT_DATA_OFF_EXEMPTION_IGNORED);
    return packet->data_off && !exempt && !me_has_fault(me, FAULT_DATA_OFF_IGNORED);
}

/* ---- From the network ---- */

/* The newest connection in that state, of those that the message may mean. It keeps the message. */
static struct packet_connection *addressee(struct me *me, const struct value *message,
                                           enum packet_state state)
{
    for (struct packet_connection *known = packet_of(me)->connections; known; known = known->next) {
        const char *name = value_get_text(message, kinds[known->kind].name_key);
        if (known->state == state && (!name || has_name(known, name))) {
            known->answer = message;
            return known;
        }
    }
    return NULL;
}

static void accepted(struct me *me, const struct value *message)
{
    struct packet_connection *connection = addressee(me, message, PACKET_REQUESTED);
    if (connection && kinds[connection->kind].completion)
        me_send(me, kinds[connection->kind].completion, NULL);
    if (connection)
        change(me, connection, PACKET_ACTIVE);
}

static void rejected(struct me *me, const struct value *message)
{
    struct packet_connection *connection = addressee(me, message, PACKET_REQUESTED);
    if (connection)
        change(me, connection, PACKET_REJECTED);
}

static void release_accepted(struct me *me, const struct value *message)
{
    struct packet_connection *connection = addressee(me, message, PACKET_RELEASING);
    if (connection)
        change(me, connection, PACKET_RELEASED);
}

static void deactivated(struct me *me, const struct value *message)
{
    struct packet_connection *asked = addressee(me, message, PACKET_RELEASING),
                             *connection = asked ? asked : addressee(me, message, PACKET_ACTIVE);
    me_send(me, kinds[connection ? connection->kind : packet_kind_here(me)].release_completion, NULL);
    if (connection)
        change(me, connection, asked ? PACKET_RELEASED : PACKET_DROPPED);
}

static void update_policy(struct me *me, const struct value *message)
{
    if (!me_has_fault(me, FAULT_ROUTE_POLICY_IGNORED))
        packet_of(me)->route_rules = value_get(message, "ursp");
    me_send(me, "MANAGE UE POLICY COMPLETE", NULL);
}

/* TS 24.301 5.5.1.2.2: an attach carries the request for the default PDN connection. */
static bool request_with_attach(struct me *me, struct value *attach)
{
    if (packet_kind_here(me) != PACKET_PDN)
        return true;
    struct packet_connection *connection = find_default(me);
    connection = connection ? connection : add(me, NULL, NULL);
    connection->is_default = true;
    const enum packet_state state = packet_control(me, connection);
    connection->state = state == PACKET_REQUESTED ? PACKET_ACTIVE : state;
    unlink_if_ended(me, connection);
    value_set(&me->arena, attach, VALUE("pdn", connection->request));
    return state == PACKET_REQUESTED;
}

/* ---- From the user ---- */

static void set_default_apn(struct me *me, const struct value *action)
{
    packet_of(me)->default_apn = value_get_text(action, "apn");
}

static void set_data_off(struct me *me, const struct value *action)
{
    packet_of(me)->data_off = value_get_true(action, "active");
}

static void connect_data(struct me *me, const struct value *action)
{
    packet_request(me, value_get_text(action, "apn"), action);
}

static void disconnect_data(struct me *me, const struct value *action)
{
    for (struct packet_connection *known = packet_of(me)->connections; known; known = known->next)
        if (has_name(known, value_get_text(action, "apn")))
            packet_release(me, known);
}

static void read_exemptions(struct me *me)
{
    packet_of(me)->exemptions =
        uicc_has_service(me, SERVICE_PS_DATA_OFF) ? uicc_read(me, "EF.3GPPPSDATAOFF", 0) : NULL;
    registration_add_contributor(me, request_with_attach);
}

static void forget_connections(struct me *me)
{
    packet_of(me)->connections = NULL;
}

const struct feature packet_feature = {
    .state_size = sizeof(struct packet),
    .outlives_card = true,
    .initialise = read_exemptions,
    .forget = forget_connections,
    .inputs =
        INPUTS({EVENT_USER, "set_default_apn", set_default_apn}, {EVENT_USER, "set_data_off", set_data_off},
               {EVENT_USER, "connect_data", connect_data}, {EVENT_USER, "disconnect_data", disconnect_data},
               {EVENT_FROM_NETWORK, "ACTIVATE PDP CONTEXT ACCEPT", accepted},
               {EVENT_FROM_NETWORK, "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", accepted},
               {EVENT_FROM_NETWORK, "PDU SESSION ESTABLISHMENT ACCEPT", accepted},
               {EVENT_FROM_NETWORK, "ACTIVATE PDP CONTEXT REJECT", rejected},
               {EVENT_FROM_NETWORK, "PDN CONNECTIVITY REJECT", rejected},
               {EVENT_FROM_NETWORK, "PDU SESSION ESTABLISHMENT REJECT", rejected},
               {EVENT_FROM_NETWORK, "DEACTIVATE PDP CONTEXT ACCEPT", release_accepted},
               {EVENT_FROM_NETWORK, "DEACTIVATE PDP CONTEXT REQUEST", deactivated},
               {EVENT_FROM_NETWORK, "DEACTIVATE EPS BEARER CONTEXT REQUEST", deactivated},
               {EVENT_FROM_NETWORK, "PDU SESSION RELEASE COMMAND", deactivated},
               {EVENT_FROM_NETWORK, "MANAGE UE POLICY COMMAND", update_policy}),
};
