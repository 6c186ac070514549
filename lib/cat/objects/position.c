/* Geographical location: the request, and the shapes and velocities of TS 23.032. */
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

/* ---- Shapes ---- */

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
