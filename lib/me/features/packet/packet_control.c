#include "lib/me/features/packet/packet_control.h"

#include "lib/me/core/uicc.h"
#include "lib/me/features/calls/control.h"

enum {
    FIRST_NSAPI = 5, /* TS 24.008 10.5.6.2 */
    LLC_SAPI = 3,
};

static const struct {
    uint32_t service;
    const char *object, *message;
} controls[] = {
    [PACKET_PDP] = {54, "pdp_context_parameters", "activate_pdp_context_request"},
    [PACKET_PDN] = {87, "eps_pdn_parameters", "pdn_connectivity_request"},
    [PACKET_PDU] = {128, "pdu_session_parameters", "pdu_session_establishment_request"},
};

/* TS 24.501 9.11.4.15: the DN request container holds the identity in UTF-8. */
static const struct value *pdu_elements(struct me *me, const char *dn_identity)
{
    if (!dn_identity)
        return NULL;
    struct value *elements = value_add_list(&me->arena, NULL, NULL);
    value_append(elements, NULL,
                 MAP_OF(&me->arena, TEXT("element", "dn_request_container"),
                        DATA("data", bytes_of_text(dn_identity))));
    return elements;
}

static const struct value *proposal(struct me *me, const struct packet_connection *connection)
{
    struct arena *arena = &me->arena;
    const char *type = value_get_text(connection->wishes, "pdu_session_type");
    if (connection->kind == PACKET_PDP)
        return MAP_OF(arena, INT("transaction", connection->identity - 1),
                      INT("nsapi", FIRST_NSAPI + connection->identity - 1), INT("llc_sapi", LLC_SAPI),
                      TEXT("qos", "000000"), TEXT("organisation", "ietf"), TEXT("pdp_type", "ipv4"),
                      TEXT("apn", connection->apn));
    if (connection->kind == PACKET_PDN)
        return MAP_OF(arena, INT("transaction", connection->identity),
                      TEXT("pdn_type", connection->is_default ? "ipv4v6" : "ipv4"),
                      TEXT("request_type", "initial_request"), TEXT("apn", connection->apn));
    return MAP_OF(arena, TEXT("dnn", connection->apn), INT("session_identity", connection->identity),
                  INT("transaction", connection->identity), TEXT("integrity_rate_uplink", "full"),
                  TEXT("integrity_rate_downlink", "full"), TEXT("pdu_session_type", type ? type : "ipv4v6"),
                  VALUE("elements", pdu_elements(me, value_get_text(connection->wishes, "dn_identity"))));
}

enum packet_state packet_control(struct me *me, struct packet_connection *connection)
{
    const char *object = controls[connection->kind].object;
    connection->request = proposal(me, connection);
    if (!uicc_has_service(me, controls[connection->kind].service) ||
        me_has_fault(me, FAULT_PACKET_CONTROL_SKIPPED))
        return PACKET_REQUESTED;
    const struct value *parameters =
        MAP_OF(&me->arena, TEXT("message", controls[connection->kind].message), ALL_OF(connection->request));
    const struct control control =
        control_ask(me, "CALL CONTROL", MAP_OF(&me->arena, VALUE(object, parameters)));
    if (control.verdict == CONTROL_CARD_BUSY && me_has_fault(me, FAULT_BUSY_CARD_TAKEN_FOR_CONSENT))
        return PACKET_REQUESTED;
    if (!control_permits(control))
        return control.verdict == CONTROL_CARD_BUSY ? PACKET_CARD_BUSY : PACKET_BARRED;
    if (!value_get(control.request, object))
        return PACKET_BARRED;
    struct value *request = MAP_OF(&me->arena, ALL_OF(value_get(control.request, object)));
    value_remove(request, "message");
    connection->request = request;
    return PACKET_REQUESTED;
}
