/* Where the terminal is, and what it measures there. */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"

/* ---- Location information (TS 31.111 clause 8.19) ---- */

/* Each code is the number of bytes after the PLMN, without a list of tracking areas. */
enum radio {
    RADIO_NONE = 0,
    RADIO_ANY = 2,
    RADIO_GERAN = 4,
    RADIO_UTRAN = 6,
    RADIO_E_UTRAN = 7, /* Six bytes too. */
    RADIO_NG_RAN = 8,
};

enum {
    TAG_E_UTRAN_AREAS = 0x56,
    TAG_NG_RAN_AREAS = 0x57,
    NCI_SIZE = 5,
    NCI_BITS = 36,
};

/* Nothing but the length and the filler of an ECI tells the radios apart. */
static enum radio radio_of(struct bytes after_plmn)
{
    const size_t size = after_plmn.len;
    if (size < RADIO_UTRAN)
        return size > RADIO_ANY ? RADIO_GERAN : size ? RADIO_ANY : RADIO_NONE;
    const bool filled = (after_plmn.data[RADIO_UTRAN - 1] & 0x0F) == 0x0F;
    if (size < RADIO_NG_RAN)
        return filled ? RADIO_E_UTRAN : RADIO_UTRAN;
    const bool e_utran_list = size > RADIO_NG_RAN && filled &&
                              (after_plmn.data[RADIO_UTRAN] & 0x7F) == TAG_E_UTRAN_AREAS &&
                              after_plmn.data[RADIO_UTRAN + 1] == size - RADIO_NG_RAN;
    return e_utran_list ? RADIO_E_UTRAN : RADIO_NG_RAN;
}

static bool decode_radio(struct decoder *decoder, const struct field *field, struct bytes *in,
                         struct value *map)
{
    const enum radio radio = radio_of(*in);
    const struct name *name = name_of_code(field->names, radio);
    scope_set(&decoder->scope, field->key, radio);
    if (!name)
        return true;
    struct value *value = value_add_text(decoder->arena, map, field->key, name->name);
    value->number = radio;
    if (radio == RADIO_E_UTRAN && in->len == RADIO_UTRAN)
        value->label = arena_printf(decoder->arena, "Or UTRAN, with cell id %u and RNC id %u",
                                    (uint32_t)bytes_number(bytes_slice(*in, 2, 2)),
                                    (uint32_t)bytes_number(bytes_slice(*in, 4, 2)));
    return true;
}

static bool encode_radio(struct encoder *encoder, const struct field *field, const struct value *map)
{
    static const struct name telling_keys[] = {
        {RADIO_NG_RAN, "nci"},    {RADIO_E_UTRAN, "eci"},   {RADIO_UTRAN, "rnc_id"},
        {RADIO_GERAN, "cell_id"}, {RADIO_ANY, "area_code"}, {0},
    };
    const struct name *telling = telling_keys;
    while (telling->name && !value_get(map, telling->name))
        telling++;
    int64_t radio = telling->code;
    if (encoder_take(encoder, map, field->key) && !encoder_int(encoder, field, map, &radio))
        return false;
    if (radio == RADIO_NONE && (value_get(map, "lac") || value_get(map, "tac")))
        return FAIL(encoder->error,
                    "give 'cell_id', 'eci' or 'nci' too; without a cell, the key is 'area_code'");
    scope_set(&encoder->scope, field->key, radio);
    return true;
}

static const struct field_codec radio_codec = {decode_radio, encode_radio, "follows from the other keys",
                                               .self_checking = true};

/* Too wide for FIELD_BITS: 36 bits, then four that are set. */
static bool decode_nci(struct decoder *decoder, const struct field *field, struct bytes *in,
                       struct value *map)
{
    const struct bytes source = bytes_take(in, NCI_SIZE);
    const uint64_t bits = bytes_number(source);
    value_add_int(decoder->arena, map, field->key, (int64_t)(bits >> 4));
    if ((bits & 0x0F) != 0x0F)
        decoder_problem(decoder, SEVERITY_WARNING, source.data, "the four bits after the NCI are not all 1");
    return true;
}

