/* The ASN.1 is that of TS 29.002 clause 17.7.4, which TS 24.080 uses. */
#include "lib/coding/ss.h"

#include "lib/coding/codecs.h"

const struct name ss_error_names[] = {
    {0, "no_specific_cause"},
    {1, "unknown_subscriber"},
    {9, "illegal_subscriber"},
    {10, "bearer_service_not_provisioned"},
    {11, "teleservice_not_provisioned"},
    {12, "illegal_equipment"},
    {13, "call_barred"},
    {14, "forwarding_violation"},
    {16, "illegal_ss_operation"},
    {17, "ss_error_status"},
    {18, "ss_not_available"},
    {19, "ss_subscription_violation"},
    {20, "ss_incompatibility"},
    {21, "facility_not_supported"},
    {27, "absent_subscriber"},
    {29, "short_term_denial"},
    {30, "long_term_denial"},
    {34, "system_failure"},
    {35, "data_missing"},
    {36, "unexpected_data_value"},
    {37, "password_registration_failure"},
    {38, "negative_password_check"},
    {43, "too_many_password_attempts"},
    {54, "position_method_failure"},
    {71, "unknown_alphabet"},
    {72, "ussd_busy"},
    {0},
};

static const struct name service_names[] = {
    {0x00, "all"},
    {0x11, "clip", "calling line identification presentation"},
    {0x12, "clir", "calling line identification restriction"},
    {0x13, "colp", "connected line identification presentation"},
    {0x14, "colr", "connected line identification restriction"},
    {0x19, "cnap", "calling name presentation"},
    {0x20, "all_forwarding"},
    {0x21, "cfu", "call forwarding unconditional"},
    {0x24, "call_deflection"},
    {0x28, "all_conditional_forwarding"},
    {0x29, "cfb", "call forwarding on busy"},
    {0x2A, "cfnry", "call forwarding on no reply"},
    {0x2B, "cfnrc", "call forwarding on not reachable"},
    {0x31, "ect", "explicit call transfer"},
    {0x41, "call_waiting"},
    {0x42, "call_hold"},
    {0x51, "multiparty"},
    {0x90, "all_barring"},
    {0x91, "outgoing_barring"},
    {0x92, "baoc", "barring of all outgoing calls"},
    {0x93, "boic", "barring of outgoing international calls"},
    {0x94, "boic_except_home", "barring of outgoing international calls, except to the home country"},
    {0x99, "incoming_barring"},
    {0x9A, "baic", "barring of all incoming calls"},
    {0x9B, "bic_roaming", "barring of incoming calls when roaming"},
    {0xA1, "emlpp", "enhanced multi-level precedence and pre-emption"},
    {0},
};

static const struct field basic_service_fields[] = {
    {"bearer_service", FIELD_INT, .tag = 0x82, .optional = true, .open = true,
     .names = NAMES({0x00, "all"}, {0x10, "all_data_cda"}, {0x18, "all_data_cds"},
                    {0x50, "all_circuit_asynchronous"}, {0x58, "all_circuit_synchronous"},
                    {0x60, "all_asynchronous"}, {0x68, "all_synchronous"})},
    {"teleservice", FIELD_INT, .tag = 0x83, .optional = true, .open = true,
     .names = NAMES({0x00, "all"}, {0x10, "all_speech"}, {0x11, "telephony"}, {0x12, "emergency_calls"},
                    {0x20, "all_short_messages"}, {0x21, "short_message_mt"}, {0x22, "short_message_mo"},
                    {0x60, "all_facsimile"}, {0x70, "all_data"}, {0x80, "all_except_short_messages"})},
    {0},
};

static const struct field status_flags[] = {
    {"active", FIELD_FLAG, .mask = 0x01},
    {"registered", FIELD_FLAG, .mask = 0x02},
    {"provisioned", FIELD_FLAG, .mask = 0x04},
    {"quiescent", FIELD_FLAG, .mask = 0x08},
    {0},
};

static const struct name restriction_names[] = {
    {0, "permanent"},
    {1, "temporary_default_restricted"},
    {2, "temporary_default_allowed"},
    {0},
};

#define SERVICE \
    { \
        "service", FIELD_INT, .tag = 0x04, .optional = true, .open = true, .names = service_names \
    }
#define STATUS(status_tag) \
    { \
        "status", FIELD_BITS, .tag = (status_tag), .optional = true, .fields = status_flags \
    }
/* The types are extensible. */
#define EXTENSIONS \
    { \
        "data", FIELD_BYTES, .optional = true \
    }

