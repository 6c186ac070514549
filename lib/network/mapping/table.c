/* The message types are those of TS 24.008 clause 10.4, TS 24.080 clause 3.4, TS 24.011 clause 8.2.2,
 * TS 24.301 clause 9.8, and TS 24.501 clause 9.7 and annex D.6.1. */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"
#include "lib/network/mapping/internet.h"
#include "lib/network/mapping/messages.h"
#include "lib/network/mapping/services.h"

/* clang-format off */
#define SOURCES(...) ((const struct source[]){__VA_ARGS__, {0}})
#define AS_IN(object) .coding = &object##_coding.fields
#define CODED(...) .coding = &(const struct field *const) {FIELDS(__VA_ARGS__)}
#define UP WAY_UP
#define DOWN WAY_DOWN
#define EITHER WAY_EITHER
#define END {-1}

#define IMSI {"imsi", "e212.imsi", read_text}
/* The network that the terminal turns to is that of its cell. The message has only the one that it left. */
#define PLMN {"plmn", .needs = SIGHT_CELL}
#define TRANSACTION {"transaction", "gsm_a.dtap.tio", read_number}
#define CALL_CAUSE {"cause", "gsm_a.dtap.cause", read_call_cause, AS_IN(cause)}
#define REJECTION(field) {"cause", field, read_number, AS_IN(rejection_cause)}
#define SESSION_CAUSE(field) {"cause", field, read_number, AS_IN(sm_cause)}
#define APN {"apn", "gsm_a.gm.sm.apn", read_access_point}
#define DNN {"dnn", "nas_5gs.cmn.dnn", read_access_point, .wrapper = true}
#define OVER {"over"}

static const struct source challenge[] = {
    {"rand", "gsm_a.dtap.rand", read_bytes},
    {"autn", "gsm_a.dtap.autn", read_bytes},
    {0},
};

#define TIME_FIELD "gsm_a.dtap.time_zone_time"
#define NITZ(code) {code, "NITZ", DOWN, network_time, .only_with = TIME_FIELD}, {code, NULL, DOWN}
static const struct source network_time[] = {
    {"time", TIME_FIELD, read_element_value, CODED({"time", FIELD_HOOK, .codec = &timestamp_codec})},
    {0},
};

/* ---- The circuit-switched domain ---- */

static const struct message_row radio_resources[] = {{0x27, "PAGING RESPONSE", UP}, END};

static const struct message_row mobility[] = {
    {0x01, "DETACH REQUEST", UP},
    {0x02, "LOCATION UPDATING ACCEPT", DOWN},
    {0x04, "LOCATION UPDATING REJECT", DOWN, SOURCES(REJECTION("gsm_a.dtap.rej_cause"))},
    {0x08, "LOCATION UPDATING REQUEST", UP,
     SOURCES({"type", "gsm_a.dtap.updating_type", read_number,
              NAMES({0, "normal"}, {1, "periodic"}, {2, "imsi_attach"})},
             IMSI, PLMN),
     EFFECT_IDENTIFIES},
    {0x11, "AUTHENTICATION REJECT", DOWN},
    {0x12, "AUTHENTICATION REQUEST", DOWN, challenge},
    {0x14, "AUTHENTICATION RESPONSE", UP},
    {0x18, "IDENTITY REQUEST", DOWN, NULL, EFFECT_ASKS_WHO},
    {0x19, "IDENTITY RESPONSE", UP, SOURCES(IMSI)},
    {0x1B, "TMSI REALLOCATION COMPLETE", UP},
    {0x1C, "AUTHENTICATION FAILURE", UP},
    {0x21, "CM SERVICE ACCEPT", DOWN},
    {0x22, "SERVICE REJECT", DOWN, SOURCES(REJECTION("gsm_a.dtap.rej_cause"))},
    {0x24, "CM SERVICE REQUEST", UP},
    NITZ(0x32),
    END,
};

static const struct source call[] = {TRANSACTION, {0}}, clearing[] = {TRANSACTION, CALL_CAUSE, {0}};

