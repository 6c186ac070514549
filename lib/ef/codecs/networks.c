/* Lists of networks, and their names. */
#include "lib/coding/hook.h"
#include "lib/ef/codecs/parts.h"

const struct field ef_plmn_fields[] = {PLMN("plmn"), {0}};
const struct field ef_plmns_fields[] = {
    {"plmns", FIELD_LIST, .plain = true, .padded = true, .fields = ef_plmn_fields}, {0}};

/* ---- Selectors with access technology ---- */

enum {
    SELECTOR_SIZE = 5,
};

/* TS 31.102 tables 4.2.5.1 and 4.2.5.2: the names in the middle of each byte narrow e_utran and gsm. */
static const struct name technology_names[] = {{1, "satellite_nb_s1"},
                                               {2, "satellite_wb_s1"},
                                               {3, "satellite_ng_ran"},
                                               {4, "ng_ran"},
                                               {5, "nb_s1"},
                                               {6, "wb_s1"},
                                               {7, "e_utran"},
                                               {8, "utran"},
                                               {11, "plain_gsm"},
                                               {12, "ec_gsm_iot"},
                                               {13, "cdma2000_1xrtt"},
                                               {14, "cdma2000_hrpd"},
                                               {15, "gsm_compact"},
                                               {16, "gsm"},
                                               {0}};

static const struct field selector_fields[] = {
    PLMN("plmn"),
    {"technologies", FIELD_HOOK, .defaulted = true, .codec = &technologies_codec, .names = technology_names},
    {0},
};

/* TS 31.102 annex E ends an unused entry with zeros; many cards have FF there. */
static const uint8_t unused_selector[SELECTOR_SIZE] = {0xFF, 0xFF, 0xFF, 0x00, 0x00};
static const struct field unused_field = {"unused", FIELD_BYTES, .size = SELECTOR_SIZE};

static bool decode_selectors(struct decoder *decoder, const struct field *field, struct bytes *in,
                             struct value *map)
{
    struct bytes used = bytes_take(in, in->len - in->len % SELECTOR_SIZE);
    const struct bytes last = bytes_slice(used, used.len - SELECTOR_SIZE, SELECTOR_SIZE);
    const bool has_unused = last.len && bytes_all(bytes_slice(last, 0, 3), 0xFF);
    while (has_unused && used.len &&
           bytes_equal(bytes_slice(used, used.len - SELECTOR_SIZE, SELECTOR_SIZE), last))
        used.len -= SELECTOR_SIZE;
    const bool whole =
        part_decode(decoder, (struct field){field->key, FIELD_LIST, .fields = field->fields}, &used, map);
    if (has_unused && !bytes_equal(last, (struct bytes){unused_selector, SELECTOR_SIZE}))
        value_add_bytes(decoder->arena, map, unused_field.key, last);
    return whole;
}

static bool encode_selectors(struct encoder *encoder, const struct field *field, const struct value *map)
{
    struct bytes unused = {unused_selector, SELECTOR_SIZE};
    if (encoder_take(encoder, map, unused_field.key)) {
        if (!part_encode(encoder, unused_field, map))
            return false;
        unused = part_take_back(encoder, encoder->out.len - SELECTOR_SIZE);
    }
    if (!part_encode(encoder, (struct field){field->key, FIELD_LIST, .fields = field->fields}, map))
        return false;
    while (part_room(encoder) >= SELECTOR_SIZE)
        buf_add(&encoder->out, unused);
    return true;
}

static const struct field_codec selectors_codec = {decode_selectors, encode_selectors, "a list", true,
                                                   .list = true};
const struct field ef_plmn_act_fields[] = {
    {"plmns", FIELD_HOOK, .codec = &selectors_codec, .fields = selector_fields}, {0}};

/* ---- Searching ---- */

const struct field ef_hpplmn_fields[] = {
    {"period", FIELD_INT, .help = "steps of the search timer; 0 is no search"}, {0}};