static bool encode_nci(struct encoder *encoder, const struct field *field, const struct value *map)
{
    int64_t nci;
    if (!encoder_int(encoder, field, map, &nci))
        return false;
    if (nci < 0 || nci >> NCI_BITS)
        return FAIL(encoder->error, "%s: out of range (%d bits)", field->key, NCI_BITS);
    buf_number(&encoder->out, (uint64_t)nci << 4 | 0x0F, NCI_SIZE);
    return true;
}

static const struct field_codec nci_codec = {decode_nci, encode_nci, "36 bits", .self_checking = true};

#define PLMN_FIELD \
    { \
        "plmn", FIELD_HOOK, .codec = &plmn_codec \
    }

/* The tracking areas of a satellite cell. */
#define AREA_LIST(tag_value, object, tac_size) \
    { \
        "satellite", FIELD_GROUP, \
            .optional = true, \
            .fields = FIELDS(NESTED_TAG(tag_value, {tag_value, object}), \
                             {"areas", FIELD_LIST, .prefix = PREFIX_BYTE, \
                              .fields = FIELDS(PLMN_FIELD, {"tac", FIELD_INT, .size = (tac_size)})}) \
    }

static const struct field geran_cell_fields[] = {
    {"lac", FIELD_INT, .size = 2},
    {"cell_id", FIELD_INT, .size = 2},
    {0},
};

static const struct field utran_cell_fields[] = {
    {.kind = FIELD_GROUP, .fields = geran_cell_fields},
    {"rnc_id", FIELD_INT, .size = 2, .help = "the extended cell identity"},
    {0},
};

static const struct field e_utran_cell_fields[] = {
    {"tac", FIELD_INT, .size = 2},
    {.kind = FIELD_BITS, .size = 4, .preset = 0x0F, .fields = FIELDS({"eci", FIELD_INT, .mask = 0xFFFFFFF0})},
    AREA_LIST(TAG_E_UTRAN_AREAS, "e_utran_tai_list", 2),
    {0},
};

static const struct field ng_ran_cell_fields[] = {
    {"tac", FIELD_INT, .size = 3},
    {"nci", FIELD_HOOK, .size = NCI_SIZE, .codec = &nci_codec},
    AREA_LIST(TAG_NG_RAN_AREAS, "ng_ran_tai_list", 3),
    {0},
};

static const struct field location_fields[] = {
    {"plmn", FIELD_HOOK, .optional = true, .codec = &plmn_codec},
    {"radio", FIELD_HOOK, .codec = &radio_codec,
     .names = NAMES({RADIO_GERAN, "geran"}, {RADIO_UTRAN, "utran"}, {RADIO_E_UTRAN, "e_utran"},
                    {RADIO_NG_RAN, "ng_ran"})},
    {.kind = FIELD_CHOICE,
     .on = "radio",
     .choices = CHOICES({RADIO_ANY, FIELDS({"area_code", FIELD_INT, .size = 2, .help = "a LAC or a TAC"})},
                        {RADIO_GERAN, geran_cell_fields}, {RADIO_UTRAN, utran_cell_fields},
                        {RADIO_E_UTRAN, e_utran_cell_fields}, {RADIO_NG_RAN, ng_ran_cell_fields})},
    {0},
};

const struct object_coding routing_area_identification_coding = {
    .fields = FIELDS(PLMN_FIELD, {"lac", FIELD_INT, .size = 2}, {"rac", FIELD_INT}),
};

const struct object_coding tracking_area_identification_coding = {
    .fields =
        FIELDS(PLMN_FIELD,
               {"radio", FIELD_HOOK, .codec = &layout_codec, .defaulted = true, .preset = 2,
                .names = NAMES({2, "e_utran"}, {3, "ng_ran"})},
               {.kind = FIELD_CHOICE,
                .on = "radio",
                .choices = CHOICES({3, FIELDS({"tac", FIELD_INT, .size = 3})},
                                   {.otherwise = true, .fields = FIELDS({"tac", FIELD_INT, .size = 2})})}),
};