#define SETUP(way, number_element, subaddress_element) \
    { \
        0x05, "SETUP", way, \
            SOURCES(TRANSACTION, \
                    {"number", "gsm_a.dtap.type_of_number", read_dialled, .element = (number_element)}, \
                    {"subaddress", "gsm_a.len", read_element, AS_IN(subaddress), \
                     .element = (subaddress_element)}, \
                    {"bearer_capability", "gsm_a.len", read_bearer, AS_IN(capability_configuration), \
                     .element = 0x04}), \
            EFFECT_OPENS \
    }

static const struct message_row call_control[] = {
    {0x01, "ALERTING", EITHER, call},
    {0x02, "CALL PROCEEDING", DOWN, call},
    {0x03, "PROGRESS", DOWN, call},
    SETUP(UP, 0x5E, 0x6D),
    SETUP(DOWN, 0x5C, 0x5D),
    {0x07, "CONNECT", EITHER, call},
    {0x08, "CALL CONFIRMED", UP, call},
    {0x0E, "EMERGENCY SETUP", UP, call, EFFECT_OPENS},
    {0x0F, "CONNECT ACKNOWLEDGE", EITHER, call},
    {0x18, "HOLD", UP, call},
    {0x19, "HOLD ACKNOWLEDGE", DOWN, call},
    {0x1A, "HOLD REJECT", DOWN, clearing},
    {0x1C, "RETRIEVE", UP, call},
    {0x1D, "RETRIEVE ACKNOWLEDGE", DOWN, call},
    {0x1E, "RETRIEVE REJECT", DOWN, clearing},
    {0x25, "DISCONNECT", EITHER, clearing},
    {0x2A, "RELEASE COMPLETE", EITHER,
     SOURCES({"protocol", "gsm_a.dtap.tio", read_constant, NAMES({0, "call_control"})}, TRANSACTION,
             CALL_CAUSE)},
    {0x2D, "RELEASE", EITHER, clearing},
    {0x31, "STOP DTMF", UP, call},
    {0x32, "STOP DTMF ACKNOWLEDGE", DOWN, call},
    {0x35, "START DTMF", UP,
     SOURCES(TRANSACTION, {"digit", "gsm_a.dtap.keypad_information", read_character})},
    {0x36, "START DTMF ACKNOWLEDGE", DOWN, call},
    {0x37, "START DTMF REJECT", DOWN, clearing},
    END,
};

#define COMPONENT {"*", "gsm_map.old.Component", read_component}

static const struct message_row supplementary[] = {
    {0x2A, "RELEASE COMPLETE", EITHER, SOURCES(COMPONENT, CALL_CAUSE)},
    {0x3A, "FACILITY", EITHER, SOURCES(COMPONENT)},
    {0x3B, "REGISTER", EITHER, SOURCES(COMPONENT), EFFECT_OPENS},
    END,
};

/* ---- Short messages ---- */

static const struct message_row connection_layer[] = {END};

static const struct source short_message[] = {
    OVER,
    {"service_centre", "gsm_a.dtap.type_of_number", read_element,
     .coding = &(const struct field *const){address_fields}},
    {"*", "gsm_a.rp.tpdu", read_short_message},
    {0},
};

static const struct source acknowledgement[] = {OVER, {"pid dcs data", "gsm_a.rp.tpdu", read_report}, {0}};

static const struct source report[] = {
    OVER,
    {"cause", "gsm_a.rp.cause", read_number},
    {"failure_cause pid dcs data", "gsm_a.rp.tpdu", read_report},
    {0},
};

static const struct message_row relay_layer[] = {
    {0, "SMS-SUBMIT|SMS-COMMAND", UP, short_message},
    {1, "SMS-DELIVER|SMS-STATUS-REPORT", DOWN, short_message},
    {2, "RP-ACK", UP, acknowledgement},
    {3, "RP-ACK", DOWN, acknowledgement},
    {4, "RP-ERROR", UP, report},
    {5, "RP-ERROR", DOWN, report},
    END,
};

static const struct message_row broadcast[] = {
    {ANY_CODE, "CBS MESSAGE", DOWN, SOURCES({"*", "gsm_cbs.current_page", read_page}),
     .only_with = "gsm_cbs.current_page"},
    END,
};

/* ---- GPRS ---- */

#define GMM_CAUSE SOURCES(REJECTION("gsm_a.gm.gmm.cause"))
#define UPDATE_TYPES NAMES({0, "normal"}, {1, "combined"}, {2, "combined_with_imsi_attach"}, {3, "periodic"})

