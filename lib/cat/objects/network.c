/* Networks: radios, selection, rejection, slices and steering of roaming. */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"

static const struct name technology_names[] = {
    {0x00, "gsm"},
    {0x01, "tia_553"},
    {0x02, "tia_136"},
    {0x03, "utran"},
    {0x04, "tetra"},
    {0x05, "tia_95"},
    {0x06, "cdma2000_1x"},
    {0x07, "cdma2000_hrpd"},
    {0x08, "e_utran"},
    {0x09, "ehrpd"},
    {0x0A, "ng_ran"},
    {0x0B, "satellite_ng_ran"},
    {0x0C, "satellite_e_utran"},
    {0},
};

const struct field technologies_fields[] = {
    {"technologies", FIELD_LIST, .plain = true,
     .fields = FIELDS({"technology", FIELD_INT, .names = technology_names})},
    {0},
};

const struct object_coding supported_radio_access_technologies_coding = {
    .fields = FIELDS(
        {"technologies", FIELD_LIST,
         .fields = FIELDS({"technology", FIELD_INT, .names = technology_names},
                          {.kind = FIELD_BITS, .fields = FIELDS({"enabled", FIELD_FLAG, .mask = 0x01})})}),
};

const struct object_coding network_search_mode_coding = {
    .fields = FIELDS({"mode", FIELD_INT, .names = NAMES({0, "manual"}, {1, "automatic"})}),
};

/* ---- PLMNs and steering ---- */

static const struct field plmn_id_fields[] = {{"plmn", FIELD_HOOK, .codec = &plmn_codec}, {0}};

const struct object_coding plmn_list_coding = {
    .fields = FIELDS({"plmns", FIELD_LIST, .plain = true, .fields = plmn_id_fields}),
};

/* TS 31.102 clause 4.2.5. */
static const struct name selector_technology_names[] = {
    {1, "satellite_e_utran_nb_s1"},
    {2, "satellite_e_utran_wb_s1"},
    {3, "satellite_ng_ran"},
    {4, "ng_ran"},
    {5, "e_utran_nb_s1"},
    {6, "e_utran_wb_s1"},
    {7, "e_utran"},
    {8, "utran"},
    {11, "gsm_without_ec"},
    {12, "ec_gsm_iot"},
    {13, "cdma2000_1x"},
    {14, "cdma2000_hrpd"},
    {15, "gsm_compact"},
    {16, "gsm"},
    {0},
};

const struct object_coding plmn_act_list_coding = {
    .fields = FIELDS({"plmns", FIELD_LIST,
                      .fields = FIELDS({"plmn", FIELD_HOOK, .codec = &plmn_codec},
                                       {"technologies", FIELD_HOOK, .codec = &technologies_codec,
                                        .names = selector_technology_names})}),
};

static const struct field slice_fields[] = {
    {"sst", FIELD_INT},
    {"sd", FIELD_BYTES, .size = 3, .blank = true, .help = "null for none"},
    {0},
};

const struct object_coding slices_information_coding = {
    .fields = FIELDS({"slices", FIELD_HOOK, .codec = &counted_list_codec,
                      .fields = FIELDS({"slices", FIELD_LIST, .defaulted = true, .fields = slice_fields})}),
};

/* TS 24.501 clause 9.11.3.51. */
static const struct field steering_rule_fields[] = {
    {.kind = FIELD_BITS,
     .fields =
         FIELDS({"timer", FIELD_INT, .mask = 0x1F, .defaulted = true},
                {"timer_unit", FIELD_INT, .mask = 0xE0, .defaulted = true, .open = true,
                 .names = NAMES({0, "2_seconds"}, {1, "minutes"}, {2, "6_minutes"}, {7, "deactivated"})})},
    {"criterion", FIELD_INT, .open = true,
     .names = NAMES({0x01, "dnn"}, {0x02, "sst"}, {0x03, "sst_and_sd"}, {0x04, "ims_registration"},
                    {0x05, "mmtel_voice_call"}, {0x06, "mmtel_video_call"}, {0x07, "sms"},
                    {0x08, "security_check_not_successful"}, {0xFF, "match_all"})},
    {.kind = FIELD_CHOICE,
     .on = "criterion",
     .choices = CHOICES({0x01, FIELDS({"dnn", FIELD_HOOK, .prefix = PREFIX_BYTE, .codec = &apn_codec})},
                        {0x02, FIELDS({"sst", FIELD_INT})}, {0x03, slice_fields},
                        {.otherwise = true, .fields = FIELDS({"data", FIELD_BYTES, .optional = true})})},
    {0},
};

