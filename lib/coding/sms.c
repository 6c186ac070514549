#include "lib/coding/sms.h"

#include "lib/base/words.h"
#include "lib/coding/codecs.h"
#include "lib/coding/hook.h"
#include "lib/coding/user_data.h"

enum {
    TYPE_BITS = 0x03,
    VALIDITY_BITS = 0x18,
    VALIDITY_SHIFT = 3,
    HEADER_BIT = 0x40,
    TON_ALPHANUMERIC = 5,
    MOST_ADDRESS_DIGITS = 20,
    FIRST_FAILURE_CAUSE = 0x80,
};

/* ---- Addresses (TS 23.040 clause 9.1.2.5), whose length counts half bytes ---- */

static bool decode_address(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    struct bytes length, coded;
    if (!hook_take(decoder, field, in, 1, &length) ||
        !hook_take(decoder, field, in, 1 + (length.data[0] + 1U) / 2, &coded))
        return false;
    const bool alphanumeric = (coded.data[0] >> 4 & 7) == TON_ALPHANUMERIC;
    const bool filled = coded.len > 1 && coded.data[coded.len - 1] >= 0xF0;
    decoder->doubtful |= alphanumeric || length.data[0] > MOST_ADDRESS_DIGITS || filled != length.data[0] % 2;
    if (!alphanumeric) {
        const bool whole = field_decode_part(decoder, address_fields, &coded, map);
        decoder->doubtful |= coded.len > 0;
        return whole;
    }
    if (!field_decode_part(decoder, ton_npi_fields, &coded, map))
        return false;
    const struct bytes septets = gsm_unpack(decoder->arena, coded, length.data[0] * 4U / 7);
    hook_add_text(decoder, map, field->key, alphabet_decode(decoder->arena, ALPHABET_UNPACKED, septets),
                  coded);
    return true;
}

static bool encode_name(struct encoder *encoder, const struct field *field, const struct value *map,
                        size_t *half_bytes)
{
    struct bytes name;
    struct buf septets = {.arena = encoder->arena};
    int64_t npi;
    if (!encoder_text(encoder, field, map, &name) ||
        !hook_int(encoder, map, &(struct field){"npi", .names = npi_names, .max = 0xF}, 0, &npi) ||
        !alphabet_encode(&septets, ALPHABET_UNPACKED, name, encoder->error))
        return false;
    buf_byte(&encoder->out, (uint8_t)(0x80 | TON_ALPHANUMERIC << 4 | npi));
    gsm_pack(&encoder->out, buf_bytes(&septets));
    *half_bytes = (septets.len * 7 + 3) / 4;
    return true;
}

static bool encode_address(struct encoder *encoder, const struct field *field, const struct value *map)
{
    struct buf *out = &encoder->out;
    const size_t start = out->len;
    size_t half_bytes;
    int64_t ton;
    if (!hook_int(encoder, map, &(struct field){"ton", .names = ton_names, .max = 7}, 0, &ton))
        return false;
    if (ton == TON_ALPHANUMERIC) {
        if (!encode_name(encoder, field, map, &half_bytes))
            return false;
    } else {
        if (!field_encode_part(encoder, address_fields, map))
            return false;
        half_bytes = 2 * (out->len - start - 1);
        half_bytes -= half_bytes && out->data[out->len - 1] >= 0xF0;
    }
    if (half_bytes > MOST_ADDRESS_DIGITS)
        return FAIL(encoder->error, "%s: there is room for 20 digits or 11 letters", field->key);
    buf_insert(out, start, BYTES((uint8_t)half_bytes));
    return true;
}

static const struct field_codec sms_address_codec = {
    decode_address, encode_address, "a number such as +123456, or a name with ton=alphanumeric", true};
static const struct field sms_address_fields[] = {{"number", FIELD_HOOK, .codec = &sms_address_codec}, {0}};

/* ---- Fields that the bytes around them decide ---- */

static bool decode_pid(struct decoder *decoder, const struct field *field, struct bytes *in,
                       struct value *map)
{
    if (!field_decode_part(decoder, FIELDS({field->key, FIELD_INT}), in, map))
        return false;
    map->last->label = map->last->number == PID_DATA_DOWNLOAD ? "(U)SIM data download" : NULL;
    return true;
}

