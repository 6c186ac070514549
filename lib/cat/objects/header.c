/* Command details and device identities (clauses 8.6 and 8.7). */
#include "lib/cat/layout.h"

/* The commonest come first. */
const struct name command_names[] = {
    {0x21, "DISPLAY TEXT"},
    {0x24, "SELECT ITEM"},
    {0x25, "SET UP MENU"},
    {0x23, "GET INPUT"},
    {0x22, "GET INKEY"},
    {0x13, "SEND SHORT MESSAGE"},
    {0x26, "PROVIDE LOCAL INFORMATION"},
    {0x40, "OPEN CHANNEL"},
    {0x41, "CLOSE CHANNEL"},
    {0x42, "RECEIVE DATA"},
    {0x43, "SEND DATA"},
    {0x10, "SET UP CALL"},
    {0x11, "SEND SS"},
    {0x12, "SEND USSD"},
    {0x20, "PLAY TONE"},
    {0x14, "SEND DTMF"},
    {0x15, "LAUNCH BROWSER"},
    {0x27, "TIMER MANAGEMENT"},
    {0x28, "SET UP IDLE MODE TEXT"},
    {0x34, "RUN AT COMMAND"},
    {0x01, "REFRESH"},
    {0x02, "MORE TIME"},
    {0x03, "POLL INTERVAL"},
    {0x04, "POLLING OFF"},
    {0x05, "SET UP EVENT LIST"},
    {0x16, "GEOGRAPHICAL LOCATION REQUEST"},
    {0x30, "PERFORM CARD APDU"},
    {0x31, "POWER ON CARD"},
    {0x32, "POWER OFF CARD"},
    {0x33, "GET READER STATUS"},
    {0x35, "LANGUAGE NOTIFICATION"},
    {0x44, "GET CHANNEL STATUS"},
    {0x45, "SERVICE SEARCH"},
    {0x46, "GET SERVICE INFORMATION"},
    {0x47, "DECLARE SERVICE"},
    {0x50, "SET FRAMES"},
    {0x51, "GET FRAMES STATUS"},
    {0x60, "RETRIEVE MULTIMEDIA MESSAGE"},
    {0x61, "SUBMIT MULTIMEDIA MESSAGE"},
    {0x62, "DISPLAY MULTIMEDIA MESSAGE"},
    {0x70, "ACTIVATE"},
    {0x71, "CONTACTLESS STATE CHANGED"},
    {0x72, "COMMAND CONTAINER"},
    {0x73, "ENCAPSULATED SESSION CONTROL"},
    {0x79, "LSI COMMAND"},
    {0},
};

static const struct name refresh_modes[] = {
    {0x00, "init_and_full_file_change", "NAA initialisation and full file change notification"},
    {0x01, "file_change", "file change notification"},
    {0x02, "init_and_file_change", "NAA initialisation and file change notification"},
    {0x03, "init", "NAA initialisation"},
    {0x04, "uicc_reset", "UICC reset"},
    {0x05, "application_reset", "NAA application reset"},
    {0x06, "session_reset", "NAA session reset"},
    {0x07, "steering_of_roaming"},
    {0x08, "steering_of_roaming_iwlan", "steering of roaming for I-WLAN"},
    {0x09, "profile_state_change", "eUICC profile state change"},
    {0x0A, "application_update"},
    {0},
};

