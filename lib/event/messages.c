/* The network's messages, under their names in the standards. doc/events.md explains each. */
#include "lib/cat/object.h"
#include "lib/coding/codecs.h"
#include "lib/coding/ss.h"
#include "lib/event/vocabulary.h"

#define UP EVENT_TO_NETWORK
#define DOWN EVENT_FROM_NETWORK
#define AS_IN(object) .coded_as = &object##_coding.fields
#define AS_FIELDS(fields) \
    .coded_as = (const struct field *const[]) \
    { \
        fields \
    }

static const struct event_key group[] = {{"id", KEY_NUMBER}, {"name", KEY_TEXT}, {0}};
static const struct event_key slice[] = {{"sst", KEY_NUMBER}, {"sd", KEY_HEX}, {0}};

static const struct event_key cell[] = {
    {"radio", KEY_WORD, .words = "geran utran e_utran nb_iot ng_ran"},
    {"plmn", KEY_TEXT},
    {"area", KEY_NUMBER},
    {"cell", KEY_NUMBER},
    {"attach", KEY_FLAG},
    {"off", KEY_FLAG},
    {"satellite", KEY_FLAG},
    {"rnc", KEY_NUMBER},
    {"rac", KEY_NUMBER},
    {"csg", KEY_MAP, .keys = group},
    {"hybrid", KEY_FLAG},
    {"cag", KEY_MAP, .list = true, .keys = group},
    {"frequency", KEY_NUMBER},
    {"pci", KEY_NUMBER},
    {"rsrp", KEY_NUMBER},
    {"rsrq", KEY_NUMBER},
    {"rxlev", KEY_NUMBER},
    {"bcch", KEY_NUMBER, .list = true},
    {"timing_advance", KEY_NUMBER},
    {"ims_registration", KEY_FLAG},
    {"sms_over_ims", KEY_FLAG},
    {"ecall_over_ims", KEY_FLAG},
    {0},
};

static const struct event_key updating[] = {
    {"plmn", KEY_TEXT},
    {"imsi", KEY_TEXT},
    {"type", KEY_WORD,
     .words = "gprs eps combined initial mobility normal combined_with_imsi_attach imsi_attach periodic "
              "emergency"},
    {0},
};

static const struct event_key container[] = {
    {"secured_packet", KEY_CODED, .list = true}, {"acknowledge", KEY_FLAG}, {"reregister", KEY_FLAG}, {0}};

static const struct event_key updated[] = {
    {"allowed_nssai", KEY_MAP, .list = true, .keys = slice},
    {"rejected_nssai", KEY_MAP, .list = true, .keys = slice},
    {"cag_information", KEY_CODED, .list = true},
    {"steering", KEY_MAP, .keys = container},
    {"t3324", KEY_NUMBER},
    {"t3412", KEY_NUMBER},
    {"edrx_cycle", KEY_NUMBER},
    {0},
};

static const struct event_key rejection[] = {
    {"cause", KEY_WORD, AS_IN(rejection_cause)}, {"extended_cause", KEY_CODED}, {0}};

static const struct event_key address[] = {{"ton", KEY_WORD, AS_FIELDS(ton_npi_fields)},
                                           {"npi", KEY_WORD, AS_FIELDS(ton_npi_fields)},
                                           {"number", KEY_TEXT},
                                           {0}};

static const struct event_key ss_request[] = {
    {"operation", KEY_WORD, AS_FIELDS(ss_result_fields)},
    {"service", KEY_WORD, AS_FIELDS(ss_result_fields)},
    {"teleservice", KEY_CODED},
    {"bearer_service", KEY_CODED},
    {"forwarded_to", KEY_TEXT},
    {"no_reply_time", KEY_NUMBER},
    {"long_number_supported", KEY_FLAG},
    {"dcs", KEY_NUMBER},
    {"text", KEY_TEXT},
    {0},
};

static const struct event_key facility[] = {
    {.keys = ss_request}, {"result", KEY_CODED}, {"error", KEY_CODED}, {"reject", KEY_CODED}, {0}};

static const struct event_key report[] = {{"over", KEY_WORD, .words = "ims sgs nas"},
                                          {"pid", KEY_NUMBER},
                                          {"dcs", KEY_NUMBER},
                                          {"data", KEY_HEX},
                                          {0}};