static const struct field macrocell_fields[] = {
    NESTED_TAG(0x13, {0x13, "location_information"}, {0x3F, "access_technology"}),
    {.kind = FIELD_CHOICE,
     .on = "object",
     .prefix = PREFIX_BER,
     .choices = CHOICES({0x13, location_fields}, {0x3F, technologies_fields},
                        {.otherwise = true, .fields = opaque_fields})},
    {0},
};

const struct object_coding surrounding_macrocells_coding = {
    .fields = FIELDS({"entries", FIELD_LIST, .fields = macrocell_fields}),
};

/* ---- Measurements ---- */

enum {
    GERAN_RESULTS_SIZE = 16,
    SERVING_VALUES = 10,
    NEIGHBOUR_VALUES = 3,
    NEIGHBOURS = 6,
    NO_NEIGHBOUR_INFORMATION = 7,
    GERAN_VALUES = SERVING_VALUES + NEIGHBOURS * NEIGHBOUR_VALUES,
};

#define MEASURED(key, largest) \
    { \
        key, FIELD_INT, .defaulted = true, .max = (largest) \
    }
#define MEASURED_FLAG(key) \
    { \
        .kind = FIELD_BITS, .fields = FIELDS({key, FIELD_FLAG, .mask = 1}) \
    }

/* TS 44.018 clause 10.5.2.20, with each value spread to a byte of its own. */
static const struct field geran_value_fields[] = {
    MEASURED("ba_used", 1),
    MEASURED_FLAG("dtx_used"),
    MEASURED("rxlev_full", 63),
    MEASURED("ba_3g_used", 1),
    MEASURED_FLAG("not_valid"),
    MEASURED("rxlev_sub", 63),
    MEASURED("si23_ba_used", 1),
    MEASURED("rxqual_full", 7),
    MEASURED("rxqual_sub", 7),
    {"neighbour_count", FIELD_INT, .defaulted = true, .max = NEIGHBOURS,
     .names = NAMES({NO_NEIGHBOUR_INFORMATION, "not_available"})},
    {"neighbours", FIELD_LIST, .defaulted = true,
     .fields = FIELDS(MEASURED("rxlev", 63), MEASURED("bcch_index", 31), MEASURED("bsic", 63))},
    {0},
};

static uint32_t geran_value_width(size_t index)
{
    static const uint8_t serving[SERVING_VALUES] = {1, 1, 6, 1, 1, 6, 1, 3, 3, 3};
    static const uint8_t neighbour[NEIGHBOUR_VALUES] = {6, 5, 6};
    return index < SERVING_VALUES ? serving[index] : neighbour[(index - SERVING_VALUES) % NEIGHBOUR_VALUES];
}

static bool decode_geran_results(struct decoder *decoder, const struct field *field, struct bytes *in,
                                 struct value *map)
{
    const struct bytes source = bytes_take(in, field->size);
    uint8_t values[GERAN_VALUES] = {0};
    for (size_t index = 0, bit = 0; index < GERAN_VALUES; index++)
        for (uint32_t left = geran_value_width(index); left; left--, bit++)
            values[index] = (uint8_t)(values[index] << 1 | (source.data[bit / 8] >> (7 - bit % 8) & 1));
    const size_t reported = values[SERVING_VALUES - 1] % NO_NEIGHBOUR_INFORMATION;
    size_t used = GERAN_VALUES;
    while (used > SERVING_VALUES + reported * NEIGHBOUR_VALUES &&
           bytes_all((struct bytes){values + used - NEIGHBOUR_VALUES, NEIGHBOUR_VALUES}, 0))
        used -= NEIGHBOUR_VALUES;
    return decode_rearranged(decoder, field->fields, (struct bytes){values, used}, source, map);
}