const struct object_coding sor_cmci_coding = {
    .fields =
        FIELDS({"rules", FIELD_LIST, .defaulted = true,
                .fields = FIELDS(
                    {.kind = FIELD_GROUP, .prefix = PREFIX_TWO_BYTES, .fields = steering_rule_fields})}),
};

/* ---- Rejection ---- */

static const struct name update_type_names[] = {
    {0x00, "normal_location_updating"},
    {0x01, "periodic_location_updating"},
    {0x02, "imsi_attach"},
    {0x03, "gprs_attach"},
    {0x04, "combined_gprs_imsi_attach"},
    {0x05, "ra_updating"},
    {0x06, "combined_ra_la_updating"},
    {0x07, "combined_ra_la_updating_with_imsi_attach"},
    {0x08, "periodic_ra_updating"},
    {0x09, "eps_attach"},
    {0x0A, "combined_eps_imsi_attach"},
    {0x0B, "ta_updating"},
    {0x0C, "combined_ta_la_updating"},
    {0x0D, "combined_ta_la_updating_with_imsi_attach"},
    {0x0E, "periodic_ta_updating"},
    {0x0F, "initial_registration"},
    {0x10, "mobility_registration_updating"},
    {0x11, "periodic_registration_updating"},
    {0},
};

const struct object_coding update_type_coding = {
    .fields = FIELDS({"type", FIELD_INT, .names = update_type_names}),
};

/* The MM, GMM, EMM and 5GMM causes together. */
static const struct name rejection_cause_names[] = {
    {2, "imsi_unknown"},
    {3, "illegal_ue"},
    {5, "imei_not_accepted"},
    {6, "illegal_me"},
    {7, "packet_services_not_allowed", "GPRS, EPS or 5GS services not allowed"},
    {8, "all_services_not_allowed", "Neither packet nor other services allowed"},
    {9, "identity_cannot_be_derived"},
    {10, "implicitly_detached"},
    {11, "plmn_not_allowed"},
    {12, "area_not_allowed", "Location or tracking area not allowed"},
    {13, "roaming_not_allowed_in_area"},
    {14, "packet_services_not_allowed_in_plmn"},
    {15, "no_suitable_cells_in_area"},
    {16, "msc_not_reachable"},
    {17, "network_failure"},
    {18, "cs_domain_not_available"},
    {19, "esm_failure"},
    {20, "mac_failure"},
    {21, "synch_failure"},
    {22, "congestion"},
    {24, "security_mode_rejected"},
    {25, "not_authorised_for_csg"},
    {26, "authentication_unacceptable"},
    {27, "n1_mode_not_allowed"},
    {31, "redirection_required", "Redirection to the 5GCN or the EPC required"},
    {35, "service_option_not_authorised_in_plmn"},
    {39, "cs_service_not_available"},
    {40, "no_context_activated"},
    {42, "severe_network_failure"},
    {43, "ladn_not_available"},
    {62, "no_network_slices_available"},
    {65, "maximum_pdu_sessions_reached"},
    {67, "insufficient_resources_for_slice_and_dnn"},
    {69, "insufficient_resources_for_slice"},
    {71, "ngksi_already_in_use"},
    {72, "non_3gpp_access_not_allowed"},
    {73, "serving_network_not_authorised"},
    {74, "temporarily_not_authorised_for_snpn"},
    {75, "permanently_not_authorised_for_snpn"},
    {76, "not_authorised_for_cag"},
    {77, "wireline_access_area_not_allowed"},
    {90, "payload_not_forwarded"},
    {91, "dnn_not_supported_in_slice"},
    {92, "insufficient_user_plane_resources"},
    NAS_PROTOCOL_ERRORS,
    {0},
};

