/* The access technologies of a PLMN selector (TS 31.102 clause 4.2.5). E-UTRAN and GSM each have a bit that
 * selects them, and two that narrow the choice and mean nothing without it. */
#include "lib/coding/codecs.h"
#include "lib/coding/hook.h"

/* Numbered as in FIELD_BIT_LIST. */
enum technology_bit {
    NB_S1 = 5,
    WB_S1 = 6,
    E_UTRAN = 7,
    PLAIN_GSM = 11,
    EC_GSM_IOT = 12,
    GSM = 16,
};

enum {
    TECHNOLOGIES_SIZE = 2,
};

static uint32_t mask_of(uint32_t bit)
{
    return bit <= 8 ? 0x100U << (bit - 1) : 1U << (bit - 9);
}

/* The bit that must be set for this one to count, which for most is itself. */
static uint32_t selecting_bit(uint32_t bit)
{
    return bit == NB_S1 || bit == WB_S1 ? E_UTRAN : bit == PLAIN_GSM || bit == EC_GSM_IOT ? GSM : bit;
}

/* A bit that means nothing shows as its number. "EC-GSM-IoT only" (table 4.2.5.2) does not list GSM. */
static bool decode_technologies(struct decoder *decoder, const struct field *field, struct bytes *in,
                                struct value *map)
{
    struct bytes coded;
    if (!hook_take(decoder, field, in, TECHNOLOGIES_SIZE, &coded))
        return false;
    const uint32_t bits = (uint32_t)bytes_number(coded);
    const bool only_ec = bits & mask_of(EC_GSM_IOT) && !(bits & mask_of(PLAIN_GSM));
    struct value *list = value_add_list(decoder->arena, map, field->key);
    for (uint32_t bit = 1; bit <= 8 * TECHNOLOGIES_SIZE; bit++) {
        if (!(bits & mask_of(bit)) || (bit == GSM && only_ec))
            continue;
        const struct name *name = bits & mask_of(selecting_bit(bit)) ? name_of_code(field->names, bit) : NULL;
        struct value *item = name ? value_add_text(decoder->arena, list, NULL, name->name)
                                  : value_add(decoder->arena, list, NULL, VALUE_INT);
        item->number = bit;
        decoder_mark(decoder, item, bytes_slice(coded, (bit - 1) / 8, 1));
    }
    return true;
}

static void select_named(const struct field *field, const struct value *item, uint8_t *coded)
{
    const struct name *name = value_text(item) ? name_of_text(field->names, item->text) : NULL;
    const uint32_t mask = name ? mask_of(selecting_bit(name->code)) : 0;
    coded[0] |= (uint8_t)(mask >> 8);
    coded[1] |= (uint8_t)mask;
}

/* The name of a narrower choice sets the bit that selects it too. A number sets only itself. */
static bool encode_technologies(struct encoder *encoder, const struct field *field, const struct value *map)
{
    if (!field_encode_part(encoder,
                           FIELDS({field->key, FIELD_BIT_LIST, .size = TECHNOLOGIES_SIZE,
                                   .defaulted = field->defaulted, .names = field->names}),
                           map))
        return false;
    uint8_t *coded = encoder->out.data + encoder->out.len - TECHNOLOGIES_SIZE;
    const struct value *given = value_get(map, field->key);
    select_named(field, given, coded);
    VALUE_EACH (item, given)
        select_named(field, item, coded);
    return true;
}

const struct field_codec technologies_codec = {decode_technologies, encode_technologies, "a list", true,
                                               .list = true};
