/* The proactive commands: TS 102 223 and TS 31.111, clauses 6.6 and 10. */
#include "lib/cat/layout.h"

#define HEADER SLOT(command_details, MANDATORY | CR), DEVICES
#define ALPHA(flags) SLOT(alpha_identifier, flags, .alias = "alpha")
#define ICON(flags) SLOT(icon_identifier, flags, .alias = "icon")
#define TEXT SLOT(text_string, MANDATORY | CR, .alias = "text")
#define ATTRIBUTE SLOT(text_attribute, CR, .alias = "attribute")
#define FRAME SLOT(frame_identifier, OPTIONAL, .alias = "frame")
#define ITEMS \
    SLOT(item, MANDATORY | REPEATED | CR, .alias = "items"), \
        SLOT(items_next_action, OPTIONAL, .alias = "next_actions")
#define ITEM_STYLES \
    ICON(CR), SLOT(item_icon_list, CR, .alias = "item_icons"), ATTRIBUTE, \
        SLOT(item_text_attribute_list, CR, .alias = "item_attributes")
#define APN SLOT(network_access_name, OPTIONAL, .alias = "apn")
#define LOGIN SLOT(text_string, OPTIONAL, "login")
#define PASSWORD SLOT(text_string, OPTIONAL, "password")
#define TRANSPORT(flags) SLOT(transport_level, flags, .alias = "transport")
#define BEARER SLOT(bearer_description, MANDATORY, .alias = "bearer")
#define BUFFER SLOT(buffer_size, MANDATORY)
#define LOCAL_ADDRESS SLOT(other_address, OPTIONAL, "local_address")
#define DESTINATION_ADDRESS SLOT(other_address, OPTIONAL, "destination_address")
#define CHANNEL_DURATIONS SLOT(duration, OPTIONAL, "retry_duration"), SLOT(duration, OPTIONAL, "idle_timeout")

static const struct layout circuit_channel = {
    "TS 102 223 6.6.27.1",
    SLOTS(HEADER, ALPHA(OPTIONAL), ICON(OPTIONAL), SLOT(address, MANDATORY | CR), SLOT(subaddress, CR),
          CHANNEL_DURATIONS, BEARER, BUFFER, LOCAL_ADDRESS, LOGIN, PASSWORD, TRANSPORT(OPTIONAL),
          DESTINATION_ADDRESS, ATTRIBUTE, FRAME),
    DEVICE_TERMINAL};

static const struct layout local_channel = {
    "TS 102 223 6.6.27.3",
    SLOTS(HEADER, ALPHA(OPTIONAL), ICON(OPTIONAL), CHANNEL_DURATIONS, BEARER, BUFFER, PASSWORD,
          TRANSPORT(OPTIONAL), DESTINATION_ADDRESS, SLOT(remote_entity_address, OPTIONAL), ATTRIBUTE, FRAME),
    DEVICE_TERMINAL};

static const struct layout uicc_server_channel = {
    "TS 102 223 6.6.27.5",
    SLOTS(HEADER, ALPHA(OPTIONAL), ICON(OPTIONAL), BUFFER, TRANSPORT(MANDATORY), ATTRIBUTE, FRAME),
    DEVICE_TERMINAL};

static const struct layout terminal_server_channel = {
    "TS 102 223 6.6.27.6",
    SLOTS(HEADER, BUFFER, TRANSPORT(MANDATORY), ALPHA(OPTIONAL), ICON(OPTIONAL), ATTRIBUTE, FRAME),
    DEVICE_TERMINAL};

static const struct layout ims_channel = {"TS 31.111 6.6.27.2", SLOTS(HEADER, BUFFER, SLOT(iari, MANDATORY)),
                                          DEVICE_TERMINAL};

/* By the bearer type (clause 8.52), or without a bearer by the transport protocol (clause 8.59). */
static const struct layout *channel_variant(struct bytes objects)
{
    static const struct layout *const by_bearer[] = {
        [0x01] = &circuit_channel, [0x04] = &local_channel, [0x05] = &local_channel,
        [0x06] = &local_channel,   [0x07] = &local_channel, [0x10] = &local_channel};
    static const struct layout *const by_transport[] = {[0x03] = &uicc_server_channel,
                                                        [0x04] = &terminal_server_channel,
                                                        [0x05] = &terminal_server_channel,
                                                        [0x06] = &terminal_server_channel};
    const int bearer = object_byte(objects, TAG_bearer_description, 0);
    if (bearer >= 0)
        return (size_t)bearer < COUNT_OF(by_bearer) ? by_bearer[bearer] : NULL;
    const int transport = object_byte(objects, TAG_transport_level, 0);
    if (transport >= 0)
        return (size_t)transport < COUNT_OF(by_transport) ? by_transport[transport] : NULL;
    return object_byte(objects, TAG_iari, 0) >= 0 ? &ims_channel : NULL;
}