static bool encode_pid(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const uint32_t usual = value_get(map, "packet") && !value_get(map, "header") ? PID_DATA_DOWNLOAD : 0;
    return field_encode_part(encoder, FIELDS({field->key, FIELD_INT, .defaulted = true, .preset = usual}),
                             map);
}

/* Only the layer below says whether a report has a cause. Causes start at 80, where parameter indicators end.
 */
static const struct field cause_fields[] = {
    {"failure_cause", FIELD_INT, .optional = true, .min = FIRST_FAILURE_CAUSE, .max = 0xFF}, {0}};

static bool decode_cause(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    return !in->len || in->data[0] < FIRST_FAILURE_CAUSE ||
           field_decode_part(decoder, field->fields, in, map);
}

static bool encode_cause(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return field_encode_part(encoder, field->fields, map);
}

static const struct field_codec pid_codec = {decode_pid, encode_pid, "a number", true};
static const struct field_codec cause_codec = {decode_cause, encode_cause, "a number from 128", true};

/* ---- The TPDUs (clause 9.2.2) ---- */

#define PID \
    { \
        "pid", FIELD_HOOK, .defaulted = true, .codec = &pid_codec \
    }
#define DCS \
    { \
        "dcs", FIELD_HOOK, .defaulted = true, .codec = &sms_dcs_codec \
    }
#define USER_DATA \
    { \
        "text", FIELD_HOOK, .defaulted = true, .codec = &user_data_codec \
    }
#define TIMESTAMP(name) \
    { \
        name, FIELD_HOOK, .defaulted = true, .codec = &timestamp_codec \
    }
#define REFERENCE \
    { \
        "reference", FIELD_INT, .defaulted = true \
    }
#define FAILURE_CAUSE \
    { \
        "failure_cause", FIELD_HOOK, .defaulted = true, .codec = &cause_codec, .fields = cause_fields \
    }

static const struct field_choice validity_choices[] = {
    {1, FIELDS({"enhanced_validity", FIELD_BYTES, .size = 7})},
    {2, FIELDS({"validity", FIELD_INT, .help = "relative: 0 is 5 minutes, 167 a day, 255 is 63 weeks"})},
    {3, FIELDS(TIMESTAMP("valid_until"))},
    {0},
};

static const struct field submit_fields[] = {
    REFERENCE,
    {"destination", FIELD_GROUP, .fields = sms_address_fields},
    PID,
    DCS,
    {.kind = FIELD_CHOICE, .on = "validity_format", .choices = validity_choices},
    USER_DATA,
    {0},
};

static const struct field deliver_fields[] = {
    {"originator", FIELD_GROUP, .fields = sms_address_fields},
    PID,
    DCS,
    TIMESTAMP("timestamp"),
    USER_DATA,
    {0},
};

static const struct field command_fields[] = {
    REFERENCE,
    PID,
    {"command", FIELD_INT, .open = true,
     .names = NAMES({0, "enquiry"}, {1, "cancel_status_report"}, {2, "delete"}, {3, "enable_status_report"})},
    {"message_number", FIELD_INT, .defaulted = true},
    {"destination", FIELD_GROUP, .fields = sms_address_fields},
    {"data", FIELD_BYTES, .prefix = PREFIX_BYTE, .defaulted = true},
    {0},
};

/* Clause 9.2.3.27. */
static const struct field indicator_flags[] = {
    {"has_pid", FIELD_FLAG, .mask = 0x01},
    {"has_dcs", FIELD_FLAG, .mask = 0x02},
    {"has_user_data", FIELD_FLAG, .mask = 0x04},
    {0},
};

static const struct field indicated_fields[] = {
    {.kind = FIELD_CHOICE, .on = "has_pid", .choices = CHOICES({1, FIELDS(PID)})},
    {.kind = FIELD_CHOICE, .on = "has_dcs", .choices = CHOICES({1, FIELDS(DCS)})},
    {.kind = FIELD_CHOICE, .on = "has_user_data", .choices = CHOICES({1, FIELDS(USER_DATA)})},
    {0},
};

