/* Service tables, as the list of the services that are on. */
#include "lib/ef/codecs/parts.h"

static const struct name ust_names[] = {{1, "local_phone_book"},
                                        {2, "fdn"},
                                        {3, "ext2"},
                                        {4, "sdn"},
                                        {5, "ext3"},
                                        {6, "bdn"},
                                        {7, "ext4"},
                                        {8, "outgoing_calls"},
                                        {9, "incoming_calls"},
                                        {10, "sms"},
                                        {11, "smsr"},
                                        {12, "smsp"},
                                        {13, "advice_of_charge"},
                                        {14, "ccp2"},
                                        {15, "cbmi"},
                                        {16, "cbmir"},
                                        {17, "gid1"},
                                        {18, "gid2"},
                                        {19, "spn"},
                                        {20, "user_plmn_selector"},
                                        {21, "msisdn"},
                                        {22, "img"},
                                        {23, "solsa"},
                                        {24, "emlpp"},
                                        {25, "emlpp_auto_answer"},
                                        {27, "gsm_access"},
                                        {28, "sms_pp_download"},
                                        {29, "sms_cb_download"},
                                        {30, "call_control"},
                                        {31, "mo_sms_control"},
                                        {32, "run_at_command"},
                                        {33, "packet_switched"},
                                        {34, "est"},
                                        {35, "acl"},
                                        {36, "dck"},
                                        {37, "cnl"},
                                        {38, "gsm_security_context"},
                                        {39, "cpbcch"},
                                        {40, "investigation_scan"},
                                        {41, "mexe"},
                                        {42, "operator_plmn_selector"},
                                        {43, "hplmn_selector"},
                                        {44, "ext5"},
                                        {45, "pnn"},
                                        {46, "opl"},
                                        {47, "mbdn"},
                                        {48, "mwis"},
                                        {49, "cfis"},
                                        {51, "spdi"},
                                        {52, "mms"},
                                        {53, "ext8"},
                                        {54, "call_control_gprs"},
                                        {55, "mms_user_connectivity"},
                                        {56, "nia"},
                                        {57, "vgcs"},
                                        {58, "vbs"},
                                        {59, "pseudonym"},
                                        {60, "wlan_user_plmn_selector"},
                                        {61, "wlan_operator_plmn_selector"},
                                        {62, "user_wsid_list"},
                                        {63, "operator_wsid_list"},
                                        {64, "vgcs_security"},
                                        {65, "vbs_security"},
                                        {66, "wlan_reauthentication"},
                                        {67, "multimedia_storage"},
                                        {68, "gba"},
                                        {69, "mbms_security"},
                                        {70, "ussd_download"},
                                        {71, "ehplmn"},
                                        {72, "additional_terminal_profile"},
                                        {73, "ehplmn_presentation"},
                                        {74, "last_rplmn_selection"},
                                        {75, "oma_bcast"},
                                        {76, "gba_local_key"},
                                        {77, "terminal_applications"},
                                        {78, "spn_icon"},
                                        {79, "pnn_icon"},
                                        {80, "ip_connectivity"},
                                        {81, "home_wsid_list"},
                                        {82, "wlan_ehplmn_presentation"},
                                        {83, "wlan_hplmn_priority"},
                                        {84, "wlan_last_plmn"},
                                        {85, "eps_mobility"},
                                        {86, "allowed_csg_lists"},
                                        {87, "call_control_eps_pdn"},
                                        {88, "hplmn_direct_access"},
                                        {89, "ecall"},
                                        {90, "operator_csg_lists"},
                                        {91, "sm_over_ip"},
                                        {92, "csg_display_control"},
                                        {93, "ims_communication_control"},
                                        {94, "extended_terminal_applications"},
                                        {95, "uicc_ims_access"},
                                        {96, "nas_configuration"},
                                        {97, "pws_configuration"},
                                        {99, "uri"},
                                        {100, "extended_earfcn"},
                                        {101, "prose"},
                                        {102, "application_pairing"},
                                        {103, "media_type"},
                                        {104, "ims_disconnection_cause"},
                                        {105, "mo_sms_control_uri"},
                                        {106, "epdg_supported"},
                                        {107, "epdg_configured"},
                                        {108, "acdc"},
                                        {109, "mission_critical"},
                                        {110, "emergency_epdg_supported"},
                                        {111, "emergency_epdg_configured"},
                                        {112, "ecall_over_ims"},
                                        {113, "sms_pp_download_uri"},
                                        {114, "from_preferred"},
                                        {115, "ims_configuration"},
                                        {116, "tv_configuration"},
                                        {117, "ps_data_off"},
                                        {118, "ps_data_off_service_list"},
                                        {119, "v2x"},
                                        {120, "xcap_configuration"},
                                        {121, "earfcn_list"},
                                        {122, "5gs_mobility"},
                                        {123, "5g_security"},
                                        {124, "subscription_privacy"},
                                        {125, "suci_by_usim"},
                                        {126, "uac_access_identities"},
                                        {127, "control_plane_steering"},
                                        {128, "call_control_pdu_session"},
                                        {129, "opl5g"},
                                        {130, "supi_nai"},
                                        {131, "ps_data_off_roaming_list"},
                                        {132, "ursp"},
                                        {133, "5g_security_extended"},
                                        {134, "mud_mid_configuration"},
                                        {135, "trusted_non_3gpp"},
                                        {136, "multiple_nas_contexts"},
                                        {137, "cag"},
                                        {138, "sor_cmci"},
                                        {139, "5g_prose"},
                                        {140, "disaster_roaming"},
                                        {141, "edrx"},
                                        {142, "5g_nswo"},
                                        {143, "snpn_pws_configuration"},
                                        {144, "plmn_search_multiplier"},
                                        {145, "kausf_derivation"},
                                        {146, "snpn_nid"},
                                        {0}};

