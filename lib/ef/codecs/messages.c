/* Short messages, cell broadcast, mailboxes and MMS. */
#include "lib/coding/sms.h"
#include "lib/ef/codecs/parts.h"

static const struct field centre_fields[] = {{"number", FIELD_HOOK, .max = 20, .codec = &dialled_codec}, {0}};
static const struct field destination_fields[] = {
    {"number", FIELD_HOOK, .max = 20, .codec = &tp_address_codec}, {0}};

/* Deleting a message often changes only its first byte. */
static const struct field deleted_fields[] = {{"remains", FIELD_HOOK, .preset = 0xFF, .codec = &filler_codec},
                                              {0}};

static const struct field received_fields[] = {
    {"service_centre", FIELD_GROUP, .fields = centre_fields},
    {"tpdu", FIELD_GROUP, .fields = sms_from_network_fields},
    {0},
};

static const struct field outgoing_fields[] = {
    {"service_centre", FIELD_GROUP, .fields = centre_fields},
    {"tpdu", FIELD_GROUP, .fields = sms_to_network_fields},
    {0},
};

const struct field ef_sms_fields[] = {
    {"status", FIELD_INT,
     .names =
         NAMES({0x00, "free"}, {0x01, "read"}, {0x03, "unread"}, {0x07, "to_send"}, {0x05, "sent"},
               {0x0D, "sent_report_awaited"}, {0x15, "sent_report_received"}, {0x1D, "sent_report_stored"})},
    {.kind = FIELD_CHOICE,
     .on = "status",
     .choices = CHOICES({0x01, received_fields, .mask = 0x05}, {0x05, outgoing_fields, .mask = 0x05},
                        {.otherwise = true, .fields = deleted_fields})},
    {0},
};

const struct field ef_smsr_fields[] = {
    {"sms_record", FIELD_INT, .help = "0 when the record is free"},
    {.kind = FIELD_CHOICE,
     .on = "sms_record",
     .choices = CHOICES(
         {0, deleted_fields},
         {.otherwise = true, .fields = FIELDS({"tpdu", FIELD_GROUP, .fields = sms_from_network_fields})})},
    {0},
};

static const struct field parameter_fields[] = {
    {"destination", FIELD_GROUP, .size = 12, .padded = true, .blank = true, .fields = destination_fields},
    {"service_centre", FIELD_GROUP, .size = 12, .padded = true, .blank = true, .fields = centre_fields},
    {"pid", FIELD_INT, .size = 1},
    {"dcs", FIELD_INT, .size = 1},
    {"validity", FIELD_INT, .size = 1, .help = "in the relative format"},
    {0},
};

const struct field ef_smsp_fields[] = {
    NAME_LEAVING(28),
    {.kind = FIELD_HOOK, .codec = &present_codec, .fields = parameter_fields},
    {0},
};

const struct field ef_smss_fields[] = {
    {"last_reference", FIELD_INT},
    {.kind = FIELD_BITS,
     .preset = 0xFE,
     .fields = FIELDS({"memory", FIELD_INT, .mask = 0x01, .defaulted = true, .preset = 1,
                       .names = NAMES({0, "full"}, {1, "available"})})},
    FILLER(0, 0xFF),
    {0},
};

const struct field ef_cbmi_fields[] = {
    {"identifiers", FIELD_LIST, .plain = true, .padded = true,
     .fields = FIELDS({"identifier", FIELD_INT, .size = 2, .blank = true})},
    {0},
};

const struct field ef_cbmir_fields[] = {
    {"ranges", FIELD_LIST, .padded = true,
     .fields = FIELDS({"first", FIELD_INT, .size = 2}, {"last", FIELD_INT, .size = 2})},
    {0},
};

/* EF.MBI has a record of EF.MBDN for each kind of mailbox, and EF.MWIS a count of messages. */
const struct field ef_mbi_fields[] = {
    {"voicemail", FIELD_INT, .defaulted = true}, {"fax", FIELD_INT, .defaulted = true},
    {"email", FIELD_INT, .defaulted = true},     {"other", FIELD_INT, .defaulted = true},
    {"videomail", FIELD_INT, .optional = true},  {0},
};

const struct field ef_mwis_fields[] = {
    {"waiting", FIELD_BIT_LIST, .size = 1, .defaulted = true,
     .names = NAMES({1, "voicemail"}, {2, "fax"}, {3, "email"}, {4, "other"}, {5, "videomail"})},
    {.kind = FIELD_GROUP, .fields = ef_mbi_fields},
    {0},
};

const struct field ef_mmsn_fields[] = {
    {.kind = FIELD_BITS,
     .size = 2,
     .open = true,
     .fields =
         FIELDS(FLAG("used", 0x0100), FLAG("read", 0x0200),
                {"message", FIELD_INT, .mask = 0x0C00, .defaulted = true,
                 .names = NAMES({0, "not_retrieved"}, {1, "retrieved"}, {2, "rejected"}, {3, "forwarded"})})},
    {"implementations", FIELD_BIT_LIST, .size = 1, .defaulted = true, .names = mms_implementation_names},
    {"notification", FIELD_BYTES, .leave = 1, .padded = true, .defaulted = true},
    RECORD_NUMBER("extension"),
    {0},
};