static const struct field deliver_report_fields[] = {
    FAILURE_CAUSE,
    {.kind = FIELD_BITS, .fields = indicator_flags},
    {.kind = FIELD_GROUP, .fields = indicated_fields},
    {0},
};

static const struct field submit_report_fields[] = {
    FAILURE_CAUSE,
    {.kind = FIELD_BITS, .fields = indicator_flags},
    TIMESTAMP("timestamp"),
    {.kind = FIELD_GROUP, .fields = indicated_fields},
    {0},
};

static const struct field status_report_fields[] = {
    REFERENCE,
    {"recipient", FIELD_GROUP, .fields = sms_address_fields},
    TIMESTAMP("timestamp"),
    TIMESTAMP("discharge_time"),
    {"status", FIELD_INT, .defaulted = true, .open = true,
     .names = NAMES({0, "received"}, {1, "forwarded"}, {2, "replaced"})},
    {.kind = FIELD_BITS, .optional = true, .fields = indicator_flags},
    {.kind = FIELD_GROUP, .fields = indicated_fields},
    {0},
};

struct layout {
    const struct field *flags, *fields;
    uint8_t derived; /* The bits of the first byte that follow from the rest. */
};

#define NO_MORE_MESSAGES \
    { \
        "no_more_messages", FIELD_FLAG, .mask = 0x04 \
    }
#define LOOP_PREVENTION \
    { \
        "loop_prevention", FIELD_FLAG, .mask = 0x08 \
    }
#define STATUS_REPORT \
    { \
        "status_report", FIELD_FLAG, .mask = 0x20 \
    }
#define REPLY_PATH \
    { \
        "reply_path", FIELD_FLAG, .mask = 0x80 \
    }
#define HAS_HEADER \
    { \
        SCOPE_HAS_HEADER, FIELD_FLAG, .mask = HEADER_BIT \
    }

/* By TP-MTI. */
static const struct layout to_network[] = {
    {FIELDS(HAS_HEADER), deliver_report_fields, TYPE_BITS},
    {FIELDS({"reject_duplicates", FIELD_FLAG, .mask = 0x04}, STATUS_REPORT, REPLY_PATH), submit_fields,
     TYPE_BITS | VALIDITY_BITS | HEADER_BIT},
    {FIELDS(STATUS_REPORT, HAS_HEADER), command_fields, TYPE_BITS},
};

static const struct layout from_network[] = {
    {FIELDS(NO_MORE_MESSAGES, LOOP_PREVENTION, STATUS_REPORT, REPLY_PATH), deliver_fields,
     TYPE_BITS | HEADER_BIT},
    {FIELDS(HAS_HEADER), submit_report_fields, TYPE_BITS},
    {FIELDS(NO_MORE_MESSAGES, LOOP_PREVENTION, {"about_command", FIELD_FLAG, .mask = 0x20}, HAS_HEADER),
     status_report_fields, TYPE_BITS},
};

static const struct layout *layout_of(const struct field *field, int64_t type)
{
    return &(field->names == sms_to_network_fields->names ? to_network : from_network)[type];
}

static struct field first_byte(struct field_scope *scope, const struct layout *layout, uint8_t bits)
{
    scope_set(scope, "validity_format", (bits & VALIDITY_BITS) >> VALIDITY_SHIFT);
    scope_set(scope, SCOPE_HAS_HEADER, (bits & HEADER_BIT) != 0);
    return (struct field){.kind = FIELD_BITS, .preset = bits & layout->derived, .fields = layout->flags};
}

static bool decode_tpdu(struct decoder *decoder, const struct field *field, struct bytes *in,
                        struct value *map)
{
    const struct name *type = in->len ? name_of_code(field->names, in->data[0] & TYPE_BITS) : NULL;
    if (!type) {
        decoder_problem(decoder, SEVERITY_ERROR, in->data,
                        in->len ? "the TPDU has the reserved type 3" : "the TPDU is empty");
        return false;
    }
    struct value *shown = value_add_text(decoder->arena, map, field->key, type->name);
    shown->number = type->code;
    decoder_mark(decoder, shown, bytes_slice(*in, 0, 1));
    const struct layout *layout = layout_of(field, type->code);
    decoder->doubtful |= layout->fields != submit_fields || in->data[0] & HEADER_BIT;
    return field_decode_part(decoder, FIELDS(first_byte(&decoder->scope, layout, in->data[0])), in, map) &&
           field_decode_part(decoder, layout->fields, in, map);
}

