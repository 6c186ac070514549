/* The screen: its size, its frames and the look of text. */
#include "lib/cat/object.h"

/* TS 23.040 clause 9.2.3.24.10.1.1. */
static const struct name colour_names[] = {
    {0, "black"},
    {1, "dark_grey"},
    {2, "dark_red"},
    {3, "dark_yellow"},
    {4, "dark_green"},
    {5, "dark_cyan"},
    {6, "dark_blue"},
    {7, "dark_magenta"},
    {8, "grey"},
    {9, "white"},
    {10, "bright_red"},
    {11, "bright_yellow"},
    {12, "bright_green"},
    {13, "bright_cyan"},
    {14, "bright_blue"},
    {15, "bright_magenta"},
    {0},
};

static const struct field format_fields[] = {
    {"start", FIELD_INT, .defaulted = true},
    {"length", FIELD_INT, .help = "characters"},
    {.kind = FIELD_BITS,
     .fields = FIELDS({"alignment", FIELD_INT, .mask = 0x03, .defaulted = true,
                       .names = NAMES({0, "left"}, {1, "centre"}, {2, "right"}, {3, "language_dependent"})},
                      {"font_size", FIELD_INT, .mask = 0x0C, .defaulted = true,
                       .names = NAMES({0, "normal"}, {1, "large"}, {2, "small"})},
                      {"bold", FIELD_FLAG, .mask = 0x10}, {"italic", FIELD_FLAG, .mask = 0x20},
                      {"underlined", FIELD_FLAG, .mask = 0x40}, {"strikethrough", FIELD_FLAG, .mask = 0x80})},
    {.kind = FIELD_BITS,
     .fields = FIELDS(
         {"foreground", FIELD_INT, .mask = 0x0F, .defaulted = true, .names = colour_names},
         {"background", FIELD_INT, .mask = 0xF0, .defaulted = true, .preset = 9, .names = colour_names})},
    {0},
};

static const struct field formats_fields[] = {{"formats", FIELD_LIST, .fields = format_fields}, {0}};

const struct object_coding display_parameters_coding = {
    .fields =
        FIELDS({.kind = FIELD_BITS,
                .fields = FIELDS({"screen_height", FIELD_INT, .mask = 0x1F},
                                 {"screen_sizing", FIELD_FLAG, .mask = 0x80})},
               {.kind = FIELD_BITS,
                .fields = FIELDS({"screen_width", FIELD_INT, .mask = 0x7F},
                                 {"variable_size_fonts", FIELD_FLAG, .mask = 0x80})},
               {.kind = FIELD_BITS,
                .fields = FIELDS({"display_resize", FIELD_FLAG, .mask = 0x01},
                                 {"text_wrapping", FIELD_FLAG, .mask = 0x02},
                                 {"text_scrolling", FIELD_FLAG, .mask = 0x04},
                                 {"menu_width_reduction", FIELD_INT, .mask = 0xE0, .defaulted = true})}),
};

const struct object_coding frame_layout_coding = {
    .fields = FIELDS({"layout", FIELD_INT, .names = NAMES({1, "horizontal"}, {2, "vertical"})},
                     {"sizes", FIELD_LIST, .plain = true, .defaulted = true,
                      .fields = FIELDS({"size", FIELD_INT, .min = 1, .max = 0xFF, .help = "relative"})}),
};

const struct object_coding frames_information_coding = {
    .fields =
        FIELDS({"default_frame", FIELD_INT, .max = 0x0F, .help = "0 when there are no frames"},
               {"frames", FIELD_LIST, .defaulted = true,
                .fields = FIELDS({"height", FIELD_INT, .max = 0x1F}, {"width", FIELD_INT, .max = 0x7F})}),
};

const struct object_coding frame_identifier_coding = {
    .fields = FIELDS({"frame", FIELD_INT, .max = 0x0F, .help = "0 is the whole screen"}),
};

const struct object_coding text_attribute_coding = {.fields = formats_fields};
const struct object_coding item_text_attribute_list_coding = {.fields = formats_fields};