static const struct name est_names[] = {{1, "fdn"}, {2, "bdn"}, {3, "acl"}, {0}};

static const struct name ist_names[] = {{1, "p_cscf"},
                                        {2, "gba"},
                                        {3, "http_digest"},
                                        {4, "gba_local_key"},
                                        {5, "p_cscf_local_break_out"},
                                        {6, "sms"},
                                        {7, "smsr"},
                                        {8, "sm_over_ip"},
                                        {9, "ims_communication_control"},
                                        {10, "uicc_ims_access"},
                                        {11, "uri"},
                                        {12, "media_type"},
                                        {13, "ims_disconnection_cause"},
                                        {14, "mo_sms_control_uri"},
                                        {15, "mcptt"},
                                        {16, "sms_pp_download_uri"},
                                        {17, "from_preferred"},
                                        {18, "ims_configuration"},
                                        {19, "xcap_configuration"},
                                        {20, "webrtc_uri"},
                                        {21, "mud_mid_configuration"},
                                        {0}};

static const struct name sst_names[] = {{1, "chv1_disable"},
                                        {2, "adn"},
                                        {3, "fdn"},
                                        {4, "sms"},
                                        {5, "advice_of_charge"},
                                        {6, "ccp"},
                                        {7, "plmn_selector"},
                                        {9, "msisdn"},
                                        {10, "ext1"},
                                        {11, "ext2"},
                                        {12, "smsp"},
                                        {13, "lnd"},
                                        {14, "cbmi"},
                                        {15, "gid1"},
                                        {16, "gid2"},
                                        {17, "spn"},
                                        {18, "sdn"},
                                        {19, "ext3"},
                                        {21, "vgcs"},
                                        {22, "vbs"},
                                        {23, "emlpp"},
                                        {24, "emlpp_auto_answer"},
                                        {25, "sms_cb_download"},
                                        {26, "sms_pp_download"},
                                        {27, "menu_selection"},
                                        {28, "call_control"},
                                        {29, "proactive_sim"},
                                        {30, "cbmir"},
                                        {31, "bdn"},
                                        {32, "ext4"},
                                        {33, "dck"},
                                        {34, "cnl"},
                                        {35, "smsr"},
                                        {36, "nia"},
                                        {37, "mo_sms_control"},
                                        {38, "gprs"},
                                        {39, "img"},
                                        {40, "solsa"},
                                        {41, "call_control_ussd"},
                                        {42, "run_at_command"},
                                        {43, "user_plmn_selector"},
                                        {44, "operator_plmn_selector"},
                                        {45, "hplmn_selector"},
                                        {46, "cpbcch"},
                                        {47, "investigation_scan"},
                                        {48, "eccp"},
                                        {49, "mexe"},
                                        {51, "pnn"},
                                        {52, "opl"},
                                        {53, "mbdn"},
                                        {54, "mwis"},
                                        {55, "cfis"},
                                        {56, "spdi"},
                                        {57, "mms"},
                                        {58, "ext8"},
                                        {59, "mms_user_connectivity"},
                                        {0}};

static const struct name mexe_names[] = {
    {1, "operator_root_key"}, {2, "administrator_root_key"}, {3, "third_party_root_key"}, {0}};

static const struct name prose_names[] = {
    {1, "direct_discovery"},        {2, "hplmn_function"},   {3, "communication_radio"},
    {4, "monitoring_radio"},        {5, "announcing_radio"}, {6, "policy"},
    {7, "group_counter"},           {8, "usage_reporting"},  {9, "uicc_usage_reporting"},
    {10, "group_member_discovery"}, {11, "relay"},           {0}};

static const struct name prose_5g_names[] = {
    {1, "direct_discovery"}, {2, "direct_communication"}, {3, "relay"}, {4, "remote_ue"},
    {5, "usage_reporting"},  {8, "uicc_usage_reporting"}, {0}};

static const struct name mcs_names[] = {{1, "mcptt_ue"},      {2, "mcptt_user"},       {3, "mcs_group"},
                                        {4, "mcptt_service"}, {5, "mcs_ue_initial"},   {6, "mcdata_ue"},
                                        {7, "mcdata_user"},   {8, "mcdata_service"},   {9, "mcvideo_ue"},
                                        {10, "mcvideo_user"}, {11, "mcvideo_service"}, {0}};