/* A barring feature is a forwarding feature that ends after its status. */
static const struct field feature_fields[] = {
    {.kind = FIELD_GROUP,
     .tag = 0x30,
     .fields =
         FIELDS({.kind = FIELD_GROUP, .fields = basic_service_fields}, STATUS(0x84),
                {"forwarded_to", FIELD_GROUP, .tag = 0x85, .optional = true, .fields = address_fields},
                {"subaddress", FIELD_BYTES, .tag = 0x88, .optional = true},
                {"options", FIELD_INT, .tag = 0x86, .optional = true},
                {"no_reply_time", FIELD_INT, .tag = 0x87, .optional = true, .help = "seconds"},
                {"long_forwarded_to", FIELD_GROUP, .tag = 0x89, .optional = true, .fields = address_fields},
                EXTENSIONS)},
    {0},
};

static const struct field feature_list_fields[] = {
    SERVICE,
    {"features", FIELD_LIST, .tag = 0x30, .fields = feature_fields},
    EXTENSIONS,
    {0},
};

static const struct field information_fields[] = {
    {"forwarding", FIELD_GROUP, .tag = 0xA0, .optional = true, .fields = feature_list_fields},
    {"barring", FIELD_GROUP, .tag = 0xA1, .optional = true, .fields = feature_list_fields},
    {"service_data", FIELD_GROUP, .tag = 0xA3, .optional = true,
     .fields =
         FIELDS(SERVICE, STATUS(0x84),
                {"restriction", FIELD_INT, .tag = 0x82, .optional = true, .names = restriction_names},
                {"override", FIELD_INT, .tag = 0x81, .optional = true,
                 .names = NAMES({0, "enabled"}, {1, "disabled"})},
                {"basic_services", FIELD_LIST, .tag = 0x30, .optional = true, .fields = basic_service_fields},
                EXTENSIONS)},
    {0},
};

static const struct field interrogation_fields[] = {
    STATUS(0x80),
    {"basic_services", FIELD_LIST, .tag = 0xA2, .optional = true, .fields = basic_service_fields},
    {"features", FIELD_LIST, .tag = 0xA3, .optional = true, .fields = feature_fields},
    {"service_information", FIELD_GROUP, .tag = 0xA4, .optional = true,
     .fields = FIELDS(STATUS(0x04),
                      {"restriction", FIELD_INT, .tag = 0x0A, .optional = true, .names = restriction_names},
                      {"maximum_priority", FIELD_INT, .tag = 0x80, .optional = true},
                      {"default_priority", FIELD_INT, .tag = 0x81, .optional = true}, EXTENSIONS)},
    {0},
};

static const struct field_choice parameter_choices[] = {
    {10, information_fields},
    {11, information_fields},
    {12, information_fields},
    {13, information_fields},
    {14, interrogation_fields},
    {17, FIELDS({"password", FIELD_HOOK, .tag = 0x12, .optional = true, .codec = &ascii_codec})},
    {0},
};

static const struct name operation_names[] = {
    {10, "register_ss"},
    {11, "erase_ss"},
    {12, "activate_ss"},
    {13, "deactivate_ss"},
    {14, "interrogate_ss"},
    {17, "register_password"},
    {19, "process_unstructured_ss_data"},
    {59, "process_unstructured_ss_request"},
    {77, "erase_cc_entry"},
    {0},
};

const struct field ss_result_fields[] = {
    {"operation", FIELD_INT, .open = true, .names = operation_names},
    {.kind = FIELD_CHOICE, .on = "operation", .choices = parameter_choices},
    EXTENSIONS,
    {0},
};

/* RegisterSS-Arg. */
static const struct field registration_fields[] = {
    {.kind = FIELD_GROUP,
     .tag = 0x30,
     .fields = FIELDS(SERVICE, {.kind = FIELD_GROUP, .fields = basic_service_fields},
                      {"forwarded_to", FIELD_GROUP, .tag = 0x84, .optional = true, .fields = address_fields},
                      {"subaddress", FIELD_BYTES, .tag = 0x86, .optional = true},
                      {"no_reply_time", FIELD_INT, .tag = 0x85, .optional = true},
                      {"default_priority", FIELD_INT, .tag = 0x87, .optional = true},
                      {"bearers", FIELD_INT, .tag = 0x88, .optional = true},
                      {"long_number_supported", FIELD_BYTES, .tag = 0x89, .optional = true}, EXTENSIONS)},
    {0},
};

/* SS-ForBS-Code. */
static const struct field service_request_fields[] = {
    {.kind = FIELD_GROUP,
     .tag = 0x30,
     .fields = FIELDS(SERVICE, {.kind = FIELD_GROUP, .fields = basic_service_fields},
                      {"long_number_supported", FIELD_BYTES, .tag = 0x84, .optional = true}, EXTENSIONS)},
    {0},
};

const struct field ss_request_fields[] = {
    {"operation", FIELD_INT, .open = true, .names = operation_names},
    {.kind = FIELD_CHOICE,
     .on = "operation",
     .choices = CHOICES({10, registration_fields}, {11, service_request_fields}, {12, service_request_fields},
                        {13, service_request_fields}, {14, service_request_fields}, {17, FIELDS(SERVICE)})},
    EXTENSIONS,
    {0},
};