const struct field ef_ehplmnpi_fields[] = {
    {"show", FIELD_INT, .names = NAMES({0, "no_preference"}, {1, "highest_priority"}, {2, "all"})},
    {0},
};

const struct field ef_lrplmnsi_fields[] = {
    {"register_on", FIELD_INT, .names = NAMES({0, "last_plmn"}, {1, "home_or_last_plmn"})},
    {0},
};

const struct field ef_invscan_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("in_limited_service", 0x01), FLAG("after_selection", 0x02))},
    {0},
};

const struct field ef_cnl_fields[] = {
    {"networks", FIELD_LIST, .padded = true,
     .fields = FIELDS(PLMN("plmn"), DIGITS("subset", 1), DIGITS("provider", 1), DIGITS("corporate", 1))},
    {0},
};

const struct field ef_wsid_fields[] = {{"wsid", FIELD_BYTES, .prefix = PREFIX_BYTE}, {0}};

/* ---- Names ---- */

const struct field ef_spn_fields[] = {
    {.kind = FIELD_BITS,
     .open = true,
     .fields = FIELDS(FLAG("show_plmn_at_home", 0x01), FLAG("hide_when_roaming", 0x02))},
    NAME_LEAVING(0),
    {0},
};

const struct field ef_spdi_fields[] = {
    {.kind = FIELD_GROUP,
     .tag = 0xA3,
     .fields = FIELDS({"plmns", FIELD_LIST, .tag = 0x80, .plain = true, .fields = ef_plmn_fields})},
    {0},
};

/* The first byte of a network name (TS 24.008 clause 10.5.3.5a). */
enum {
    NAME_LAST_OCTET = 0x80,
    NAME_UCS2 = 0x10,
    NAME_ADD_COUNTRY = 0x08,
    NAME_SPARE_BITS = 0x07,
};

static struct field name_flags(struct arena *arena, const struct field *field, struct field flags[3])
{
    flags[0] = (struct field)FLAG(arena_printf(arena, "%s_ucs2", field->key), NAME_UCS2);
    flags[1] = (struct field)FLAG(arena_printf(arena, "%s_add_country", field->key), NAME_ADD_COUNTRY);
    flags[2] = (struct field){0};
    return (struct field){.kind = FIELD_BITS, .preset = NAME_LAST_OCTET, .fields = flags};
}

static bool decode_network_name(struct decoder *decoder, const struct field *field, struct bytes *in,
                                struct value *map)
{
    struct bytes head;
    if (!hook_take(decoder, field, in, 1, &head))
        return false;
    const struct bytes coded = bytes_take(in, in->len);
    const bool ucs2 = head.data[0] & NAME_UCS2;
    const size_t septets = coded.len ? (coded.len * 8 - (head.data[0] & NAME_SPARE_BITS)) / 7 : 0;
    const struct decoded_text decoded =
        ucs2 ? alphabet_decode(decoder->arena, ALPHABET_UCS2, coded)
             : alphabet_decode(decoder->arena, ALPHABET_UNPACKED, gsm_unpack(decoder->arena, coded, septets));
    hook_add_text(decoder, map, field->key, decoded, coded);
    struct field flags[3];
    name_flags(decoder->arena, field, flags);
    if (ucs2 && gsm_length(decoded.text) >= 0)
        value_add_bool(decoder->arena, map, flags[0].key, true);
    if (head.data[0] & NAME_ADD_COUNTRY)
        value_add_bool(decoder->arena, map, flags[1].key, true);
    return true;
}

static bool encode_network_name(struct encoder *encoder, const struct field *field, const struct value *map)
{
    struct field flags[3];
    struct bytes text;
    if (!encoder_text(encoder, field, map, &text) ||
        !part_encode(encoder, name_flags(encoder->arena, field, flags), map))
        return false;
    uint8_t *head = &encoder->out.data[encoder->out.len - 1];
    *head |= gsm_length(text) < 0 ? NAME_UCS2 : 0;
    if (*head & NAME_UCS2)
        return alphabet_encode(&encoder->out, ALPHABET_UCS2, text, encoder->error) ||
               FAIL_IN(encoder->error, "%s", field->key);
    struct buf septets = {.arena = encoder->arena};
    if (!alphabet_encode(&septets, ALPHABET_UNPACKED, text, encoder->error))
        return FAIL_IN(encoder->error, "%s", field->key);
    *head |= septets.len & NAME_SPARE_BITS;
    gsm_pack(&encoder->out, buf_bytes(&septets));
    return true;
}

