/* Geographical location: the request, and the shapes and velocities of TS 23.032. */
#include <stdlib.h>

#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"
#include "lib/coding/codecs.h"

const struct object_coding geographical_location_parameters_coding = {
    .fields = FIELDS(
        {"horizontal_accuracy", FIELD_INT, .max = 0x7F, .defaulted = true, .preset = 0x81,
         .names = NAMES({0x81, "best_effort"})},
        {"vertical_accuracy", FIELD_INT, .max = 0x7F, .defaulted = true, .preset = 0x80,
         .names = NAMES({0x80, "not_requested"}, {0x81, "best_effort"})},
        {"velocity", FIELD_BIT_LIST, .size = 1, .defaulted = true,
         .names = NAMES({1, "horizontal"}, {2, "vertical"}, {3, "horizontal_uncertainty"},
                        {4, "vertical_uncertainty"})},
        {"gad_shapes", FIELD_BIT_LIST, .size = 1, .defaulted = true,
         .names = NAMES({1, "point"}, {2, "point_with_circle"}, {3, "point_with_ellipse"},
                        {4, "point_with_altitude"}, {5, "polygon"}, {6, "point_with_ellipsoid"}, {7, "arc"})},
        {"nmea_sentences", FIELD_BIT_LIST, .size = 1, .defaulted = true,
         .names = NAMES({1, "rmc"}, {2, "gga"}, {3, "gll"}, {4, "gns"})},
        {"response_time", FIELD_INT, .min = 2, .max = 7, .defaulted = true, .preset = 7,
         .help = "2 to the power of this, in seconds"}),
};

/* ---- Degrees. The field's `max` is 90 or 180, which 2^23 steps make up. ---- */

enum {
    COORDINATE_SIZE = 3,
    STEPS = 1 << 23,
    MILLION = 1000000,
    LATITUDE_LIMIT = 90,
    LONGITUDE_LIMIT = 180,
};