static const struct layout commands[] = {
    [0x01] = {"TS 102 223 6.6.13",
              SLOTS(HEADER, SLOT(file_list, CR, .alias = "files"), SLOT(aid, OPTIONAL), ALPHA(CR), ICON(CR),
                    ATTRIBUTE, FRAME, SLOT(refresh_enforcement_policy, OPTIONAL),
                    SLOT(application_refresh_data, OPTIONAL), SLOT(plmn_act_list, OPTIONAL),
                    SLOT(plmn_list, OPTIONAL), SLOT(sor_cmci, OPTIONAL)),
              DEVICE_TERMINAL},
    [0x02] = {"TS 102 223 6.6.4", SLOTS(HEADER), DEVICE_TERMINAL},
    [0x03] = {"TS 102 223 6.6.6", SLOTS(HEADER, SLOT(duration, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x04] = {"TS 102 223 6.6.14", SLOTS(HEADER), DEVICE_TERMINAL},
    [0x05] = {"TS 102 223 6.6.16", SLOTS(HEADER, SLOT(event_list, MANDATORY | CR, .alias = "events")),
              DEVICE_TERMINAL},
    [0x10] = {"TS 102 223 6.6.12",
              SLOTS(HEADER, SLOT(alpha_identifier, CR, "confirmation_alpha", "alpha"),
                    SLOT(address, MANDATORY | CR), SLOT(ims_uri, ALTERNATIVE),
                    SLOT(capability_configuration, CR), SLOT(subaddress, CR), SLOT(duration, CR),
                    SLOT(icon_identifier, CR, "confirmation_icon", "icon"),
                    SLOT(alpha_identifier, CR, "call_alpha"), SLOT(icon_identifier, CR, "call_icon"),
                    SLOT(text_attribute, CR, "confirmation_attribute", "attribute"),
                    SLOT(text_attribute, CR, "call_attribute"), FRAME, SLOT(media_type, OPTIONAL)),
              DEVICE_NETWORK},
    [0x11] = {"TS 31.111 6.6.10",
              SLOTS(HEADER, ALPHA(CR), SLOT(ss_string, MANDATORY | CR, .alias = "ss"), ICON(CR), ATTRIBUTE,
                    FRAME),
              DEVICE_NETWORK},
    [0x12] = {"TS 31.111 6.6.11",
              SLOTS(HEADER, ALPHA(CR), SLOT(ussd_string, MANDATORY | CR, .alias = "ussd"), ICON(CR),
                    ATTRIBUTE, FRAME),
              DEVICE_NETWORK},
    [0x13] = {"TS 31.111 6.6.9",
              SLOTS(HEADER, ALPHA(CR), SLOT(address, CR), SLOT(ims_uri, ALTERNATIVE, "service_centre_uri"),
                    SLOT(sms_tpdu, MANDATORY | CR, .alias = "tpdu"), SLOT(cdma_sms_tpdu, ALTERNATIVE | CR),
                    ICON(CR), ATTRIBUTE, FRAME, SLOT(ims_uri, OPTIONAL, "recipient_uri")),
              DEVICE_NETWORK},
    [0x14] = {"TS 102 223 6.6.24",
              SLOTS(HEADER, ALPHA(CR), SLOT(dtmf_string, MANDATORY | CR, .alias = "dtmf"), ICON(CR),
                    ATTRIBUTE, FRAME),
              DEVICE_NETWORK},
    [0x15] = {"TS 102 223 6.6.26",
              SLOTS(HEADER, SLOT(browser_identity, OPTIONAL), SLOT(url, MANDATORY), SLOT(bearer, OPTIONAL),
                    SLOT(provisioning_file, REPEATED), SLOT(text_string, OPTIONAL, "gateway"),
                    ALPHA(OPTIONAL), ICON(OPTIONAL), ATTRIBUTE, FRAME, APN, LOGIN, PASSWORD),
              DEVICE_TERMINAL},
    [0x16] = {"TS 31.111 6.6.40",
              SLOTS(HEADER, ALPHA(CR), ICON(CR), SLOT(geographical_location_parameters, MANDATORY | CR)),
              DEVICE_TERMINAL},
    [0x20] = {"TS 102 223 6.6.5",
              SLOTS(HEADER, ALPHA(CR), SLOT(tone, CR), SLOT(duration, CR), ICON(OPTIONAL), ATTRIBUTE, FRAME),
              DEVICE_EARPIECE},
    [0x21] = {"TS 102 223 6.6.1",
              SLOTS(HEADER, TEXT, ICON(CR), SLOT(immediate_response, CR), SLOT(duration, CR), ATTRIBUTE,
                    FRAME),
              DEVICE_DISPLAY},
    [0x22] = {"TS 102 223 6.6.2", SLOTS(HEADER, TEXT, ICON(OPTIONAL), SLOT(duration, CR), ATTRIBUTE, FRAME),
              DEVICE_TERMINAL},
    [0x23] = {"TS 102 223 6.6.3",
              SLOTS(HEADER, TEXT, SLOT(response_length, MANDATORY | CR), SLOT(default_text, OPTIONAL),
                    ICON(OPTIONAL), ATTRIBUTE, FRAME, SLOT(duration, CR)),
              DEVICE_TERMINAL},
    [0x24] = {"TS 102 223 6.6.8",
              SLOTS(HEADER, ALPHA(CR), ITEMS, SLOT(item_identifier, CR, .alias = "default_item"), ITEM_STYLES,
                    FRAME),
              DEVICE_TERMINAL},
    [0x25] = {"TS 102 223 6.6.7", SLOTS(HEADER, ALPHA(MANDATORY | CR), ITEMS, ITEM_STYLES), DEVICE_TERMINAL},
    [0x26] = {"TS 102 223 6.6.15", SLOTS(HEADER, SLOT(measurement_qualifier, OPTIONAL)), DEVICE_TERMINAL},
    [0x27] = {"TS 102 223 6.6.21",
              SLOTS(HEADER, SLOT(timer_identifier, MANDATORY | CR, .alias = "timer"), SLOT(timer_value, CR)),
              DEVICE_TERMINAL},
    [0x28] = {"TS 102 223 6.6.22", SLOTS(HEADER, TEXT, ICON(CR), ATTRIBUTE, FRAME), DEVICE_TERMINAL},
    [0x30] = {"TS 102 223 6.6.17", SLOTS(HEADER, SLOT(c_apdu, MANDATORY | CR)), DEVICE_CARD_READER},
    [0x31] = {"TS 102 223 6.6.19", SLOTS(HEADER), DEVICE_CARD_READER},
    [0x32] = {"TS 102 223 6.6.18", SLOTS(HEADER), DEVICE_CARD_READER},
    [0x33] = {"TS 102 223 6.6.20", SLOTS(HEADER), DEVICE_TERMINAL, DEVICE_CARD_READER},
    [0x34] = {"TS 102 223 6.6.23",
              SLOTS(HEADER, ALPHA(CR), SLOT(at_command, MANDATORY | CR), ICON(CR), ATTRIBUTE, FRAME),
              DEVICE_TERMINAL},
    [0x35] = {"TS 102 223 6.6.25", SLOTS(HEADER, SLOT(language, CR)), DEVICE_TERMINAL},
    /* Packet, default and WLAN bearers. The other slots are here so that the short form finds its variant. */
    [0x40] = {"TS 102 223 6.6.27.2",
              SLOTS(HEADER, ALPHA(OPTIONAL), ICON(OPTIONAL), BEARER, BUFFER, APN,
                    SLOT(iwlan_identifier, OPTIONAL), SLOT(iari, OPTIONAL), LOCAL_ADDRESS, LOGIN, PASSWORD,
                    TRANSPORT(OPTIONAL), DESTINATION_ADDRESS, ATTRIBUTE, FRAME),
              DEVICE_TERMINAL, .variant = channel_variant},
    [0x41] = {"TS 102 223 6.6.28", SLOTS(HEADER, ALPHA(CR), ICON(CR), ATTRIBUTE, FRAME), DEVICE_CHANNEL},
    [0x42] = {"TS 102 223 6.6.29",
              SLOTS(HEADER, ALPHA(CR), ICON(CR), SLOT(channel_data_length, MANDATORY | CR), ATTRIBUTE, FRAME),
              DEVICE_CHANNEL},
    [0x43] = {"TS 102 223 6.6.30",
              SLOTS(HEADER, ALPHA(CR), ICON(CR), SLOT(channel_data, MANDATORY | CR, .alias = "data"),
                    ATTRIBUTE, FRAME),
              DEVICE_CHANNEL},
    [0x44] = {"TS 102 223 6.6.31", SLOTS(HEADER), DEVICE_TERMINAL},
    [0x45] = {"TS 102 223 6.6.32",
              SLOTS(HEADER, ALPHA(CR), ICON(CR), SLOT(service_search, MANDATORY | CR),
                    SLOT(device_filter, OPTIONAL), ATTRIBUTE, FRAME),
              DEVICE_TERMINAL},
    [0x46] = {"TS 102 223 6.6.33",
              SLOTS(HEADER, ALPHA(CR), ICON(CR), SLOT(attribute_information, MANDATORY | CR), ATTRIBUTE,
                    FRAME),
              DEVICE_TERMINAL},
    [0x47] = {"TS 102 223 6.6.34", SLOTS(HEADER, SLOT(service_record, MANDATORY | CR), TRANSPORT(OPTIONAL)),
              DEVICE_TERMINAL},
    [0x50] = {"TS 102 223 6.6.35",
              SLOTS(HEADER, SLOT(frame_identifier, MANDATORY | CR, .alias = "frame"), SLOT(frame_layout, CR),
                    SLOT(frame_identifier, OPTIONAL, "default_frame")),
              DEVICE_TERMINAL},
    [0x51] = {"TS 102 223 6.6.36", SLOTS(HEADER), DEVICE_TERMINAL},
    [0x60] = {"TS 102 223 6.6.37",
              SLOTS(HEADER, ALPHA(CR), ICON(CR), SLOT(mms_reference, MANDATORY | CR),
                    SLOT(file_list, MANDATORY | CR, .alias = "files"),
                    SLOT(mms_content_identifier, MANDATORY | CR), SLOT(mms_identifier, OPTIONAL), ATTRIBUTE,
                    FRAME),
              DEVICE_NETWORK},
    [0x61] = {"TS 102 223 6.6.38",
              SLOTS(HEADER, ALPHA(CR), ICON(CR), SLOT(file_list, MANDATORY | CR, .alias = "files"),
                    SLOT(mms_identifier, OPTIONAL), ATTRIBUTE, FRAME),
              DEVICE_NETWORK},
    [0x62] = {"TS 102 223 6.6.39",
              SLOTS(HEADER, SLOT(file_list, MANDATORY | CR, .alias = "files"),
                    SLOT(mms_identifier, MANDATORY | CR), SLOT(immediate_response, CR), FRAME),
              DEVICE_TERMINAL},
    [0x70] = {"TS 102 223 6.6.40", SLOTS(HEADER, SLOT(activate_descriptor, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x71] = {"TS 102 223 6.6.41", SLOTS(HEADER, SLOT(contactless_functionality_state, MANDATORY | CR)),
              DEVICE_TERMINAL},
    [0x72] = {"TS 102 223 6.6.42",
              SLOTS(HEADER, SLOT(ecat_sequence_number, OPTIONAL),
                    SLOT(command_details, MANDATORY | CR, "inner_details"),
                    SLOT(encrypted_tlv_list, ALTERNATIVE | CR), SLOT(device_identities, CR, "inner_devices"),
                    SLOT(mac, OPTIONAL)),
              DEVICE_ECAT_CLIENT, .open = true},
    [0x73] = {"TS 102 223 6.6.43", SLOTS(HEADER, SLOT(sa_template, OPTIONAL)), DEVICE_ECAT_CLIENT},
    [0x79] = {"TS 102 223 6.6.45", SLOTS(HEADER, SLOT(lsi_numbers, CR)), DEVICE_TERMINAL},
};

const struct layout *command_layout(uint8_t command)
{
    return command < COUNT_OF(commands) && commands[command].slots ? &commands[command] : NULL;
}