static bool encode_geran_results(struct encoder *encoder, const struct field *field, const struct value *map)
{
    const size_t start = encoder->out.len;
    if (!field_encode_part(encoder, field->fields, map))
        return false;
    const size_t count = encoder->out.len - start;
    if (count > GERAN_VALUES)
        return FAIL(encoder->error, "neighbours: at most %d fit", NEIGHBOURS);
    uint8_t *values = encoder->out.data + start, packed[GERAN_RESULTS_SIZE] = {0};
    if (!value_get(map, "neighbour_count"))
        values[SERVING_VALUES - 1] = (uint8_t)((count - SERVING_VALUES) / NEIGHBOUR_VALUES);
    for (size_t index = 0, bit = 0; index < count; index++)
        for (uint32_t left = geran_value_width(index); left; left--, bit++)
            packed[bit / 8] |= (uint8_t)((values[index] >> (left - 1) & 1) << (7 - bit % 8));
    encoder->out.len = start;
    buf_add(&encoder->out, (struct bytes){packed, sizeof packed});
    return true;
}

static const struct field_codec geran_results_codec = {decode_geran_results, encode_geran_results,
                                                       .self_checking = true};

const struct object_coding network_measurement_results_coding = {
    .fields = FIELDS(
        {"radio", FIELD_HOOK, .codec = &layout_codec, .defaulted = true, .preset = GERAN_RESULTS_SIZE,
         .names = NAMES({GERAN_RESULTS_SIZE, "geran", "Or an RRC report that happens to have 16 bytes"})},
        {.kind = FIELD_CHOICE,
         .on = "radio",
         .choices = CHOICES({GERAN_RESULTS_SIZE, FIELDS({.kind = FIELD_HOOK,
                                                         .size = GERAN_RESULTS_SIZE,
                                                         .codec = &geran_results_codec,
                                                         .fields = geran_value_fields})},
                            {.otherwise = true, .fields = opaque_fields})}),
    .main = "data",
};

const struct object_coding inter_frequency_results_coding = {
    .fields =
        FIELDS({"earfcn", FIELD_INT, .size = 4}, {"data", FIELD_BYTES, .help = "an RRC MeasurementReport"}),
};

const struct object_coding measurement_qualifier_coding = {
    .fields = FIELDS({"measurement", FIELD_INT,
                      .names = NAMES({0x01, "utran_intra_frequency"}, {0x02, "utran_inter_frequency"},
                                     {0x03, "utran_inter_rat_geran"}, {0x04, "utran_inter_rat_e_utran"},
                                     {0x05, "e_utran_intra_frequency"}, {0x06, "e_utran_inter_frequency"},
                                     {0x07, "e_utran_inter_rat_geran"}, {0x08, "e_utran_inter_rat_utran"},
                                     {0x09, "e_utran_inter_rat_nr"}, {0x0A, "ng_ran_intra_frequency"},
                                     {0x0B, "ng_ran_inter_frequency"}, {0x0C, "ng_ran_inter_rat_e_utran"},
                                     {0x0D, "ng_ran_inter_rat_utran"})}),
};

const struct object_coding eutran_timing_advance_coding = {
    .fields = FIELDS(
        {"me_status", FIELD_INT, .names = NAMES({0, "idle"}, {1, "not_idle"})},
        {"timing_advance", FIELD_INT, .size = 2, .open = true, .names = NAMES({0xFFFF, "never_connected"})}),
};

const struct object_coding ng_ran_timing_advance_coding = {
    .fields = FIELDS({"me_status", FIELD_INT, .names = NAMES({0, "idle"}, {1, "inactive"}, {2, "connected"})},
                     {"timing_advance", FIELD_INT, .size = 3, .open = true,
                      .names = NAMES({0xFFFFFF, "never_connected"})}),
};

const struct object_coding location_information_coding = {.fields = location_fields};
