/* What an operator sets in DF.5GS and DF.SNPN (TS 31.102 clauses 4.4.11 and 4.4.12). */
#include "lib/ef/codecs/parts.h"

const struct field ef_uac_aic_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("multimedia_priority", 0x01), FLAG("mission_critical", 0x02))},
    FILLER(3, 0x00),
    {0},
};

const struct field ef_suci_fields[] = {
    {"schemes", FIELD_LIST, .tag = 0xA0,
     .fields = FIELDS(
         {"scheme", FIELD_INT, .max = 15, .names = NAMES({0, "null"}, {1, "profile_a"}, {2, "profile_b"})},
         {"key_index", FIELD_INT, .defaulted = true})},
    {"keys", FIELD_LIST, .tag = 0xA1, .optional = true,
     .fields = FIELDS({"id", FIELD_INT, .tag = 0x80}, {"key", FIELD_BYTES, .tag = 0x81})},
    {0},
};

const struct field ef_opl5g_fields[] = {
    PLMN("plmn"),
    {"first_area", FIELD_INT, .size = 3, .defaulted = true},
    {"last_area", FIELD_INT, .size = 3, .defaulted = true, .preset = 0xFFFFFE},
    {"pnn_record", FIELD_INT},
    {0},
};

const struct field ef_supi_nai_fields[] = {
    UTF8("nsi", .tag = 0x80, .optional = true),
    UTF8("gli", .tag = 0x81, .optional = true),
    UTF8("gci", .tag = 0x82, .optional = true),
    {0},
};

const struct field ef_routing_indicator_fields[] = {
    {"routing_indicator", FIELD_HOOK, .size = 2, .padded = true, .codec = &digits_codec},
    FILLER(2, 0x00),
    {0},
};

const struct field ef_serving_names_fields[] = {
    {"names", FIELD_HOOK, .plain = true, .codec = &counted_codec,
     .fields = FIELDS(UTF8("name", .tag = 0x80))},
    {0},
};

static const struct field cag_entry_fields[] = {
    PLMN("plmn"),
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("cag_only", 0x01), FLAG("range", 0x02))},
    {.kind = FIELD_CHOICE,
     .on = "range",
     .choices = CHOICES({true, FIELDS({"first", FIELD_INT, .size = 4}, {"last", FIELD_INT, .size = 4})},
                        {false, FIELDS({"ids", FIELD_LIST, .plain = true, .defaulted = true,
                                        .fields = FIELDS({"id", FIELD_INT, .size = 4})})})},
    {0},
};

const struct field ef_cag_fields[] = {
    {"entries", FIELD_LIST, .prefix = PREFIX_TWO_BYTES,
     .fields = FIELDS({.kind = FIELD_GROUP, .prefix = PREFIX_BYTE, .fields = cag_entry_fields})},
    {0},
};

const struct field ef_sor_cmci_fields[] = {{"rules", FIELD_BYTES, .tag = 0x80, .optional = true}, {0}};

const struct field ef_dri_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("enabled", 0x01))},
    {.kind = FIELD_HOOK,
     .codec = &present_codec,
     .fields = FIELDS({"roaming_wait", FIELD_BYTES, .size = 2}, {"return_wait", FIELD_BYTES, .size = 2},
                      {"visited_lists_apply", FIELD_INT, .size = 1},
                      {"plmns", FIELD_LIST, .tag = 0x80, .plain = true, .fields = ef_plmn_fields})},
    {0},
};

const struct field ef_edrx_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("ng_ran", 0x01), FLAG("satellite_ng_ran", 0x02))},
    {"cycle", FIELD_INT, .help = "as in TS 24.008 table 10.5.5.32"},
    {0},
};

const struct field ef_multiplier_fields[] = {{"multiplier", FIELD_INT}, {0}};

const struct field ef_kausf_derivation_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("use_msk", 0x01))},
    FILLER(0, 0x00),
    {0},
};

const struct field ef_pws_snpn_fields[] = {
    {.kind = FIELD_BITS,
     .fields = FIELDS(FLAG("ignore_in_subscribed", 0x01), FLAG("ignore_in_others", 0x02))},
    FILLER(0, 0x00),
    {0},
};

/* ---- Route selection policies (TS 24.526 clause 5.2) ---- */

/* A component has no length, so one of an unknown type takes all that follow it. */
static const struct field unknown_fields[] = {{"data", FIELD_BYTES}, {0}};
static const struct field dnn_fields[] = {{"dnn", FIELD_HOOK, .prefix = PREFIX_BYTE, .codec = &apn_codec},
                                          {0}};