static const struct event_key short_message[] = {
    {.keys = report},
    {"service_centre", KEY_MAP, .keys = address},
    {"status_report", KEY_FLAG},
    {"reply_path", KEY_FLAG},
    {"header", KEY_CODED, .list = true},
    {"text", KEY_TEXT},
    {"packet", KEY_CODED},
    {"septets", KEY_NUMBER},
    {0},
};

static const struct event_key outgoing[] = {
    {"reference", KEY_NUMBER}, {"destination", KEY_MAP, .keys = address}, {0}};

static const struct event_key call[] = {{"transaction", KEY_NUMBER}, {0}};
static const struct event_key clearing[] = {{.keys = call}, {"cause", KEY_WORD, AS_IN(cause), "value"}, {0}};

static const struct event_key request[] = {
    {"transaction", KEY_NUMBER},
    {"elements", KEY_MAP, .list = true, .keys = KEYS_OF({"element", KEY_CODED}, {"data", KEY_HEX})},
    {0},
};

static const struct event_key pdp_request[] = {
    {"apn", KEY_NAME},
    {"pdp_type", KEY_WORD, AS_IN(pdp_context_parameters)},
    {"organisation", KEY_WORD, AS_IN(pdp_context_parameters)},
    {"nsapi", KEY_NUMBER},
    {"llc_sapi", KEY_NUMBER},
    {"qos", KEY_HEX},
    {"address", KEY_TEXT},
    {"ipv6_address", KEY_TEXT},
    {"to_originator", KEY_FLAG},
    {"extended_transaction", KEY_NUMBER},
    {.keys = request},
    {0},
};

static const struct event_key pdn_request[] = {
    {"apn", KEY_NAME},
    {"pdn_type", KEY_WORD, AS_IN(eps_pdn_parameters)},
    {"request_type", KEY_WORD, AS_IN(eps_pdn_parameters)},
    {"bearer_identity", KEY_NUMBER},
    {"esm_information_transfer", KEY_FLAG},
    {.keys = request},
    {0},
};

static const struct event_key pdu_request[] = {
    {"dnn", KEY_NAME},
    {"pdu_session_type", KEY_WORD, AS_IN(pdu_session_parameters)},
    {"request_type", KEY_WORD, AS_IN(eps_pdn_parameters)},
    {"session_identity", KEY_NUMBER},
    {"ssc_mode", KEY_NUMBER},
    {"integrity_rate_uplink", KEY_WORD, AS_IN(pdu_session_parameters)},
    {"integrity_rate_downlink", KEY_WORD, AS_IN(pdu_session_parameters)},
    {"s_nssai", KEY_MAP, .keys = slice},
    {.keys = request},
    {0},
};

static const struct event_key connection[] = {
    {"cause", KEY_WORD, AS_IN(sm_cause)},
    {"qos", KEY_CODED},
    {"address", KEY_TEXT},
    {"pdu_session_type", KEY_WORD, AS_IN(pdu_session_parameters)},
    {0},
};
static const struct event_key by_apn[] = {{"apn", KEY_NAME}, {.keys = connection}, {0}};
static const struct event_key by_dnn[] = {{"dnn", KEY_NAME}, {.keys = connection}, {0}};

static const struct event_key channel_data[] = {
    {"protocol", KEY_WORD, .words = "udp tcp"},
    {"address", KEY_TEXT},
    {"port", KEY_NUMBER},
    {"channel", KEY_NUMBER},
    {"iari", KEY_TEXT},
    {"data", KEY_HEX},
    {0},
};