static const struct name local_information[] = {
    {0x00, "location"},
    {0x01, "imei", "IMEI"},
    {0x02, "measurements", "network measurement results"},
    {0x03, "date_time", "date, time and time zone"},
    {0x04, "language"},
    {0x05, "timing_advance"},
    {0x06, "access_technology"},
    {0x07, "esn", "ESN"},
    {0x08, "imeisv", "IMEISV"},
    {0x09, "search_mode"},
    {0x0A, "battery", "charge state of the battery"},
    {0x0B, "meid", "MEID"},
    {0x0C, "wsid", "current WSID"},
    {0x0D, "broadcast_network"},
    {0x0E, "access_technologies", "multiple access technologies"},
    {0x0F, "locations", "location for multiple access technologies"},
    {0x10, "all_measurements", "measurement results for multiple access technologies"},
    {0x11, "csg_id_list", "CSG ID list and HNB names"},
    {0x12, "hnb_ip_address", "H(e)NB IP address"},
    {0x13, "surrounding_macrocells", "H(e)NB surrounding macrocells"},
    {0x14, "wlan_identifier", "current WLAN identifier"},
    {0x15, "slices", "slices information"},
    {0x16, "cag_information", "CAG information list and network names"},
    {0x17, "rejected_slices", "rejected slices information"},
    {0x1A, "supported_technologies", "supported radio access technologies"},
    {0},
};

#define QUALIFIER(...) FIELDS({"qualifier", FIELD_BITS, .fields = FIELDS(__VA_ARGS__)})
#define BIT(key, bit) \
    { \
        key, FIELD_FLAG, .mask = 1 << ((bit)-1) \
    }
#define CODE(key, bits, list) \
    { \
        key, FIELD_INT, .mask = (bits), .names = (list) \
    }

static const struct field message_qualifier[] = {
    {"qualifier", FIELD_BITS, .fields = FIELDS(BIT("high_priority", 1), BIT("wait_for_user", 8))}, {0}};

/* In the other commands the byte is RFU. */
static const struct field *const qualifiers[] = {
    [0x01] = QUALIFIER(CODE("mode", 0xFF, refresh_modes)),
    [0x10] = QUALIFIER(CODE("mode", 0xFE,
                            NAMES({0, "if_idle", "only if not busy on another call"},
                                  {1, "hold_others", "putting other calls on hold"},
                                  {2, "disconnect_others", "disconnecting other calls"})),
                       BIT("redial", 1)),
    [0x13] = QUALIFIER(BIT("packing", 1)),
    [0x15] = QUALIFIER(CODE("mode", 0xFF,
                            NAMES({0, "if_not_launched", "launch, if not already launched"},
                                  {2, "use_existing", "use the existing browser"},
                                  {3, "close_existing", "close the existing session and launch anew"}))),
    [0x20] = QUALIFIER(BIT("vibrate", 1)),
    [0x21] = message_qualifier,
    [0x22] = QUALIFIER(BIT("alphabet", 1), BIT("ucs2", 2), BIT("yes_no", 3), BIT("immediate_digit", 4),
                       BIT("help", 8)),
    [0x23] =
        QUALIFIER(BIT("alphabet", 1), BIT("ucs2", 2), BIT("hidden", 3), BIT("packed", 4), BIT("help", 8)),
    [0x24] = QUALIFIER({"presentation", FIELD_INT, .mask = 0x03, .open = true,
                        .names = NAMES({0, "unspecified"}, {1, "data_values"}, {3, "navigation_options"})},
                       BIT("soft_keys", 3), BIT("help", 8)),
    [0x25] = QUALIFIER(BIT("soft_keys", 1), BIT("help", 8)),
    [0x26] = QUALIFIER(CODE("information", 0xFF, local_information)),
    [0x27] = QUALIFIER(CODE("action", 0x03, NAMES({0, "start"}, {1, "deactivate"}, {2, "get_value"}))),
    [0x33] = QUALIFIER(CODE("information", 0xFF, NAMES({0, "status"}, {1, "identifier"}))),
    [0x35] = QUALIFIER(BIT("specific", 1)),
    [0x40] = QUALIFIER(
        {"immediate", FIELD_FLAG, .mask = 0x01, .help = "in terminal server mode, launch parameters follow"},
        BIT("reconnect", 2), BIT("background", 3), BIT("request_dns", 4)),
    [0x41] = QUALIFIER({"reuse", FIELD_FLAG, .mask = 0x01,
                        .help = "the same bearer is opened next; in UICC server mode, go on listening"}),
    [0x43] = QUALIFIER(BIT("immediate", 1)),
    [0x47] = QUALIFIER(BIT("delete", 1)),
    [0x50] = QUALIFIER(CODE("mode", 0xFF, NAMES({0, "separator"}, {1, "no_separator"}))),
    [0x62] = message_qualifier,
    [0x73] =
        QUALIFIER(CODE("action", 0xFF,
                       NAMES({0, "end_session"}, {1, "master_sa", "set up the master SA"},
                             {2, "connection_sa", "set up the connection SA"}, {3, "start_secure_channel"},
                             {4, "close_sa", "close the master and connection SAs"}))),
    [0x79] = QUALIFIER(CODE("action", 0xFF, NAMES({0, "proactive_session"}, {1, "platform_reset"}))),
};