static const struct name v2x_names[] = {{1, "configuration"}, {2, "policy_pc5"}, {3, "policy_uu"}, {0}};

/* The size is the file's business, so the zeros at the end are neither shown nor asked for. */
static bool decode_services(struct decoder *decoder, const struct field *field, struct bytes *in,
                            struct value *map)
{
    struct bytes used = bytes_take(in, in->len);
    while (used.len && !used.data[used.len - 1])
        used.len--;
    const bool whole =
        part_decode(decoder, (struct field){field->key, FIELD_BIT_LIST, .names = field->names}, &used, map);
    for (struct value *service = map->last->first; service; service = service->next)
        if (service->type == VALUE_TEXT)
            service->label = arena_printf(decoder->arena, "service %d", (int)service->number);
    return whole;
}

static bool encode_bits(struct encoder *encoder, const char *key, const struct name *names,
                        const struct value *map)
{
    return part_encode(encoder, (struct field){key, FIELD_BIT_LIST, .defaulted = true, .names = names}, map);
}

static bool encode_services(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (!encode_bits(encoder, field->key, field->names, map))
        return false;
    buf_fill(&encoder->out, 0, part_room(encoder));
    return true;
}

/* TS 51.011 clause 10.3.7: two bits a service. */
enum {
    ALLOCATED = 1,
    ACTIVATED = 2,
};

static bool decode_pairs_of(struct decoder *decoder, const struct field *field, struct bytes table,
                            uint32_t wanted, struct value *map)
{
    uint8_t *bits = arena_zero(decoder->arena, table.len + 1);
    for (size_t i = 0; i < table.len * 4; i++)
        if ((table.data[i / 4] >> i % 4 * 2 & (ALLOCATED | ACTIVATED)) == wanted)
            bits[i / 8] |= (uint8_t)(1U << i % 8);
    return decode_services(decoder, field, &(struct bytes){bits, table.len}, map);
}

static bool decode_pairs(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    const struct bytes table = bytes_take(in, in->len);
    return decode_pairs_of(decoder, field, table, ALLOCATED | ACTIVATED, map) &&
           decode_pairs_of(decoder, &(struct field){"deactivated", .names = field->names}, table, ALLOCATED,
                           map);
}

static uint32_t bit_at(struct bytes bits, size_t index)
{
    return index / 8 < bits.len && bits.data[index / 8] >> index % 8 & 1;
}

static bool encode_pairs(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (!encode_bits(encoder, field->key, field->names, map))
        return false;
    const struct bytes on = part_take_back(encoder, 0);
    if (!encode_bits(encoder, "deactivated", field->names, map))
        return false;
    const struct bytes off = part_take_back(encoder, 0);
    for (size_t i = 0; i < (on.len + off.len) * 8; i++) {
        if (bit_at(on, i) && bit_at(off, i))
            return FAIL(encoder->error, "service %zu is in both '%s' and 'deactivated'", i + 1, field->key);
        if (!bit_at(on, i) && !bit_at(off, i))
            continue;
        buf_fill(&encoder->out, 0, i / 4 + 1 - encoder->out.len);
        encoder->out.data[i / 4] |=
            (uint8_t)((bit_at(on, i) ? ALLOCATED | ACTIVATED : ALLOCATED) << i % 4 * 2);
    }
    buf_fill(&encoder->out, 0, part_room(encoder));
    return true;
}

static const struct field_codec services_codec = {decode_services, encode_services,
                                                  "a list of names or numbers", true, .list = true};
static const struct field_codec pairs_codec = {
    decode_pairs, encode_pairs, "a list of names or numbers; 'deactivated' is another", false, .list = true};

/* clang-format off */
#define SERVICES(list) {"services", FIELD_HOOK, .codec = &services_codec, .names = (list)}
/* clang-format on */

const struct field ef_ust_fields[] = {SERVICES(ust_names), {0}};
const struct field ef_est_fields[] = {SERVICES(est_names), {0}};
const struct field ef_ist_fields[] = {SERVICES(ist_names), {0}};
const struct field ef_mexe_st_fields[] = {SERVICES(mexe_names), {0}};
const struct field ef_pst_fields[] = {SERVICES(prose_names), {0}};
const struct field ef_5g_prose_st_fields[] = {SERVICES(prose_5g_names), {0}};
const struct field ef_sst_fields[] = {{"services", FIELD_HOOK, .codec = &pairs_codec, .names = sst_names},
                                      {0}};

const struct field ef_mst_fields[] = {
    {"coding", FIELD_INT, .defaulted = true, .names = NAMES({0, "xml"})},
    SERVICES(mcs_names),
    {0},
};

const struct field ef_vst_fields[] = {
    {"coding", FIELD_INT, .defaulted = true, .open = true, .names = NAMES({0, "xml"}, {1, "binary"})},
    SERVICES(v2x_names),
    {0},
};
