/* Multimedia messages, broadcast services, and files of whole documents or pictures. */
#include "lib/ef/codecs/parts.h"

/* ---- MMS (TS 31.102 clauses 4.2.69, 4.2.70 and 4.6.3) ---- */

const struct name mms_implementation_names[] = {{1, "wap"}, {2, "m_imap"}, {3, "sip"}, {0}};

/* clang-format off */
#define IMPLEMENTATIONS {"implementations", FIELD_BIT_LIST, .tag = 0x80, .size = 1, .names = mms_implementation_names}
/* clang-format on */

const struct field ef_mms_connectivity_fields[] = {
    REPEATED("sets", 0xAB, IMPLEMENTATIONS, UTF8("server", .tag = 0x81),
             OPTIONAL_BYTES("authentication", 0x84), OPTIONAL_BYTES("user_name", 0x85),
             {"bearers", FIELD_LIST, .plain = true, .defaulted = true,
              .fields = FIELDS(OPTIONAL_BYTES("bearer", 0x82))},
             OPTIONAL_BYTES("gateway", 0x83)),
    {0},
};

const struct field ef_mms_preferences_fields[] = {
    IMPLEMENTATIONS,
    {"name", FIELD_HOOK, .tag = 0x81, .codec = &alpha_codec},
    {"preferences", FIELD_BYTES, .tag = 0x82, .defaulted = true},
    {0},
};

static const struct field message_status_fields[] = {
    FLAG("read", 0x0100),
    FLAG("forwarded", 0x0200),
    FLAG("received", 0x0400),
    {.kind = FIELD_CHOICE,
     .on = "received",
     .choices =
         CHOICES({true, FIELDS(FLAG("read_reply_requested", 0x01), FLAG("read_reply_sent", 0x02),
                               FLAG("read_reply_created", 0x04), FLAG("delivery_report_requested", 0x08),
                               FLAG("delivery_report_allowed", 0x10))},
                 {false, FIELDS(FLAG("delivery_report_received", 0x01),
                                FLAG("delivery_report_requested", 0x02), FLAG("read_reply_requested", 0x04),
                                FLAG("read_reply_received", 0x08), FLAG("sent", 0x10))})},
    {0},
};

static const struct field message_descriptor_fields[] = {
    IMPLEMENTATIONS,
    {"file", FIELD_BYTES, .tag = 0x81, .min = 1, .max = 2, .help = "an SFI or a file identifier"},
    {"content_tag", FIELD_BYTES, .tag = 0x82},
    {"size", FIELD_BYTES, .tag = 0x83},
    {.kind = FIELD_BITS, .tag = 0x84, .size = 2, .fields = message_status_fields},
    {"name", FIELD_HOOK, .tag = 0x85, .codec = &alpha_codec},
    {0},
};

const struct field ef_mml_fields[] = {
    {"messages", FIELD_LIST, .padded = true,
     .fields = FIELDS({"tag", FIELD_HOOK, .codec = &ber_tag_codec},
                      {.kind = FIELD_GROUP, .prefix = PREFIX_BER, .fields = message_descriptor_fields})},
    {0},
};

/* ---- Objects of any content ---- */

const struct field ef_objects_fields[] = {
    {"objects", FIELD_LIST, .padded = true,
     .fields =
         FIELDS({"tag", FIELD_HOOK, .codec = &ber_tag_codec}, {"data", FIELD_BYTES, .prefix = PREFIX_BER})},
    {0},
};

/* TS 31.102 clause 4.6.4.2. */
static const struct name mcs_document_names[] = {
    {0x80, "mcptt_ue"},   {0x81, "mcptt_user"},   {0x82, "group"},           {0x83, "mcptt_service"},
    {0x84, "ue_initial"}, {0x85, "mcdata_ue"},    {0x86, "mcdata_user"},     {0x87, "mcdata_service"},
    {0x88, "mcvideo_ue"}, {0x89, "mcvideo_user"}, {0x8A, "mcvideo_service"}, {0},
};

const struct field ef_mcs_config_fields[] = {
    {"objects", FIELD_LIST, .padded = true,
     .fields = FIELDS({"type", FIELD_INT, .names = mcs_document_names},
                      {"data", FIELD_BYTES, .prefix = PREFIX_BER})},
    {0},
};

/* ---- MBMS and television (clauses 4.2.80, 4.2.81, 4.2.108 and 4.4.10) ---- */

const struct field ef_msk_fields[] = {
    {"key_domain", FIELD_BYTES, .size = 3},
    {"keys", FIELD_HOOK, .codec = &counted_codec,
     .fields = FIELDS({"id", FIELD_BYTES, .size = 4}, {"time_stamp", FIELD_INT, .size = 4})},
    {0},
};

const struct field ef_muk_fields[] = {
    TEMPLATE(0xA0, {"idr", FIELD_BYTES, .tag = 0x80}, {"idi", FIELD_BYTES, .tag = 0x82}),
    {"time_stamp", FIELD_BYTES, .tag = 0x81},
    {0},
};

static const struct field tmgi_fields[] = {
    {"service_id", FIELD_BYTES, .size = 3},
    PLMN("plmn"),
    {"file", FIELD_BYTES, .size = 2},
    {.kind = FIELD_BITS, .fields = FIELDS(FLAG("announcement", 0x01), FLAG("user_service", 0x02))},
    {0},
};

const struct field ef_tv_config_fields[] = {
    PLMN("plmn"),
    {"tmgis", FIELD_LIST, .tag = 0xA0, .optional = true, .fields = tmgi_fields},
    {"earfcns", FIELD_LIST, .tag = 0xA1, .optional = true, .plain = true,
     .fields = FIELDS({"earfcn", FIELD_INT, .size = 4})},
    {0},
};

const struct field ef_tv_description_fields[] = {{"description", FIELD_BYTES, .tag = 0xA0}, {0}};

/* ---- Launch pads (TS 102 221 clause 13.5.1) ---- */

/* clang-format off */
#define ICON_QUALIFIER {.kind = FIELD_BITS, .fields = FIELDS(FLAG("with_name", 0x01))}
/* clang-format on */

const struct field ef_launch_pad_fields[] = {
    REPEATED(
        "pads", 0xA0, {"name", FIELD_HOOK, .tag = 0x05, .codec = &alpha_codec},
        OPTIONAL_BYTES("text_attribute", 0x50), {"browser", FIELD_INT, .tag = 0x30, .optional = true},
        {"url", FIELD_HOOK, .tag = 0x31, .codec = &gsm_codec},
        REPEATED("icons", 0x80, ICON_QUALIFIER,
                 {"coding", FIELD_INT,
                  .names = NAMES({0, "other"}, {1, "png"}, {2, "jpeg"}, {3, "gif"}, {4, "tiff"}, {5, "ico"})},
                 {"width", FIELD_INT}, {"height", FIELD_INT}, {"bits_per_pixel", FIELD_INT},
                 {"file", FIELD_BYTES, .size = 2}),
        REPEATED("icon_uris", 0x83, ICON_QUALIFIER, {"uri", FIELD_HOOK, .codec = &utf8_codec})),
    {0},
};