static const struct message_row gprs_mobility[] = {
    {0x01, "ATTACH REQUEST", UP,
     SOURCES({"type", "gsm_a.gm.gmm.type_of_attach", read_number,
              NAMES({1, "gprs"}, {2, "gprs"}, {3, "combined"}, {4, "emergency"})},
             IMSI, PLMN),
     EFFECT_IDENTIFIES},
    {0x02, "ATTACH ACCEPT", DOWN},
    {0x03, "ATTACH COMPLETE", UP},
    {0x04, "ATTACH REJECT", DOWN, GMM_CAUSE},
    {0x05, "DETACH REQUEST", EITHER},
    {0x06, "DETACH ACCEPT", EITHER},
    {0x08, "ROUTING AREA UPDATE REQUEST", UP,
     SOURCES({"type", "gsm_a.gm.gmm.update_type", read_number, UPDATE_TYPES}, PLMN), EFFECT_IDENTIFIES},
    {0x09, "ROUTING AREA UPDATE ACCEPT", DOWN},
    {0x0A, "ROUTING AREA UPDATE COMPLETE", UP},
    {0x0B, "ROUTING AREA UPDATE REJECT", DOWN, GMM_CAUSE},
    {0x0C, "SERVICE REQUEST", UP},
    {0x0D, "SERVICE ACCEPT", DOWN},
    {0x0E, "SERVICE REJECT", DOWN, GMM_CAUSE},
    {0x12, "AUTHENTICATION REQUEST", DOWN, challenge},
    {0x13, "AUTHENTICATION RESPONSE", UP},
    {0x14, "AUTHENTICATION REJECT", DOWN},
    {0x15, "IDENTITY REQUEST", DOWN, NULL, EFFECT_ASKS_WHO},
    {0x16, "IDENTITY RESPONSE", UP, SOURCES(IMSI)},
    {0x1C, "AUTHENTICATION FAILURE", UP},
    NITZ(0x21),
    END,
};

static const struct source pdp_context[] = {
    {"apn"},
    SESSION_CAUSE("gsm_a.gm.sm.cause"),
    {"address", "gsm_a.gm.sm.ip4_address", read_text},
    {0},
};

static const struct message_row gprs_sessions[] = {
    {0x41, "ACTIVATE PDP CONTEXT REQUEST", UP,
     SOURCES({"*", "gsm_a.dtap.msg_sm_type", read_request, AS_IN(pdp_context_parameters)}, APN),
     EFFECT_OPENS},
    {0x42, "ACTIVATE PDP CONTEXT ACCEPT", DOWN, pdp_context},
    {0x43, "ACTIVATE PDP CONTEXT REJECT", DOWN, pdp_context},
    {0x46, "DEACTIVATE PDP CONTEXT REQUEST", EITHER, pdp_context},
    {0x47, "DEACTIVATE PDP CONTEXT ACCEPT", EITHER, pdp_context},
    END,
};

/* ---- EPS ---- */

#define EMM_CAUSE SOURCES(REJECTION("nas_eps.emm.cause"))
#define PDN_ADDRESS {"address", "nas_eps.esm.pdn_ipv4", read_text}

