/* Services on local links: Bluetooth, IrDA, RS232 and USB. */
#include "lib/cat/object.h"
#include "lib/cat/objects/shapes.h"

enum {
    LINK_BLUETOOTH = 1,
    LINK_IRDA = 2,
    BLUETOOTH_SERVICE_SIZE = 33,
    IRDA_SERVICE_SIZE = 27,
};

static const struct name link_names[] = {
    {0, "independent"}, {LINK_BLUETOOTH, "bluetooth"}, {LINK_IRDA, "irda"}, {3, "rs232"}, {4, "usb"}, {0},
};

static const struct field link_data_fields[] = {{"data", FIELD_BYTES, .defaulted = true}, {0}};

const struct object_coding service_record_coding = {
    .fields = FIELDS({"technology", FIELD_INT, .names = link_names},
                     {"service", FIELD_INT, .max = 7, .names = NAMES({0xFF, "remote"})},
                     {"record", FIELD_BYTES, .defaulted = true}),
};

static const struct field bluetooth_filter_fields[] = {
    {"classes", FIELD_LIST,
     .fields = FIELDS({"class_of_device", FIELD_BYTES, .size = 3}, {"mask", FIELD_BYTES, .size = 3})},
    {0},
};

const struct object_coding device_filter_coding = {
    .fields = FIELDS({"technology", FIELD_INT, .names = link_names},
                     {.kind = FIELD_CHOICE,
                      .on = "technology",
                      .choices = CHOICES({LINK_BLUETOOTH, bluetooth_filter_fields},
                                         {LINK_IRDA, FIELDS({"service_hints", FIELD_BYTES})},
                                         {.otherwise = true, .fields = link_data_fields})}),
};

const struct object_coding service_search_coding = {
    .fields = FIELDS(
        {"technology", FIELD_INT, .names = link_names},
        {.kind = FIELD_CHOICE,
         .on = "technology",
         .choices = CHOICES({LINK_BLUETOOTH, FIELDS({"pattern", FIELD_BYTES})},
                            {LINK_IRDA, FIELDS({"class_name", FIELD_HOOK, .codec = &text_or_data_codec})},
                            {.otherwise = true, .fields = link_data_fields})}),
};

const struct object_coding attribute_information_coding = {
    .fields = FIELDS(
        {"technology", FIELD_INT, .names = link_names},
        {.kind = FIELD_CHOICE,
         .on = "technology",
         .choices = CHOICES({LINK_BLUETOOTH, FIELDS({"address", FIELD_BYTES, .size = 6},
                                                    {"record_handle", FIELD_BYTES, .size = 4},
                                                    {"attribute_ids", FIELD_BYTES})},
                            {LINK_IRDA, FIELDS({"address", FIELD_BYTES, .size = 4}, {"names", FIELD_BYTES})},
                            {.otherwise = true, .fields = link_data_fields})}),
};

static const struct field bluetooth_service_fields[] = {
    {"address", FIELD_BYTES, .size = 6},
    {"record_handle", FIELD_BYTES, .size = 4},
    {"class_of_device", FIELD_BYTES, .size = 3},
    {"device_name", FIELD_BYTES, .size = 20},
    {0},
};

static const struct field irda_service_fields[] = {
    {"address", FIELD_BYTES, .size = 4},
    {"character_set", FIELD_INT},
    {"service_hints", FIELD_BYTES, .size = 2},
    {"nickname", FIELD_BYTES, .size = 20},
    {0},
};

/* The response does not repeat the command's technology, but up to seven records show it by their size. */
const struct object_coding service_availability_coding = {
    .fields = FIELDS(
        {"technology", FIELD_HOOK, .codec = &layout_codec, .plain = true, .defaulted = true,
         .preset = BLUETOOTH_SERVICE_SIZE,
         .names = NAMES({BLUETOOTH_SERVICE_SIZE, "bluetooth"}, {IRDA_SERVICE_SIZE, "irda"})},
        {.kind = FIELD_CHOICE,
         .on = "technology",
         .choices = CHOICES(
             {BLUETOOTH_SERVICE_SIZE, FIELDS({"services", FIELD_LIST, .fields = bluetooth_service_fields})},
             {IRDA_SERVICE_SIZE, FIELDS({"services", FIELD_LIST, .fields = irda_service_fields})},
             {.otherwise = true, .fields = link_data_fields})}),
    .main = "services",
};

const struct object_coding remote_entity_address_coding = {
    .fields = FIELDS({"type", FIELD_INT, .defaulted = true, .names = NAMES({0, "ieee_802"}, {1, "irda"})},
                     {.kind = FIELD_CHOICE,
                      .on = "type",
                      .choices = CHOICES({0, FIELDS({"address", FIELD_BYTES, .size = 6})},
                                         {1, FIELDS({"address", FIELD_BYTES, .size = 4})},
                                         {.otherwise = true, .fields = FIELDS({"address", FIELD_BYTES})})}),
    .main = "address",
};