static const struct field_codec network_name_codec = {decode_network_name, encode_network_name, "text",
                                                      false};

const struct field ef_pnn_fields[] = {
    {"full_name", FIELD_HOOK, .tag = 0x43, .prefix = PREFIX_BYTE, .codec = &network_name_codec},
    {"short_name", FIELD_HOOK, .tag = 0x45, .prefix = PREFIX_BYTE, .optional = true,
     .codec = &network_name_codec},
    {"information", FIELD_HOOK, .tag = 0x80, .prefix = PREFIX_BYTE, .optional = true, .codec = &alpha_codec},
    {0},
};

const struct field ef_opl_fields[] = {
    PLMN("plmn"),
    {"first_area", FIELD_INT, .size = 2, .defaulted = true},
    {"last_area", FIELD_INT, .size = 2, .defaulted = true, .preset = 0xFFFE},
    {"pnn_record", FIELD_INT},
    {0},
};

enum icon_link {
    LINK_URI = 0x80,
    LINK_IMAGE = 0x81,
};

static const struct name qualifier_names[] = {{1, "replaces_text"}, {2, "beside_text"}, {0}};

static const struct field icon_link_fields[] = {
    {"link", FIELD_INT, .names = NAMES({LINK_URI, "uri"}, {LINK_IMAGE, "image"})},
    {.kind = FIELD_GROUP,
     .prefix = PREFIX_BER,
     .fields = FIELDS({"qualifier", FIELD_INT, .names = qualifier_names},
                      {.kind = FIELD_CHOICE,
                       .on = "link",
                       .choices = CHOICES({LINK_IMAGE, FIELDS({"record", FIELD_INT})},
                                          {.otherwise = true,
                                           .fields = FIELDS({"uri", FIELD_HOOK, .codec = &utf8_codec})})})},
    {0},
};

const struct field ef_name_icon_fields[] = {{"icons", FIELD_LIST, .padded = true, .fields = icon_link_fields},
                                            {0}};

/* ---- Closed subscriber groups ---- */

static const struct field csg_fields[] = {
    {"type_record", FIELD_INT, .defaulted = true},
    {"name_record", FIELD_INT, .defaulted = true},
    {.kind = FIELD_BITS, .size = 4, .preset = 0x1F, .fields = FIELDS({"id", FIELD_INT, .mask = 0xFFFFFFE0})},
    {0},
};

static const struct field csg_list_fields[] = {
    {"plmn", FIELD_HOOK, .tag = 0x80, .codec = &plmn_codec},
    {"groups", FIELD_LIST,
     .fields = FIELDS({.kind = FIELD_GROUP, .tag = 0x81, .optional = true, .fields = csg_fields})},
    {"show", FIELD_INT, .tag = 0x82, .optional = true, .names = NAMES({0, "all"}, {1, "listed"})},
    {0},
};

const struct field ef_csg_lists_fields[] = {
    {"lists", FIELD_LIST, .padded = true,
     .fields = FIELDS({.kind = FIELD_GROUP, .tag = 0xA0, .fields = csg_list_fields})},
    {0},
};

const struct field ef_csg_type_fields[] = {
    {"name", FIELD_HOOK, .tag = 0x89, .optional = true, .codec = &alpha_codec},
    {"icons", FIELD_LIST, .padded = true, .defaulted = true, .fields = icon_link_fields},
    {0},
};

const struct field ef_hnb_name_fields[] = {{"name", FIELD_HOOK, .tag = 0x80, .codec = &alpha_codec}, {0}};