static const struct message_row eps_mobility[] = {
    {0x41, "ATTACH REQUEST", UP,
     SOURCES({"type", "nas_eps.emm.eps_att_type", read_number,
              NAMES({1, "eps"}, {2, "combined"}, {6, "emergency"})},
             IMSI, PLMN, {"pdn", "nas_eps.nas_msg_esm_type", read_inner_request, AS_IN(eps_pdn_parameters)}),
     EFFECT_IDENTIFIES},
    {0x42, "ATTACH ACCEPT", DOWN, SOURCES(APN, PDN_ADDRESS)},
    {0x43, "ATTACH COMPLETE", UP},
    {0x44, "ATTACH REJECT", DOWN, EMM_CAUSE},
    {0x45, "DETACH REQUEST", DOWN, .only_with = "nas_eps.emm.detach_type_dl"},
    {0x45, "DETACH REQUEST", UP, SOURCES({"switch_off", "nas_eps.emm.switch_off", read_flag})},
    {0x46, "DETACH ACCEPT", EITHER},
    {0x48, "TRACKING AREA UPDATE REQUEST", UP,
     SOURCES({"type", "nas_eps.emm.update_type_value", read_number, UPDATE_TYPES}, PLMN), EFFECT_IDENTIFIES},
    {0x49, "TRACKING AREA UPDATE ACCEPT", DOWN},
    {0x4A, "TRACKING AREA UPDATE COMPLETE", UP},
    {0x4B, "TRACKING AREA UPDATE REJECT", DOWN, EMM_CAUSE},
    {0x4C, "EXTENDED SERVICE REQUEST", UP},
    {0x4D, "CONTROL PLANE SERVICE REQUEST", UP, NULL, EFFECT_WRAPS},
    {0x4E, "SERVICE REJECT", DOWN, EMM_CAUSE},
    {0x4F, "SERVICE ACCEPT", DOWN},
    {0x51, "GUTI REALLOCATION COMPLETE", UP},
    {0x52, "AUTHENTICATION REQUEST", DOWN, challenge},
    {0x53, "AUTHENTICATION RESPONSE", UP},
    {0x54, "AUTHENTICATION REJECT", DOWN},
    {0x55, "IDENTITY REQUEST", DOWN, NULL, EFFECT_ASKS_WHO},
    {0x56, "IDENTITY RESPONSE", UP, SOURCES(IMSI)},
    {0x5C, "AUTHENTICATION FAILURE", UP},
    {0x5D, "SECURITY MODE COMMAND", DOWN, NULL, EFFECT_SETS_CIPHER},
    {0x5E, "SECURITY MODE COMPLETE", UP},
    NITZ(0x61),
    {0x62, NULL, DOWN, NULL, EFFECT_WRAPS},
    {0x63, NULL, UP, NULL, EFFECT_WRAPS},
    END,
};

/* It has a security header of its own in place of a message type. */
static const struct message_row eps_service_request[] = {{ANY_CODE, "SERVICE REQUEST", UP}, END};

static const struct source bearer[] = {
    APN,
    SESSION_CAUSE("nas_eps.esm.cause"),
    PDN_ADDRESS,
    {"qos", "nas_eps.esm.qci", read_element,
     CODED({"qci", FIELD_INT},
           {"bit_rates", FIELD_GROUP, .optional = true,
            .fields = FIELDS({"maximum_uplink", FIELD_INT}, {"maximum_downlink", FIELD_INT},
                             {"guaranteed_uplink", FIELD_INT}, {"guaranteed_downlink", FIELD_INT})})},
    {0},
};

static const struct message_row eps_sessions[] = {
    {0xC1, "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", DOWN, bearer},
    {0xC2, "ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT", UP, bearer},
    {0xC3, "ACTIVATE DEFAULT EPS BEARER CONTEXT REJECT", UP, bearer},
    {0xC5, "ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST", DOWN, bearer},
    {0xC6, "ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT", UP, bearer},
    {0xC9, "MODIFY EPS BEARER CONTEXT REQUEST", DOWN, bearer},
    {0xCA, "MODIFY EPS BEARER CONTEXT ACCEPT", UP, bearer},
    {0xCD, "DEACTIVATE EPS BEARER CONTEXT REQUEST", DOWN, bearer},
    {0xCE, "DEACTIVATE EPS BEARER CONTEXT ACCEPT", UP, bearer},
    {0xD0, "PDN CONNECTIVITY REQUEST", UP,
     SOURCES({"*", "nas_eps.nas_msg_esm_type", read_request, AS_IN(eps_pdn_parameters)}, APN), EFFECT_OPENS},
    {0xD1, "PDN CONNECTIVITY REJECT", DOWN, bearer},
    {0xD2, "PDN DISCONNECT REQUEST", UP, bearer},
    {0xD3, "PDN DISCONNECT REJECT", DOWN, bearer},
    {0xD9, NULL, DOWN},
    {0xDA, NULL, UP, SOURCES(APN), EFFECT_NAMES_APN},
    END,
};

/* ---- 5GS ---- */

#define FGMM_CAUSE SOURCES(REJECTION("nas_5gs.mm.5gmm_cause"))
#define SUCI \
    {"imsi", "nas_5gs.mm.suci.msin", read_suci, .needs = SIGHT_IDENTITY}, \
    { \
        "routing_indicator", "nas_5gs.mm.suci.routing_indicator", read_text \
    }
