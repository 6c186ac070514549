/* Encapsulated CAT (eCAT), and its secure channel. */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/cat/profile.h"

const struct object_coding ecat_client_identity_coding = {
    .fields = FIELDS({"client", FIELD_INT, .min = 0x31, .max = 0x3F, .help = "its device identity"}),
};

/* Without a type, it ends an encapsulated command session. */
const struct object_coding encapsulated_envelope_type_coding = {
    .fields = FIELDS(
        {"type", FIELD_INT, .optional = true, .open = true,
         .names = NAMES({0xD1, "sms_pp_download"}, {0xD2, "cell_broadcast_download"},
                        {0xD3, "menu_selection"}, {0xD4, "call_control"}, {0xD5, "mo_short_message_control"},
                        {0xD6, "event_download"}, {0xD7, "timer_expiration"}, {0xD9, "ussd_download"},
                        {0xDA, "mms_transfer_status"}, {0xDB, "mms_notification_download"},
                        {0xDC, "terminal_applications"}, {0xDD, "geographical_location_reporting"},
                        {0xDE, "envelope_container"}, {0xDF, "prose_report"}, {0xE0, "5g_prose_report"})}),
};

/* A response does not say what it answers, so the labels give the meaning in poll interval negotiation. */
const struct object_coding call_control_result_coding = {
    .fields = FIELDS({"result", FIELD_INT,
                      .names = NAMES({0, "allowed", "Allowed; for a poll interval, accepted"},
                                     {1, "not_allowed", "Not allowed; for a poll interval, rejected"},
                                     {2, "modified"}, {0, "accepted"}, {1, "rejected"})}),
};

const struct object_coding ecat_sequence_number_coding = {
    .fields = FIELDS({.kind = FIELD_BITS,
                      .size = 3,
                      .fields = FIELDS({"counter", FIELD_INT, .mask = 0x3FFFFF},
                                       {"type", FIELD_INT, .mask = 0xC00000, .defaulted = true,
                                        .names = NAMES({0, "command_container"}, {1, "terminal_response"},
                                                       {2, "envelope"}, {3, "envelope_response"})})}),
};

/* The objects of MANAGE SECURE CHANNEL (TS 102 221 clause 11.1.20). */
static const struct field key_agreement_fields[] = {
    {"mechanisms", FIELD_BIT_LIST,
     .names =
         NAMES({1, "gba"}, {2, "strong_preshared_keys"}, {3, "weak_preshared_keys"}, {4, "certificates"})},
    {0},
};

static const struct field algorithm_fields[] = {
    {"ciphering", FIELD_BIT_LIST, .size = 1,
     .names = NAMES({2, "triple_des"}, {3, "aes"}, {8, "proprietary"})},
    {"integrity", FIELD_BIT_LIST, .size = 1,
     .names = NAMES({1, "crc32"}, {3, "aes_cmac"}, {8, "proprietary"})},
    {0},
};

static const struct field association_element_fields[] = {
    {"element", FIELD_INT,
     .names = NAMES({0x83, "terminal_id"}, {0x84, "terminal_application_id"}, {0x85, "uicc_id"},
                    {0x86, "uicc_application_id"}, {0x87, "key_agreement"}, {0x88, "msa_id"},
                    {0x89, "algorithms"}, {0x8A, "tnonce"}, {0x8B, "csa_id"}, {0x8C, "unonce"},
                    {0x8D, "sscmac"}, {0x8E, "container_size"}, {0x8F, "csamac"})},
    {.kind = FIELD_CHOICE,
     .on = "element",
     .prefix = PREFIX_BER,
     .choices = CHOICES({0x87, key_agreement_fields}, {0x89, algorithm_fields},
                        {.otherwise = true, .fields = opaque_fields})},
    {0},
};

const struct object_coding sa_template_coding = {
    .fields = FIELDS({"elements", FIELD_LIST, .fields = association_element_fields}),
};

/* The list does not say whose it is. The names are a USIM's, and the labels give the other readings. */
static const struct name service_names[] = {
    {1, "sms_pp_download", "CSIM: SMS broadcast download; eCAT client: terminal applications"},
    {2, "cell_broadcast_download", "CSIM: SMS-PP download; ISIM: communication control"},
    {3, "call_control", "ISIM: UICC access to IMS"},
    {4, "mo_short_message_control"},
    {5, "call_control_gprs"},
    {6, "multimedia_message_storage"},
    {7, "ussd_download"},
    {8, "additional_terminal_profile"},
    {9, "terminal_applications"},
    {10, "call_control_eps_pdn"},
    {11, "ims_communication_control"},
    {0},
};

const struct object_coding cat_service_list_coding = {
    .fields = FIELDS({"services", FIELD_BIT_LIST, .names = service_names}),
};

const struct object_coding ecat_client_profile_coding = {.fields = profile_fields};
const struct object_coding encrypted_tlv_list_coding = {.fields = opaque_fields};
const struct object_coding mac_coding = {.fields = opaque_fields};