const struct object_coding rejection_cause_coding = {
    .fields = FIELDS({"cause", FIELD_INT, .open = true, .names = rejection_cause_names}),
};

/* TS 24.301 clause 9.9.3.26A. */
const struct object_coding extended_rejection_cause_coding = {
    .fields = FIELDS({"cause", FIELD_BITS, .open = true,
                      .fields = FIELDS({"e_utran_not_allowed", FIELD_FLAG, .mask = 0x01},
                                       {"eps_optimisation_not_supported", FIELD_FLAG, .mask = 0x02},
                                       {"nb_iot_not_allowed", FIELD_FLAG, .mask = 0x04})}),
};

/* ---- WLAN ---- */

const struct object_coding iwlan_identifier_coding = {
    .fields = FIELDS({"wsid", FIELD_HOOK, .codec = &text_or_data_codec}),
};
const struct object_coding ssid_coding = {
    .fields = FIELDS({"ssid", FIELD_HOOK, .codec = &text_or_data_codec}),
};
static const struct field mac_address_fields[] = {{"address", FIELD_BYTES, .size = 6}, {0}};

const struct object_coding wlan_access_status_coding = {
    .fields = FIELDS(
        {"status", FIELD_INT, .names = NAMES({0, "no_coverage"}, {1, "not_connected"}, {2, "connected"})}),
};

/* ---- Broadcast networks ---- */

static const struct field subcell_fields[] = {
    {"subcell_ids", FIELD_HOOK, .codec = &counted_list_codec,
     .fields = FIELDS({"subcell_ids", FIELD_LIST, .plain = true, .defaulted = true,
                       .fields = FIELDS({"subcell_id", FIELD_INT})})},
    {0},
};

static const struct field dvb_fields[] = {
    {"network_id", FIELD_INT, .size = 2},
    {"cell_id", FIELD_INT, .size = 2},
    {"hierarchy", FIELD_INT,
     .names = NAMES({1, "low_priority"}, {2, "high_priority"}, {0xFF, "not_applicable"})},
    {.kind = FIELD_GROUP, .fields = subcell_fields},
    {0},
};

static const struct field dvb_t2_fields[] = {
    {"network_id", FIELD_INT, .size = 2},
    {"system_id", FIELD_INT, .size = 2},
    {"cell_id", FIELD_INT, .size = 2},
    {.kind = FIELD_GROUP, .fields = subcell_fields},
    {0},
};

static const struct field flo_fields[] = {
    {"network_id", FIELD_INT, .size = 2},
    {"woi_id", FIELD_INT, .size = 2},
    {"loi_id", FIELD_INT, .size = 2},
    {0},
};

static const struct field wimax_fields[] = {
    {"nsp_id", FIELD_INT, .size = 3},
    {"nap_id", FIELD_INT, .size = 3},
    {"bsid", FIELD_BYTES, .size = 6},
    {0},
};

const struct object_coding broadcast_network_information_coding = {
    .fields = FIELDS(
        {"technology", FIELD_INT,
         .names = NAMES({0, "dvb_h"}, {1, "dvb_t"}, {2, "dvb_sh"}, {3, "t_dmb"}, {4, "flo"}, {5, "wimax"},
                        {6, "dvb_ngh"}, {7, "dvb_t2"})},
        {.kind = FIELD_CHOICE,
         .on = "technology",
         .choices = CHOICES({0, dvb_fields}, {1, dvb_fields}, {2, dvb_fields}, {4, flo_fields},
                            {5, wimax_fields}, {7, dvb_t2_fields},
                            {.otherwise = true, .fields = FIELDS({"data", FIELD_BYTES, .optional = true})})}),
};

const struct object_coding access_technology_coding = {.fields = technologies_fields};
const struct object_coding bssid_coding = {.fields = mac_address_fields};
const struct object_coding hessid_coding = {.fields = mac_address_fields};
const struct object_coding plmn_id_coding = {.fields = plmn_id_fields};