#define CONTAINER "nas_5gs.mm.pld_cont_type"

static const struct message_row five_g_mobility[] = {
    {0x41, "REGISTRATION REQUEST", UP,
     SOURCES({"type", "nas_5gs.mm.5gs_reg_type", read_number,
              NAMES({1, "initial"}, {2, "mobility"}, {3, "periodic"}, {4, "emergency"})},
             SUCI, {"nai", "nas_5gs.mm.suci.nai", read_nai, .needs = SIGHT_IDENTITY}, PLMN),
     EFFECT_IDENTIFIES},
    {0x42, "REGISTRATION ACCEPT", DOWN,
     SOURCES({"allowed_nssai", "nas_5gs.mm.sst", read_slices, .element = 0x15},
             {"rejected_nssai", "nas_5gs.mm.sst", read_slices, .element = 0x11})},
    {0x43, "REGISTRATION COMPLETE", UP},
    {0x44, "REGISTRATION REJECT", DOWN, FGMM_CAUSE},
    {0x45, "DEREGISTRATION REQUEST", UP, SOURCES({"switch_off", "nas_5gs.mm.switch_off", read_flag})},
    {0x46, "DEREGISTRATION ACCEPT", DOWN},
    {0x47, "DEREGISTRATION REQUEST", DOWN},
    {0x48, "DEREGISTRATION ACCEPT", UP},
    {0x4C, "SERVICE REQUEST", UP},
    {0x4D, "SERVICE REJECT", DOWN, FGMM_CAUSE},
    {0x4E, "SERVICE ACCEPT", DOWN},
    {0x4F, "CONTROL PLANE SERVICE REQUEST", UP},
    NITZ(0x54),
    {0x55, "CONFIGURATION UPDATE COMPLETE", UP},
    {0x56, "AUTHENTICATION REQUEST", DOWN, challenge},
    {0x57, "AUTHENTICATION RESPONSE", UP},
    {0x58, "AUTHENTICATION REJECT", DOWN},
    {0x59, "AUTHENTICATION FAILURE", UP},
    {0x5B, "IDENTITY REQUEST", DOWN, NULL, EFFECT_ASKS_WHO},
    {0x5C, "IDENTITY RESPONSE", UP, SOURCES(SUCI)},
    {0x5D, "SECURITY MODE COMMAND", DOWN, NULL, EFFECT_SETS_CIPHER},
    {0x5E, "SECURITY MODE COMPLETE", UP},
    /* tshark shows a container as bytes unless it holds another message. */
    {0x67, "UL NAS TRANSPORT", UP,
     SOURCES({"acknowledges", CONTAINER, read_number, NAMES({4, "steering"}, {6, "parameters_update"})}),
     .only_with = CONTAINER, .values = 1 << 4 | 1 << 6},
    {0x67, NULL, UP, NULL, EFFECT_WRAPS},
    {0x68, "DL NAS TRANSPORT", DOWN, .only_with = CONTAINER, .values = 1 << 4 | 1 << 6},
    /* The network hands back a session message that it could not forward (clause 5.4.5.3.2). */
    {0x68, NULL, DOWN, .only_with = "nas_5gs.mm.5gmm_cause"},
    {0x68, NULL, DOWN, NULL, EFFECT_WRAPS},
    END,
};

static const struct source pdu_session[] = {
    DNN,
    SESSION_CAUSE("nas_5gs.sm.5gsm_cause"),
    {"address", "nas_5gs.sm.pdu_addr_inf_ipv4", read_text},
    {"pdu_session_type", "nas_5gs.sm.pdu_session_type", read_number, pdu_session_type_names},
    {0},
};