static const struct field reserved_qualifier[] = {{"qualifier", FIELD_BITS, .fields = NO_FIELDS}, {0}};
static const struct field unknown_qualifier[] = {{"qualifier", FIELD_INT, .defaulted = true}, {0}};

const struct field *qualifier_fields(uint8_t command)
{
    if (command < COUNT_OF(qualifiers) && qualifiers[command])
        return qualifiers[command];
    return command_layout(command) ? reserved_qualifier : unknown_qualifier;
}

/* The type of command is the value just before it. */
static bool decode_qualifier(struct decoder *decoder, const struct field *field, struct bytes *in,
                             struct value *map)
{
    (void)field;
    return field_decode_part(decoder, qualifier_fields((uint8_t)map->last->number), in, map);
}

static bool encode_qualifier(struct encoder *encoder, const struct field *field, const struct value *map)
{
    return field_encode_part(encoder, qualifier_fields((uint8_t)scope_get(&encoder->scope, field->on)), map);
}

static const struct field_codec qualifier_codec = {decode_qualifier, encode_qualifier,
                                                   "a number, or its bits by name", .self_checking = true,
                                                   .marks_values = true};

const struct object_coding command_details_coding = {
    FIELDS({"number", FIELD_INT, .defaulted = true, .preset = 1}, {"type", FIELD_INT, .names = command_names},
           {"qualifier", FIELD_HOOK, .codec = &qualifier_codec, .on = "type"}),
    .main = "type"};

#define NUMBERED(base, name, number) \
    { \
        (base) + (number), name "_" #number \
    }
#define ONE_TO_SEVEN(base, name) \
    NUMBERED(base, name, 1), NUMBERED(base, name, 2), NUMBERED(base, name, 3), NUMBERED(base, name, 4), \
        NUMBERED(base, name, 5), NUMBERED(base, name, 6), NUMBERED(base, name, 7)

const struct name device_names[] = {
    {DEVICE_UICC, "uicc", .label = "UICC"},
    {DEVICE_TERMINAL, "terminal"},
    {DEVICE_NETWORK, "network"},
    {DEVICE_DISPLAY, "display"},
    {DEVICE_EARPIECE, "earpiece"},
    {DEVICE_KEYPAD, "keypad"},
    ONE_TO_SEVEN(0x20, "channel"),
    NUMBERED(0x10, "card_reader", 0),
    ONE_TO_SEVEN(0x10, "card_reader"),
    ONE_TO_SEVEN(0x30, "ecat_client"),
    NUMBERED(0x30, "ecat_client", 8),
    NUMBERED(0x30, "ecat_client", 9),
    NUMBERED(0x30, "ecat_client", 10),
    NUMBERED(0x30, "ecat_client", 11),
    NUMBERED(0x30, "ecat_client", 12),
    NUMBERED(0x30, "ecat_client", 13),
    NUMBERED(0x30, "ecat_client", 14),
    NUMBERED(0x30, "ecat_client", 15),
    {0},
};

const struct object_coding device_identities_coding = {
    FIELDS({"source", FIELD_INT, .names = device_names}, {"destination", FIELD_INT, .names = device_names})};
