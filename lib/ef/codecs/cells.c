/* Carriers and cells that a terminal remembers or prefers. */
#include "lib/ef/codecs/parts.h"

/* ---- Carriers (TS 31.102 clauses 4.2.57, 4.2.112 and 4.4.3.4) ---- */

/* clang-format off */
#define FREQUENCY(...) {"frequency", FIELD_INT, .size = 2, .help = "steps of 200 kHz", __VA_ARGS__}
/* clang-format on */

static const struct field utra_carrier_fields[] = {
    FREQUENCY(),
    {"codes", FIELD_LIST, .plain = true, .defaulted = true, .fields = FIELDS({"code", FIELD_INT, .size = 2})},
    {0},
};

static const struct field utra_cell_fields[] = {
    {.kind = FIELD_GROUP, .tag = 0x80, .fields = utra_carrier_fields},
    REPEATED("other_carriers", 0x81, {.kind = FIELD_GROUP, .fields = utra_carrier_fields}),
    {0},
};

static const struct field gsm_cell_fields[] = {
    FREQUENCY(.tag = 0x80),
    {"neighbours", FIELD_LIST, .tag = 0x81, .optional = true, .plain = true, .fields = FIELDS(FREQUENCY())},
    {0},
};

/* The terminal writes these objects in any order. */
const struct field ef_netpar_fields[] = {
    {"cells", FIELD_LIST, .padded = true,
     .fields = FIELDS(
         {"radio", FIELD_INT, .names = NAMES({0xA0, "gsm"}, {0xA1, "fdd"}, {0xA2, "tdd"})},
         {.kind = FIELD_CHOICE,
          .prefix = PREFIX_BER,
          .on = "radio",
          .choices = CHOICES({0xA0, gsm_cell_fields}, {0xA1, utra_cell_fields}, {0xA2, utra_cell_fields},
                             {.otherwise = true, .fields = FIELDS({"data", FIELD_BYTES})})})},
    {0},
};

const struct field ef_earfcn_list_fields[] = {
    REPEATED("carriers", 0xA0, {"earfcn", FIELD_INT, .tag = 0x80, .size = 4}, AREAS(0x81)), {0}};

static const struct field cpbcch_carrier_fields[] = {
    {.kind = FIELD_BITS,
     .size = 2,
     .open = true,
     .fields =
         FIELDS({"arfcn", FIELD_INT, .mask = 0x03FF}, FLAG("high_band", 0x0400), FLAG("empty", 0x8000))},
    {0},
};

/* The low byte comes first. */
static bool decode_carrier(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    const struct bytes coded = bytes_take(in, field->size);
    const bool whole = field_decode_part(decoder, field->fields, &BYTES(coded.data[1], coded.data[0]), map);
    for (struct value *member = map->first; member; member = member->next)
        decoder_mark(decoder, member, coded);
    return whole;
}

static bool encode_carrier(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const size_t start = encoder->out.len;
    if (!field_encode_part(encoder, field->fields, map))
        return false;
    const struct bytes coded = part_take_back(encoder, start);
    buf_add(&encoder->out, BYTES(coded.data[1], coded.data[0]));
    return true;
}

static const struct field_codec carrier_codec = {decode_carrier, encode_carrier, "a carrier", true};

const struct field ef_cpbcch_fields[] = {
    {"carriers", FIELD_LIST, .padded = true,
     .fields =
         FIELDS({.kind = FIELD_HOOK, .size = 2, .codec = &carrier_codec, .fields = cpbcch_carrier_fields})},
    {0},
};

/* ---- Localised service areas (clause 4.4.1) ---- */

const struct field ef_sai_fields[] = {
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("lsa_only", 0x01))},
    {"text", FIELD_HOOK, .padded = true, .defaulted = true, .codec = &alpha_codec},
    {0},
};

const struct field ef_sll_fields[] = {
    NAME_LEAVING(10),
    {.kind = FIELD_BITS,
     .fields = FIELDS({"icon_use", FIELD_INT, .mask = 0x03, .defaulted = true,
                       .names = NAMES({0, "none"}, {1, "self_explanatory"}, {2, "with_name"})},
                      FLAG("idle_mode_support", 0x04), FLAG("idle_mode_indication", 0x08))},
    FILLER(1, 0xFF),
    RECORD_NUMBER("icon"),
    {.kind = FIELD_BITS, .fields = FIELDS({"priority", FIELD_INT, .mask = 0x0F, .defaulted = true})},
    PLMN("plmn"),
    {"file", FIELD_BYTES, .size = 2},
    RECORD_NUMBER("record"),
    {0},
};

static const struct field lsa_descriptor_fields[] = {
    {.kind = FIELD_CHOICE,
     .on = "type",
     .choices =
         CHOICES({0, FIELDS({"lsa_id", FIELD_INT, .size = 3})},
                 {1, FIELDS({"lac", FIELD_INT, .size = 2}, {"cell_id", FIELD_INT, .size = 2})},
                 {2, FIELDS({"cell_id", FIELD_INT, .size = 2})}, {3, FIELDS({"lac", FIELD_INT, .size = 2})})},
    {0},
};

const struct field ef_lsa_fields[] = {
    {.kind = FIELD_BITS,
     .fields = FIELDS({"type", FIELD_INT, .mask = 0x03,
                       .names = NAMES({0, "lsa_id"}, {1, "lac_and_cell"}, {2, "cell"}, {3, "lac"})},
                      {"valid", FIELD_INT, .mask = 0xFC, .help = "how many of the descriptors count"})},
    {"descriptors", FIELD_LIST, .leave = 1, .padded = true, .fields = lsa_descriptor_fields},
    RECORD_NUMBER("next_record"),
    {0},
};

/* ---- Non-public networks (clause 4.4.12.3) ---- */

static bool decode_swapped(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    struct buf digits = {.arena = decoder->arena};
    while (in->len)
        buf_byte(&digits, swap_nibbles(bytes_take(in, 1).data[0]));
    value_add_bytes(decoder->arena, map, field->key, buf_bytes(&digits));
    return true;
}

static bool encode_swapped(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const size_t start = encoder->out.len;
    if (!part_encode(encoder, (struct field){field->key, FIELD_BYTES}, map))
        return false;
    for (size_t i = start; i < encoder->out.len; i++)
        encoder->out.data[i] = swap_nibbles(encoder->out.data[i]);
    return true;
}

static const struct field_codec swapped_hex_codec = {decode_swapped, encode_swapped, "hex digits", true};

const struct field ef_nid_fields[] = {
    {.kind = FIELD_BITS,
     .open = true,
     .fields = FIELDS({"assignment", FIELD_INT, .mask = 0x0F,
                       .names = NAMES({0, "coordinated_1"}, {1, "self"}, {2, "coordinated_2"})})},
    {"nid", FIELD_HOOK, .size = 5, .codec = &swapped_hex_codec},
    {0},
};