static const struct message_row five_g_sessions[] = {
    {0xC1, "PDU SESSION ESTABLISHMENT REQUEST", UP,
     SOURCES(DNN, {"*", "nas_5gs.sm.message_type", read_request, AS_IN(pdu_session_parameters)},
             {"request_type", "nas_5gs.mm.req_type", read_number,
              NAMES({1, "initial_request"}, {2, "handover"}, {3, "emergency"}, {4, "emergency_handover"}),
              .wrapper = true},
             {"s_nssai", "nas_5gs.mm.sst", read_slice, .wrapper = true}),
     EFFECT_OPENS},
    {0xC2, "PDU SESSION ESTABLISHMENT ACCEPT", DOWN, pdu_session},
    {0xC3, "PDU SESSION ESTABLISHMENT REJECT", DOWN, pdu_session},
    {0xCB, "PDU SESSION MODIFICATION COMMAND", DOWN, pdu_session},
    {0xCC, "PDU SESSION MODIFICATION COMPLETE", UP, pdu_session},
    {0xD1, "PDU SESSION RELEASE REQUEST", UP, pdu_session},
    {0xD2, "PDU SESSION RELEASE REJECT", DOWN, pdu_session},
    {0xD3, "PDU SESSION RELEASE COMMAND", DOWN, pdu_session},
    {0xD4, "PDU SESSION RELEASE COMPLETE", UP, pdu_session},
    END,
};

static const struct message_row policy[] = {
    {1, "MANAGE UE POLICY COMMAND", DOWN},
    {2, "MANAGE UE POLICY COMPLETE", UP},
    END,
};

/* ---- Over IP. These have no type field: user_plane.c chooses the row. ---- */

const struct message_row user_plane_rows[] = {
    [USER_DATA] = {0, "DATA", EITHER, SOURCES({"protocol address port data"})},
    [USER_HTTP_GET] = {0, "HTTP GET", UP, SOURCES({"url", "http.request.full_uri", read_url})},
    [USER_SIP_REGISTER] = {0, "SIP REGISTER", UP, SOURCES({"iaris", "sip.msg_hdr", read_iaris})},
    [USER_SIP_SUBSCRIBE] = {0, "SIP SUBSCRIBE", UP},
    [USER_SIP_RESPONSE] = {0, "SIP RESPONSE", DOWN, SOURCES({"status", "sip.Status-Code", read_number})},
    [USER_SIP_NOTIFY] = {0, "SIP NOTIFY", DOWN, SOURCES({"impus", "reginfo.registration.aor", read_impus})},
    [USER_SIP_INVITE] = {0, "SIP INVITE", DOWN, SOURCES({"iari", "sip.msg_hdr", read_iari})},
    [USER_INVITE] = {0, "INVITE", UP, SOURCES({"uri", "sip.r-uri", read_text})},
    [USER_BUSY_HERE] = {0, "486 BUSY HERE", DOWN},
    END,
};

const struct protocol protocols[] = {
    {"gsm_a.dtap.msg_rr_type", 0, radio_resources},
    {"gsm_a.dtap.msg_mm_type", SIGHT_CIRCUIT, mobility},
    {"gsm_a.dtap.msg_cc_type", SIGHT_CIRCUIT, call_control},
    {"gsm_a.dtap.msg_ss_type", SIGHT_CIRCUIT, supplementary},
    {"gsm_a.dtap.msg_sms_type", 0, connection_layer},
    {"gsm_a.rp.msg_type", SIGHT_SHORT_MESSAGES, relay_layer},
    {"gsm_cbs.serial_number", SIGHT_BROADCAST, broadcast},
    {"gsm_a.dtap.msg_gmm_type", SIGHT_GPRS, gprs_mobility},
    {"gsm_a.dtap.msg_sm_type", SIGHT_GPRS, gprs_sessions, "apn", {"gsm_a.dtap.tio"}},
    {"nas_eps.nas_msg_emm_type", SIGHT_EPS, eps_mobility, .radio = "e_utran"},
    {"nas_eps.emm.short_mac", SIGHT_EPS, eps_service_request, .radio = "e_utran"},
    {"nas_eps.nas_msg_esm_type",
     SIGHT_EPS,
     eps_sessions,
     "apn",
     {"nas_eps.esm.linked_bearer_id", "nas_eps.bearer_id", "nas_eps.esm.proc_trans_id"},
     "e_utran"},
    {"nas_5gs.mm.message_type", SIGHT_5GS, five_g_mobility, .radio = "ng_ran"},
    {"nas_5gs.sm.message_type", SIGHT_5GS, five_g_sessions, "dnn", {"nas_5gs.pdu_session_id"}, "ng_ran"},
    {"nas_5gs.updp.message_type", SIGHT_5GS, policy, .radio = "ng_ran"},
    {NULL, SIGHT_USER_PLANE, user_plane_rows},
    {0},
};
/* clang-format on */