static const struct name traffic_names[] = {{0x01, "match_all"},    {0x08, "os_and_application"},
                                            {0x10, "ipv4"},         {0x21, "ipv6"},
                                            {0x30, "protocol"},     {0x50, "port"},
                                            {0x51, "port_range"},   {0x88, "dnn"},
                                            {0x90, "capabilities"}, {0x91, "fqdn"},
                                            {0xA0, "application"},  {0}};

static const struct field_choice traffic_choices[] = {
    {0x01, NO_FIELDS},
    {0x08, FIELDS({"os", FIELD_BYTES, .size = 16}, {"application", FIELD_BYTES, .prefix = PREFIX_BYTE})},
    {0x10, FIELDS({"address", FIELD_HOOK, .size = 4, .codec = &ipv4_codec},
                  {"mask", FIELD_HOOK, .size = 4, .codec = &ipv4_codec})},
    {0x21, FIELDS({"address", FIELD_HOOK, .size = 16, .codec = &ipv6_codec}, {"prefix_length", FIELD_INT})},
    {0x30, FIELDS({"protocol", FIELD_INT})},
    {0x50, FIELDS({"port", FIELD_INT, .size = 2})},
    {0x51, FIELDS({"first", FIELD_INT, .size = 2}, {"last", FIELD_INT, .size = 2})},
    {0x88, dnn_fields},
    {0x90, FIELDS({"capabilities", FIELD_BYTES, .prefix = PREFIX_BYTE})},
    {0x91, FIELDS({"fqdn", FIELD_HOOK, .prefix = PREFIX_BYTE, .codec = &apn_codec})},
    {0xA0, FIELDS({"application", FIELD_BYTES, .prefix = PREFIX_BYTE})},
    {.otherwise = true, .fields = unknown_fields},
    {0},
};

static const struct name route_names[] = {{0x01, "ssc_mode"},
                                          {0x02, "s_nssai"},
                                          {0x04, "dnn"},
                                          {0x08, "session_type"},
                                          {0x10, "access"},
                                          {0x11, "multi_access"},
                                          {0x20, "non_seamless_offload"},
                                          {0}};

static const struct field slice_fields[] = {
    {"sst", FIELD_INT},
    {"sd", FIELD_BYTES, .size = 3, .optional = true},
    {"mapped", FIELD_BYTES, .optional = true},
    {0},
};

static const struct field_choice route_choices[] = {
    {0x01, FIELDS({"ssc_mode", FIELD_INT, .min = 1, .max = 3})},
    {0x02, FIELDS({.kind = FIELD_GROUP, .prefix = PREFIX_BYTE, .fields = slice_fields})},
    {0x04, dnn_fields},
    {0x08,
     FIELDS({"session_type", FIELD_INT,
             .names = NAMES({1, "ipv4"}, {2, "ipv6"}, {3, "ipv4v6"}, {4, "unstructured"}, {5, "ethernet"})})},
    {0x10, FIELDS({"access", FIELD_INT, .names = NAMES({1, "3gpp"}, {2, "non_3gpp"})})},
    {0x11, NO_FIELDS},
    {0x20, NO_FIELDS},
    {.otherwise = true, .fields = unknown_fields},
    {0},
};

static const struct field route_fields[] = {
    {"precedence", FIELD_INT},
    {"components", FIELD_LIST, .prefix = PREFIX_TWO_BYTES,
     .fields = FIELDS({"type", FIELD_INT, .open = true, .names = route_names},
                      {.kind = FIELD_CHOICE, .on = "type", .choices = route_choices})},
    {0},
};

static const struct field rule_fields[] = {
    {"precedence", FIELD_INT},
    {"traffic", FIELD_LIST, .prefix = PREFIX_TWO_BYTES,
     .fields = FIELDS({"type", FIELD_INT, .open = true, .names = traffic_names},
                      {.kind = FIELD_CHOICE, .on = "type", .choices = traffic_choices})},
    {"routes", FIELD_LIST, .prefix = PREFIX_TWO_BYTES,
     .fields = FIELDS({.kind = FIELD_GROUP, .prefix = PREFIX_TWO_BYTES, .fields = route_fields})},
    {0},
};

static const struct field policy_fields[] = {
    PLMN("plmn"),
    {"rules", FIELD_LIST, .prefix = PREFIX_BER,
     .fields = FIELDS({.kind = FIELD_GROUP, .prefix = PREFIX_TWO_BYTES, .fields = rule_fields})},
    {0},
};

const struct field ef_ursp_fields[] = {
    {"policies", FIELD_LIST, .tag = 0x80, .optional = true, .fields = policy_fields}, {0}};
