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

/* ---- URIs in the phone book (TS 31.102 clause 4.4.2.15) ---- */

enum {
    ADN_LINK_SIZE = 2,
};

/* Only a type 2 file has the link to EF.ADN, in the last bytes of the record, after any FF. */
static bool decode_adn_link(struct decoder *decoder, const struct field *field, struct bytes *in,
                            struct value *map)
{
    if (in->len < ADN_LINK_SIZE || bytes_all(*in, 0xFF))
        return true;
    bytes_take(in, in->len - ADN_LINK_SIZE);
    return field_decode_part(decoder, field->fields, in, map);
}

static bool encode_adn_link(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (!value_get(map, field->fields[0].key) && !value_get(map, field->fields[1].key))
        return true;
    if (part_room(encoder) > ADN_LINK_SIZE)
        buf_fill(&encoder->out, 0xFF, part_room(encoder) - ADN_LINK_SIZE);
    return field_encode_part(encoder, field->fields, map);
}

static const struct field_codec adn_link_codec = {decode_adn_link, encode_adn_link, "may be left out", false};

const struct field ef_phone_book_uri_fields[] = {
    UTF8("uri", .tag = 0x80),
    {.kind = FIELD_HOOK,
     .codec = &adn_link_codec,
     .fields = FIELDS(RECORD_NUMBER("adn_sfi"), RECORD_NUMBER("adn_record"))},
    {0},
};

/* ---- The USIM's own IP connections (TS 31.102 clause 4.2.90) ---- */

const struct field ef_ncp_ip_fields[] = {
    TEMPLATE(0x83, {"address_type", FIELD_INT, .names = NAMES({0x21, "ipv4"}, {0x57, "ipv6"})},
             {"prefix_length", FIELD_INT, .max = 128, .defaulted = true},
             {"prefix", FIELD_BYTES, .defaulted = true}),
    {"apn", FIELD_HOOK, .tag = 0x80, .defaulted = true, .codec = &apn_codec},
    {"login", FIELD_GROUP, .tag = 0x81, .optional = true, .fields = dcs_text_fields},
    {"password", FIELD_GROUP, .tag = 0x82, .optional = true, .fields = dcs_text_fields},
    OPTIONAL_BYTES("bearer_description", 0x84),
    {0},
};

/* ---- WLAN (clause 4.4.5) ---- */

const struct field ef_wri_fields[] = {
    UTF8("identity", .tag = 0x80, .prefix = PREFIX_BYTE, .padded = true),
    {"master_key", FIELD_BYTES, .tag = 0x81, .prefix = PREFIX_BYTE},
    {"counter", FIELD_BYTES, .tag = 0x82, .prefix = PREFIX_BYTE},
    {0},
};

const struct field ef_whpi_fields[] = {
    {"register_on", FIELD_INT, .names = NAMES({0, "last_plmn"}, {1, "home_plmn"})}, {0}};
const struct field ef_direct_access_fields[] = {
    {"direct_access", FIELD_INT, .names = NAMES({0, "disabled"}, {1, "enabled"})}, {0}};