static bool encode_tpdu(struct encoder *encoder, const struct field *field, const struct value *map)
{
    int64_t type;
    if (!hook_int(encoder, map, &(struct field){field->key, .names = field->names, .max = 2}, field->preset,
                  &type))
        return false;
    uint32_t validity_format = 0;
    for (const struct field_choice *row = validity_choices; row->fields; row++)
        validity_format = value_get(map, row->fields->key) ? row->code : validity_format;
    const bool has_header = value_get(map, "header") || value_get(map, "packet");
    const uint8_t bits =
        (uint8_t)((uint32_t)type | validity_format << VALIDITY_SHIFT | (has_header ? HEADER_BIT : 0));
    const struct layout *layout = layout_of(field, type);
    return field_encode_part(encoder, FIELDS(first_byte(&encoder->scope, layout, bits)), map) &&
           field_encode_part(encoder, layout->fields, map);
}

static const struct field_codec tpdu_codec = {decode_tpdu, encode_tpdu,
                                              "the kind of TPDU, beside its own fields", true};

/* `fields` lists those of the usual type, for help. */
const struct field sms_to_network_fields[] = {
    {"type", FIELD_HOOK, .defaulted = true, .preset = 1, .codec = &tpdu_codec, .fields = submit_fields,
     .names = NAMES({1, "submit"}, {2, "command"}, {0, "deliver_report"})},
    {0},
};

const struct field sms_from_network_fields[] = {
    {"type", FIELD_HOOK, .defaulted = true, .codec = &tpdu_codec, .fields = deliver_fields,
     .names = NAMES({0, "deliver"}, {2, "status_report"}, {1, "submit_report"})},
    {0},
};

/* TS 23.041 clause 9.4.1.2. */
const struct field cell_broadcast_page_fields[] = {
    {.kind = FIELD_BITS,
     .size = 2,
     .fields = FIELDS({"geographical_scope", FIELD_INT, .mask = 0xC000, .defaulted = true,
                       .names = NAMES({0, "cell_immediate"}, {1, "plmn"}, {2, "area"}, {3, "cell"})},
                      {"message_code", FIELD_INT, .mask = 0x3FF0, .defaulted = true},
                      {"update_number", FIELD_INT, .mask = 0x000F, .defaulted = true})},
    {"message_identifier", FIELD_INT, .size = 2},
    {"dcs", FIELD_HOOK, .defaulted = true, .codec = &page_dcs_codec},
    {.kind = FIELD_BITS,
     .fields = FIELDS({"page", FIELD_INT, .mask = 0xF0, .defaulted = true, .preset = 1},
                      {"pages", FIELD_INT, .mask = 0x0F, .defaulted = true, .preset = 1})},
    {"text", FIELD_HOOK, .defaulted = true, .codec = &page_content_codec},
    {0},
};

bool sms_pack(struct arena *arena, struct bytes tpdu, struct bytes *out)
{
    struct decoder decoder;
    decoder_start(&decoder, arena, tpdu);
    struct value *submit = value_add_map(arena, NULL, NULL);
    field_decode(&decoder, sms_to_network_fields, tpdu, submit);
    struct value *dcs = value_get_mutable(submit, "dcs");
    if (!dcs || !text_is(value_get_text(submit, "type"), "submit") || value_get(submit, "hex") ||
        alphabet_of_sms_dcs((uint8_t)dcs->number) != ALPHABET_UNPACKED)
        return false;
    dcs->number &= ~(int64_t)DCS_UNPACKED;
    const struct value *data = value_remove(submit, "data");
    if (data)
        hook_add_text(&decoder, submit, "text", alphabet_decode(arena, ALPHABET_UNPACKED, data->bytes),
                      data->bytes);
    struct error ignored;
    struct encoder encoder = {.arena = arena, .out = {.arena = arena}, .error = &ignored};
    const bool packed = field_encode(&encoder, sms_to_network_fields, submit);
    *out = buf_bytes(&encoder.out);
    return packed;
}