static int64_t divide_down(int64_t dividend, int64_t divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

/* A code stands for a range; its first millionth of a degree shows. A latitude has a sign bit, and a
 * longitude is in two's complement. */
static bool decode_degrees(struct decoder *decoder, const struct field *field, struct bytes *in,
                           struct value *map)
{
    const int64_t code = (int64_t)bytes_number(bytes_take(in, COORDINATE_SIZE));
    const bool negative = code >= STEPS, latitude = field->max == LATITUDE_LIMIT;
    const int64_t steps = code % STEPS - (negative && !latitude ? STEPS : 0);
    int64_t millionths = -divide_down(-steps * field->max * MILLION, STEPS);
    if (negative && latitude)
        millionths = millionths ? -millionths : -1;
    value_add_real(decoder->arena, map, field->key, (double)millionths / MILLION);
    return true;
}

static bool take_degrees(struct encoder *encoder, const struct field *field, const struct value *map,
                         double *degrees)
{
    const struct value *value = encoder_take(encoder, map, field->key);
    const char *text = value_text(value);
    const double limit = field->max;
    char *end = NULL;
    *degrees = text ? strtod(text, &end) : value_real(value, 2 * limit);
    if ((!text || (end != text && !*end)) && *degrees >= -limit && *degrees <= limit)
        return true;
    return FAIL(encoder->error, "%s: expected degrees, from -%u to %u", field->key, field->max, field->max);
}

static bool encode_degrees(struct encoder *encoder, const struct field *field, const struct value *map)
{
    double degrees;
    if (!take_degrees(encoder, field, map, &degrees))
        return false;
    const int64_t millionths = (int64_t)(degrees * MILLION + (degrees < 0 ? -0.5 : 0.5));
    const bool latitude = field->max == LATITUDE_LIMIT, south = latitude && millionths < 0;
    int64_t steps = divide_down((south ? -millionths : millionths) * STEPS, (int64_t)field->max * MILLION);
    if (latitude && steps == STEPS)
        steps--;
    buf_number(&encoder->out, (uint64_t)(steps + (south ? STEPS : 0)) & (2 * STEPS - 1), COORDINATE_SIZE);
    return true;
}

static const struct field_codec degrees_codec = {decode_degrees, encode_degrees, "degrees north or east",
                                                 .self_checking = true};

/* ---- Shapes ---- */

static const struct field point_fields[] = {
    {"latitude", FIELD_HOOK, .size = COORDINATE_SIZE, .max = LATITUDE_LIMIT, .codec = &degrees_codec},
    {"longitude", FIELD_HOOK, .size = COORDINATE_SIZE, .max = LONGITUDE_LIMIT, .codec = &degrees_codec},
    {0},
};

static const struct field altitude_fields[] = {
    {.kind = FIELD_BITS,
     .size = 2,
     .fields = FIELDS({"altitude", FIELD_INT, .mask = 0x7FFF, .help = "metres"},
                      {"depth", FIELD_FLAG, .mask = 0x8000})},
    {0},
};

#define PART(part_fields) \
    { \
        .kind = FIELD_GROUP, .fields = (part_fields) \
    }
#define UNCERTAINTY(key) \
    { \
        key, FIELD_INT, .max = 0x7F, .help = "an uncertainty code" \
    }
#define CONFIDENCE \
    { \
        "confidence", FIELD_INT, .max = 0x7F, .help = "per cent" \
    }

static const struct field ellipse_fields[] = {
    UNCERTAINTY("semi_major"),
    UNCERTAINTY("semi_minor"),
    {"orientation", FIELD_INT},
    {0},
};

static const struct field arc_fields[] = {
    PART(point_fields),
    {"inner_radius", FIELD_INT, .size = 2, .help = "steps of 5 metres"},
    UNCERTAINTY("uncertainty"),
    {"offset_angle", FIELD_INT, .help = "steps of 2 degrees"},
    {"included_angle", FIELD_INT, .help = "steps of 2 degrees"},
    CONFIDENCE,
    {0},
};

static const struct field shape_fields[] = {
    {.kind = FIELD_BITS,
     .fields = FIELDS(
         {"type", FIELD_INT, .mask = 0xF0, .defaulted = true, .open = true,
          .names = NAMES({0, "point"}, {1, "point_with_circle"}, {3, "point_with_ellipse"}, {5, "polygon"},
                         {8, "point_with_altitude"}, {9, "point_with_ellipsoid"}, {10, "arc"})},
         {.kind = FIELD_CHOICE,
          .on = "type",
          .choices = CHOICES({5, FIELDS({"point_count", FIELD_INT, .mask = 0x0F, .min = 3, .max = 15})})})},
    {.kind = FIELD_CHOICE,
     .on = "type",
     .choices = CHOICES({0, point_fields}, {1, FIELDS(PART(point_fields), UNCERTAINTY("uncertainty"))},
                        {3, FIELDS(PART(point_fields), PART(ellipse_fields), CONFIDENCE)},
                        {5, FIELDS({"points", FIELD_LIST, .fields = point_fields})},
                        {8, FIELDS(PART(point_fields), PART(altitude_fields))},
                        {9, FIELDS(PART(point_fields), PART(altitude_fields), PART(ellipse_fields),
                                   UNCERTAINTY("altitude_uncertainty"), CONFIDENCE)},
                        {10, arc_fields}, {.otherwise = true, .fields = opaque_fields})},
    {0},
};

/* The low bit of the type adds a vertical speed, and the next one the uncertainties. */
#define SPEED(key) \
    { \
        key, FIELD_INT, .help = "km/h" \
    }

static const struct field velocity_fields[] = {
    {.kind = FIELD_BITS,
     .size = 2,
     .fields =
         FIELDS({"type", FIELD_INT, .mask = 0xF000, .defaulted = true,
                 .names = NAMES({0, "horizontal"}, {1, "horizontal_and_vertical"},
                                {2, "horizontal_with_uncertainty"},
                                {3, "horizontal_and_vertical_with_uncertainty"})},
                {"bearing", FIELD_INT, .mask = 0x01FF, .max = 359, .help = "degrees"},
                {.kind = FIELD_CHOICE,
                 .on = "type",
                 .choices = CHOICES({1, FIELDS({"downward", FIELD_FLAG, .mask = 0x0200}), .mask = 1})})},
    {"horizontal_speed", FIELD_INT, .size = 2, .help = "km/h"},
    {.kind = FIELD_CHOICE,
     .on = "type",
     .choices = CHOICES({1, FIELDS(SPEED("vertical_speed"))}, {2, FIELDS(SPEED("horizontal_uncertainty"))},
                        {3, FIELDS(SPEED("vertical_speed"), SPEED("horizontal_uncertainty"),
                                   SPEED("vertical_uncertainty"))})},
    {0},
};

const struct object_coding gad_shapes_coding = {
    .fields =
        FIELDS({"shape", FIELD_GROUP, .prefix = PREFIX_BYTE, .fields = shape_fields},
               {.kind = FIELD_GROUP,
                .prefix = PREFIX_BYTE,
                .fields = FIELDS({"velocity", FIELD_GROUP, .optional = true, .fields = velocity_fields})}),
};

const struct object_coding nmea_sentence_coding = {
    .fields = FIELDS({"sentence", FIELD_HOOK, .codec = &ascii_codec}),
};
