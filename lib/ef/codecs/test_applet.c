/* The files through which a tester drives a test applet (TS 31.117 annex A). Toolkit messages stay bytes,
 * which `stk decode` reads. */
#include "lib/coding/tlv.h"
#include "lib/ef/codecs/parts.h"

/* A command may end in FF, so only its length tells it from the padding. */
static bool decode_command(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    const uint8_t *start = in->data;
    struct tlv command;
    if (tlv_next(in, TLV_BER, &command) != TLV_OK) {
        decoder_problem(decoder, SEVERITY_ERROR, start, "the record does not hold a whole command");
        return false;
    }
    value_add_bytes(decoder->arena, map, field->key, command.whole);
    return true;
}

static bool encode_command(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return part_encode(encoder, (struct field){field->key, FIELD_BYTES}, map);
}

static const struct field_codec command_codec = {decode_command, encode_command, "hex, from D0 on", true};
const struct field ef_test_command_fields[] = {{"command", FIELD_HOOK, .codec = &command_codec}, {0}};

const struct field ef_test_trigger_fields[] = {
    {"record", FIELD_INT, .open = true, .names = NAMES({0x00, "none"}, {0x80, "all"})},
    {0},
};

const struct field ef_test_call_control_fields[] = {
    {"result", FIELD_INT, .names = NAMES({0, "allowed"}, {1, "not_allowed"}, {2, "modified"})},
    {"objects", FIELD_BYTES, .prefix = PREFIX_BER, .defaulted = true},
    FILLER(0, 0x00),
    {0},
};

const struct field ef_test_events_fields[] = {
    {"events", FIELD_LIST, .prefix = PREFIX_BYTE, .plain = true,
     .fields = FIELDS({"event", FIELD_INT, .max = 0xFE})},
    {0},
};

/* The annex gives these layouts as examples; an applet may have its own. */
static const struct field object_fields[] = {
    {"tag", FIELD_INT}, {"data", FIELD_BYTES, .prefix = PREFIX_BYTE}, {0}};

const struct field ef_test_input_fields[] = {
    {"step", FIELD_INT, .size = 1, .blank = true},
    {"objects", FIELD_LIST, .padded = true, .defaulted = true, .fields = object_fields},
    {0},
};

const struct field ef_test_output_fields[] = {
    {"offsets", FIELD_BYTES, .size = 2},
    {"objects", FIELD_LIST, .prefix = PREFIX_TWO_BYTES, .defaulted = true, .fields = object_fields},
    {0},
};

const struct field ef_padded_data_fields[] = {{"data", FIELD_BYTES, .padded = true}, {0}};
