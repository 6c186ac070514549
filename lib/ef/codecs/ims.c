/* Identities and servers of IP services: IMS, GBA, WLAN and ePDG. */
#include "lib/ef/codecs/parts.h"

const struct field ef_impi_fields[] = {UTF8("impi", .tag = 0x80), {0}};
const struct field ef_domain_fields[] = {UTF8("domain", .tag = 0x80), {0}};
const struct field ef_uri_fields[] = {UTF8("uri", .tag = 0x80), {0}};
const struct field ef_address_fields[] = {UTF8("address", .tag = 0x80), {0}};
const struct field ef_iari_fields[] = {UTF8("iari", .tag = 0x80), {0}};
const struct field ef_icsi_fields[] = {UTF8("icsi", .tag = 0x80), {0}};
const struct field ef_pseudonym_fields[] = {UTF8("pseudonym", .prefix = PREFIX_TWO_BYTES), {0}};

static const struct field server_fields[] = {
    {"type", FIELD_INT, .defaulted = true, .names = NAMES({0, "fqdn"}, {1, "ipv4"}, {2, "ipv6"})},
    {.kind = FIELD_CHOICE,
     .on = "type",
     .choices = CHOICES({0, FIELDS({"address", FIELD_HOOK, .codec = &utf8_codec})},
                        {1, FIELDS({"address", FIELD_HOOK, .codec = &ipv4_codec})},
                        {2, FIELDS({"address", FIELD_HOOK, .codec = &ipv6_codec})},
                        {.otherwise = true, .fields = FIELDS({"data", FIELD_BYTES})})},
    {0},
};

const struct field ef_pcscf_fields[] = {{.kind = FIELD_GROUP, .tag = 0x80, .fields = server_fields}, {0}};
const struct field ef_epdg_id_fields[] = {{"gateways", FIELD_LIST, .padded = true, .fields = ef_pcscf_fields},
                                          {0}};

const struct field ef_epdg_selection_fields[] = {
    {"plmns", FIELD_LIST, .tag = 0x80,
     .fields =
         FIELDS(PLMN("plmn"), {"priority", FIELD_INT, .size = 2},
                {"fqdn", FIELD_INT, .defaulted = true, .names = NAMES({0, "operator"}, {1, "location"})})},
    {0},
};

const struct field ef_gbabp_fields[] = {
    {"rand", FIELD_BYTES, .prefix = PREFIX_BYTE},
    UTF8("b_tid", .prefix = PREFIX_BYTE),
    UTF8("lifetime", .prefix = PREFIX_BYTE),
    {0},
};

const struct field ef_gbanl_fields[] = {
    {"naf_id", FIELD_BYTES, .tag = 0x80}, UTF8("b_tid", .tag = 0x81), {0}};
