/* A point on the Earth (TS 23.032 clause 6.1). A field's `max` is 90 or 180 degrees, which 2^23 steps make
 * up. */
#include "lib/base/words.h"
#include "lib/coding/codecs.h"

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
    *degrees = value_real(value, 2 * limit);
    if ((!text || text_real(text, degrees)) && *degrees >= -limit && *degrees <= limit)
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

const struct field point_fields[] = {
    {"latitude", FIELD_HOOK, .size = COORDINATE_SIZE, .max = LATITUDE_LIMIT, .codec = &degrees_codec},
    {"longitude", FIELD_HOOK, .size = COORDINATE_SIZE, .max = LONGITUDE_LIMIT, .codec = &degrees_codec},
    {0},
};