const struct event_type message_types[] = {
    /* Cells and registration */
    {"CELL", DOWN, ROLE_OTHER, KEYS_OF({.keys = cell}, {"neighbours", KEY_MAP, .list = true, .keys = cell}),
     .topic = TOPIC_RADIO},
    {"TIMING ADVANCE COMMAND", DOWN, ROLE_ROUTINE, KEYS_OF({"value", KEY_NUMBER}), .topic = TOPIC_RADIO},
    {"RRC RELEASE", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_RADIO},
    {"RRC CONNECTION RELEASE", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_RADIO},
    {"NITZ", DOWN, ROLE_ROUTINE, KEYS_OF({"time", KEY_TEXT}), .topic = TOPIC_RADIO},
    {"GNSS", DOWN, ROLE_ROUTINE,
     KEYS_OF({"latitude", KEY_NUMBER}, {"longitude", KEY_NUMBER}, {"altitude", KEY_NUMBER}),
     .topic = TOPIC_RADIO},
    {"RADIO LINK FAILURE", DOWN, ROLE_RELEASE, NULL, .topic = TOPIC_RADIO},
    {"ATTACH REQUEST", UP, ROLE_REQUEST, KEYS_OF({.keys = updating}, {"pdn", KEY_MAP, .keys = pdn_request}),
     .topic = TOPIC_REGISTRATION},
    {"REGISTRATION REQUEST", UP, ROLE_REQUEST,
     KEYS_OF({.keys = updating}, {"nai", KEY_TEXT}, {"routing_indicator", KEY_TEXT}),
     .topic = TOPIC_REGISTRATION},
    {"LOCATION UPDATING REQUEST", UP, ROLE_REQUEST, updating, .topic = TOPIC_REGISTRATION},
    {"ROUTING AREA UPDATE REQUEST", UP, ROLE_REQUEST, updating, .topic = TOPIC_REGISTRATION},
    {"TRACKING AREA UPDATE REQUEST", UP, ROLE_REQUEST, updating, .topic = TOPIC_REGISTRATION},
    {"ATTACH ACCEPT", DOWN, ROLE_ROUTINE,
     KEYS_OF({.keys = updated}, {"apn", KEY_NAME}, {"address", KEY_TEXT}), .topic = TOPIC_REGISTRATION},
    {"REGISTRATION ACCEPT", DOWN, ROLE_ROUTINE, updated, .topic = TOPIC_REGISTRATION},
    {"LOCATION UPDATING ACCEPT", DOWN, ROLE_ROUTINE, updated, .topic = TOPIC_REGISTRATION},
    {"ROUTING AREA UPDATE ACCEPT", DOWN, ROLE_ROUTINE, updated, .topic = TOPIC_REGISTRATION},
    {"TRACKING AREA UPDATE ACCEPT", DOWN, ROLE_ROUTINE, updated, .topic = TOPIC_REGISTRATION},
    {"ATTACH REJECT", DOWN, ROLE_RELEASE, rejection, .topic = TOPIC_REGISTRATION},
    {"REGISTRATION REJECT", DOWN, ROLE_RELEASE, rejection, .topic = TOPIC_REGISTRATION},
    {"LOCATION UPDATING REJECT", DOWN, ROLE_RELEASE, rejection, .topic = TOPIC_REGISTRATION},
    {"ROUTING AREA UPDATE REJECT", DOWN, ROLE_RELEASE, rejection, .topic = TOPIC_REGISTRATION},
    {"TRACKING AREA UPDATE REJECT", DOWN, ROLE_RELEASE, rejection, .topic = TOPIC_REGISTRATION},
    {"SERVICE REJECT", DOWN, ROLE_RELEASE, rejection, .topic = TOPIC_REGISTRATION},
    {"ATTACH COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"REGISTRATION COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"ROUTING AREA UPDATE COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"TRACKING AREA UPDATE COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"TMSI REALLOCATION COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"GUTI REALLOCATION COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"CONFIGURATION UPDATE COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"DETACH REQUEST", UP, ROLE_RELEASE, KEYS_OF({"type", KEY_TEXT}, {"switch_off", KEY_FLAG}),
     .topic = TOPIC_REGISTRATION},
    {"DETACH REQUEST", DOWN, ROLE_RELEASE, KEYS_OF({"type", KEY_TEXT}, {"switch_off", KEY_FLAG}),
     .topic = TOPIC_REGISTRATION},
    {"DEREGISTRATION REQUEST", UP, ROLE_RELEASE, KEYS_OF({"type", KEY_TEXT}, {"switch_off", KEY_FLAG}),
     .topic = TOPIC_REGISTRATION},
    {"DEREGISTRATION REQUEST", DOWN, ROLE_RELEASE, KEYS_OF({"type", KEY_TEXT}, {"switch_off", KEY_FLAG}),
     .topic = TOPIC_REGISTRATION},
    {"DETACH ACCEPT", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"DETACH ACCEPT", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"DEREGISTRATION ACCEPT", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"DEREGISTRATION ACCEPT", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"IDENTITY REQUEST", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_REGISTRATION},
    {"IDENTITY RESPONSE", UP, ROLE_ROUTINE, KEYS_OF({"routing_indicator", KEY_TEXT}, {"imsi", KEY_TEXT}),
     .topic = TOPIC_REGISTRATION},
    {"SERVICE REQUEST", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"EXTENDED SERVICE REQUEST", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"CONTROL PLANE SERVICE REQUEST", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"CM SERVICE REQUEST", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"PAGING RESPONSE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"AUTHENTICATION RESPONSE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"SECURITY MODE COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"AUTHENTICATION REQUEST", DOWN, ROLE_ROUTINE, KEYS_OF({"rand", KEY_HEX}, {"autn", KEY_HEX}),
     .topic = TOPIC_NONE},
    {"AUTHENTICATION FAILURE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"AUTHENTICATION REJECT", DOWN, ROLE_RELEASE, NULL, .topic = TOPIC_REGISTRATION},
    {"SERVICE ACCEPT", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"CM SERVICE ACCEPT", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"SECURITY MODE COMMAND", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"DL NAS TRANSPORT", DOWN, ROLE_OTHER,
     KEYS_OF({"steering", KEY_MAP, .keys = container}, {"parameters_update", KEY_MAP, .keys = container}),
     .topic = TOPIC_REGISTRATION},
    {"UL NAS TRANSPORT", UP, ROLE_OTHER,
     KEYS_OF({"acknowledges", KEY_WORD, .words = "steering parameters_update"}), .topic = TOPIC_REGISTRATION},

    /* IMS */
    {"SIP REGISTER", UP, ROLE_REQUEST, KEYS_OF({"iaris", KEY_TEXT, .list = true}), .topic = TOPIC_IMS},
    {"SIP SUBSCRIBE", UP, ROLE_REQUEST, NULL, .topic = TOPIC_IMS},
    {"SIP RESPONSE", UP, ROLE_ROUTINE, KEYS_OF({"status", KEY_NUMBER}), .topic = TOPIC_IMS},
    {"SIP RESPONSE", DOWN, ROLE_ROUTINE, KEYS_OF({"status", KEY_NUMBER}), .topic = TOPIC_IMS},
    {"SIP NOTIFY", DOWN, ROLE_ROUTINE, KEYS_OF({"impus", KEY_TEXT, .list = true}), .topic = TOPIC_IMS},
    {"SIP INVITE", DOWN, ROLE_REQUEST, KEYS_OF({"iari", KEY_TEXT}, {"data", KEY_HEX}), .topic = TOPIC_DATA,
     "iari"},

    /* Supplementary services and short messages */
    {"REGISTER", UP, ROLE_REQUEST, ss_request, .topic = TOPIC_SUPPLEMENTARY},
    {"REGISTER", DOWN, ROLE_REQUEST, ss_request, .topic = TOPIC_SUPPLEMENTARY},
    {"FACILITY", UP, ROLE_ROUTINE, facility, .topic = TOPIC_SUPPLEMENTARY},
    {"FACILITY", DOWN, ROLE_ROUTINE, facility, .topic = TOPIC_SUPPLEMENTARY},
    {"RELEASE COMPLETE", DOWN, ROLE_RELEASE,
     KEYS_OF({.keys = clearing}, {"protocol", KEY_WORD, .words = "call_control"}, {"result", KEY_CODED},
             {"error", KEY_CODED}, {"reject", KEY_CODED}),
     .topic = TOPIC_SUPPLEMENTARY, "transaction"},
    {"SMS-SUBMIT", UP, ROLE_REQUEST,
     KEYS_OF({.keys = short_message}, {.keys = outgoing}, {"reject_duplicates", KEY_FLAG},
             {"validity", KEY_NUMBER}, {"valid_until", KEY_TEXT}, {"enhanced_validity", KEY_HEX}),
     .topic = TOPIC_SHORT_MESSAGE, "reference"},
    {"SMS-COMMAND", UP, ROLE_REQUEST,
     KEYS_OF({.keys = short_message}, {.keys = outgoing}, {"command", KEY_CODED},
             {"message_number", KEY_NUMBER}),
     .topic = TOPIC_SHORT_MESSAGE, "reference"},
    {"SMS-DELIVER", DOWN, ROLE_REQUEST,
     KEYS_OF({.keys = short_message}, {"originator", KEY_MAP, .keys = address}, {"timestamp", KEY_TEXT},
             {"no_more_messages", KEY_FLAG}, {"loop_prevention", KEY_FLAG}),
     .topic = TOPIC_SHORT_MESSAGE},
    {"SMS-STATUS-REPORT", DOWN, ROLE_REQUEST,
     KEYS_OF({.keys = report}, {"service_centre", KEY_MAP, .keys = address}, {"reference", KEY_NUMBER},
             {"recipient", KEY_MAP, .keys = address}, {"status", KEY_CODED}),
     .topic = TOPIC_SHORT_MESSAGE},
    {"RP-ACK", UP, ROLE_ROUTINE, report, .topic = TOPIC_SHORT_MESSAGE},
    {"RP-ACK", DOWN, ROLE_ROUTINE, report, .topic = TOPIC_SHORT_MESSAGE},
    {"RP-ERROR", UP, ROLE_RELEASE,
     KEYS_OF({.keys = report}, {"cause", KEY_NUMBER}, {"failure_cause", KEY_NUMBER}),
     .topic = TOPIC_SHORT_MESSAGE},
    {"RP-ERROR", DOWN, ROLE_RELEASE,
     KEYS_OF({.keys = report}, {"cause", KEY_NUMBER}, {"failure_cause", KEY_NUMBER}),
     .topic = TOPIC_SHORT_MESSAGE},
    {"CP-ACK", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"CP-ACK", DOWN, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"CBS MESSAGE", DOWN, ROLE_REQUEST,
     KEYS_OF({"geographical_scope", KEY_CODED}, {"message_code", KEY_NUMBER}, {"update_number", KEY_NUMBER},
             {"message_identifier", KEY_NUMBER}, {"dcs", KEY_NUMBER}, {"page", KEY_NUMBER},
             {"pages", KEY_NUMBER}, {"text", KEY_TEXT}, {"language", KEY_TEXT}, {"data", KEY_HEX}),
     .topic = TOPIC_SHORT_MESSAGE},

    /* Calls */
    {"SETUP", UP, ROLE_REQUEST,
     KEYS_OF({.keys = call}, {"number", KEY_TEXT}, {"subaddress", KEY_CODED},
             {"bearer_capability", KEY_CODED}),
     .topic = TOPIC_CALL, "transaction"},
    {"SETUP", DOWN, ROLE_REQUEST,
     KEYS_OF({.keys = call}, {"number", KEY_TEXT}, {"subaddress", KEY_CODED},
             {"bearer_capability", KEY_CODED}),
     .topic = TOPIC_CALL, "transaction"},
    {"EMERGENCY SETUP", UP, ROLE_REQUEST, call, .topic = TOPIC_CALL, "transaction"},
    {"INVITE", UP, ROLE_REQUEST, KEYS_OF({"uri", KEY_TEXT}), .topic = TOPIC_CALL},
    {"486 BUSY HERE", DOWN, ROLE_RELEASE, NULL, .topic = TOPIC_CALL},
    {"CONNECT", UP, ROLE_OTHER, call, .topic = TOPIC_CALL, "transaction"},
    {"CONNECT", DOWN, ROLE_OTHER, call, .topic = TOPIC_CALL, "transaction"},
    {"HOLD", UP, ROLE_OTHER, call, .topic = TOPIC_CALL, "transaction"},
    {"RETRIEVE", UP, ROLE_OTHER, call, .topic = TOPIC_CALL, "transaction"},
    {"START DTMF", UP, ROLE_OTHER, KEYS_OF({.keys = call}, {"digit", KEY_TEXT}), .topic = TOPIC_CALL,
     "transaction"},
    {"DISCONNECT", UP, ROLE_RELEASE, clearing, .topic = TOPIC_CALL, "transaction"},
    {"DISCONNECT", DOWN, ROLE_RELEASE, clearing, .topic = TOPIC_CALL, "transaction"},
    {"RELEASE", DOWN, ROLE_RELEASE, clearing, .topic = TOPIC_CALL, "transaction"},
    {"RETRIEVE REJECT", DOWN, ROLE_RELEASE, clearing, .topic = TOPIC_CALL, "transaction"},
    {"START DTMF REJECT", DOWN, ROLE_ROUTINE, clearing, .topic = TOPIC_CALL, "transaction"},
    {"HOLD REJECT", DOWN, ROLE_RELEASE, clearing, .topic = TOPIC_CALL, "transaction"},
    {"RELEASE", UP, ROLE_ROUTINE, KEYS_OF({.keys = clearing}, {"protocol", KEY_TEXT}), .topic = TOPIC_CALL,
     "transaction"},
    {"RELEASE COMPLETE", UP, ROLE_ROUTINE, KEYS_OF({.keys = clearing}, {"protocol", KEY_TEXT}),
     .topic = TOPIC_CALL, "transaction"},
    {"ALERTING", UP, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"ALERTING", DOWN, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"CONNECT ACKNOWLEDGE", UP, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"CONNECT ACKNOWLEDGE", DOWN, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"CALL CONFIRMED", UP, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"STOP DTMF", UP, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"PROGRESS", DOWN, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"CALL PROCEEDING", DOWN, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"HOLD ACKNOWLEDGE", DOWN, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"RETRIEVE ACKNOWLEDGE", DOWN, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"START DTMF ACKNOWLEDGE", DOWN, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},
    {"STOP DTMF ACKNOWLEDGE", DOWN, ROLE_ROUTINE, call, .topic = TOPIC_CALL, "transaction"},

    /* Packet data */
    {"ACTIVATE PDP CONTEXT REQUEST", UP, ROLE_REQUEST, pdp_request, .topic = TOPIC_CONNECTION, "apn"},
    {"ACTIVATE PDP CONTEXT ACCEPT", DOWN, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"ACTIVATE PDP CONTEXT REJECT", DOWN, ROLE_RELEASE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"DEACTIVATE PDP CONTEXT REQUEST", UP, ROLE_RELEASE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"DEACTIVATE PDP CONTEXT REQUEST", DOWN, ROLE_RELEASE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"DEACTIVATE PDP CONTEXT ACCEPT", UP, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"DEACTIVATE PDP CONTEXT ACCEPT", DOWN, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"PDN CONNECTIVITY REQUEST", UP, ROLE_REQUEST, pdn_request, .topic = TOPIC_CONNECTION, "apn"},
    {"ESM INFORMATION REQUEST", DOWN, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", DOWN, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION,
     "apn"},
    {"ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST", DOWN, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION,
     "apn"},
    {"MODIFY EPS BEARER CONTEXT REQUEST", DOWN, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"ESM INFORMATION RESPONSE", UP, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT", UP, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION,
     "apn"},
    {"ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT", UP, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION,
     "apn"},
    {"MODIFY EPS BEARER CONTEXT ACCEPT", UP, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"DEACTIVATE EPS BEARER CONTEXT ACCEPT", UP, ROLE_ROUTINE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"PDN DISCONNECT REJECT", DOWN, ROLE_OTHER, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"PDN CONNECTIVITY REJECT", DOWN, ROLE_RELEASE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"DEACTIVATE EPS BEARER CONTEXT REQUEST", DOWN, ROLE_RELEASE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"ACTIVATE DEFAULT EPS BEARER CONTEXT REJECT", UP, ROLE_RELEASE, by_apn, .topic = TOPIC_CONNECTION,
     "apn"},
    {"PDN DISCONNECT REQUEST", UP, ROLE_RELEASE, by_apn, .topic = TOPIC_CONNECTION, "apn"},
    {"PDU SESSION ESTABLISHMENT REQUEST", UP, ROLE_REQUEST, pdu_request, .topic = TOPIC_CONNECTION, "dnn"},
    {"PDU SESSION ESTABLISHMENT ACCEPT", DOWN, ROLE_ROUTINE, by_dnn, .topic = TOPIC_CONNECTION, "dnn"},
    {"PDU SESSION MODIFICATION COMMAND", DOWN, ROLE_ROUTINE, by_dnn, .topic = TOPIC_CONNECTION, "dnn"},
    {"PDU SESSION ESTABLISHMENT REJECT", DOWN, ROLE_RELEASE, by_dnn, .topic = TOPIC_CONNECTION, "dnn"},
    {"PDU SESSION RELEASE REJECT", DOWN, ROLE_OTHER, by_dnn, .topic = TOPIC_CONNECTION, "dnn"},
    {"PDU SESSION RELEASE COMMAND", DOWN, ROLE_RELEASE, by_dnn, .topic = TOPIC_CONNECTION, "dnn"},
    {"PDU SESSION RELEASE REQUEST", UP, ROLE_RELEASE, by_dnn, .topic = TOPIC_CONNECTION, "dnn"},
    {"PDU SESSION RELEASE COMPLETE", UP, ROLE_ROUTINE, by_dnn, .topic = TOPIC_CONNECTION, "dnn"},
    {"PDU SESSION MODIFICATION COMPLETE", UP, ROLE_ROUTINE, by_dnn, .topic = TOPIC_CONNECTION, "dnn"},
    {"MANAGE UE POLICY COMMAND", DOWN, ROLE_ROUTINE,
     KEYS_OF({"ursp", KEY_MAP, .list = true,
              .keys = KEYS_OF({"dnn", KEY_NAME}, {"s_nssai", KEY_MAP, .keys = slice})}),
     .topic = TOPIC_NONE},
    {"MANAGE UE POLICY COMPLETE", UP, ROLE_ROUTINE, NULL, .topic = TOPIC_NONE},
    {"DATA", UP, ROLE_OTHER, channel_data, .topic = TOPIC_DATA, "address"},
    {"DATA", DOWN, ROLE_OTHER, channel_data, .topic = TOPIC_DATA, "address"},
    {"PING", DOWN, ROLE_ROUTINE, KEYS_OF({"seconds", KEY_NUMBER}), .topic = TOPIC_DATA},
    {"HTTP GET", UP, ROLE_REQUEST, KEYS_OF({"url", KEY_TEXT}, {"gateway", KEY_TEXT}), .topic = TOPIC_BROWSER},

    /* GBA, and the additional card */
    {"BOOTSTRAPPING REQUEST", UP, ROLE_REQUEST, KEYS_OF({"impi", KEY_TEXT}), .topic = TOPIC_BOOTSTRAPPING},
    {"BOOTSTRAPPING RESPONSE", UP, ROLE_OTHER, KEYS_OF({"res", KEY_HEX}, {"auts", KEY_HEX}),
     .topic = TOPIC_BOOTSTRAPPING},
    {"BOOTSTRAPPING CHALLENGE", DOWN, ROLE_OTHER, KEYS_OF({"rand", KEY_HEX}, {"autn", KEY_HEX}),
     .topic = TOPIC_BOOTSTRAPPING},
    {"BOOTSTRAPPING RESULT", DOWN, ROLE_OTHER, KEYS_OF({"b_tid", KEY_TEXT}, {"lifetime", KEY_TEXT}),
     .topic = TOPIC_BOOTSTRAPPING},
    {"RESET CARD", UP, ROLE_OTHER, NULL, .topic = TOPIC_CARD_READER},
    {"POWER OFF CARD", UP, ROLE_OTHER, NULL, .topic = TOPIC_CARD_READER},
    {"ANSWER TO RESET", DOWN, ROLE_OTHER, KEYS_OF({"atr", KEY_HEX}), .topic = TOPIC_CARD_READER},
    {"C-APDU", UP, ROLE_OTHER,
     KEYS_OF({"cla", KEY_NUMBER}, {"ins", KEY_NUMBER}, {"p1", KEY_NUMBER}, {"p2", KEY_NUMBER},
             {"data", KEY_HEX}, {"le", KEY_NUMBER}),
     .topic = TOPIC_CARD_READER},
    {"R-APDU", DOWN, ROLE_OTHER, KEYS_OF({"data", KEY_HEX}, {"status", KEY_HEX}), .topic = TOPIC_CARD_READER},
    {0},
};
