/* The terminal responses: TS 102 223 and TS 31.111, clause 6.8. */
#include "lib/cat/layout.h"

#define HEADER SLOT(command_details, MANDATORY | CR), DEVICES, SLOT(result, MANDATORY | CR)
#define RESPONSE(...) \
    { \
        "TS 102 223 6.8", SLOTS(HEADER, __VA_ARGS__), DEVICE_TERMINAL \
    }
#define TEXT SLOT(text_string, ON_SUCCESS | CR, .alias = "text")
#define CHANGED_REQUEST \
    SLOT(call_control_requested_action, CR, .alias = "requested_action"), SLOT(result, CR, "second_result")
#define SECOND_TEXT SLOT(text_string, CR, "second_text")
#define TECHNOLOGY SLOT(access_technology, ON_SUCCESS)
#define LOCATION(flags) SLOT(location_information, flags, .alias = "location")
#define MEASUREMENTS(flags) SLOT(network_measurement_results, flags, .alias = "measurements")

/* By the qualifier of PROVIDE LOCAL INFORMATION (clause 6.8.7). */
static const struct layout local_information[] = {
    [0x00] = RESPONSE(LOCATION(ON_SUCCESS | CR)),
    [0x01] = RESPONSE(SLOT(imei, ON_SUCCESS | CR)),
    [0x02] = RESPONSE(MEASUREMENTS(ON_SUCCESS | REPEATED | CR),
                      SLOT(inter_frequency_results, ALTERNATIVE | REPEATED), SLOT(bcch_channel_list, CR)),
    [0x03] = RESPONSE(SLOT(date_time, ON_SUCCESS | CR)),
    [0x04] = RESPONSE(SLOT(language, ON_SUCCESS | CR)),
    [0x05] = RESPONSE(SLOT(timing_advance, ON_SUCCESS | CR), SLOT(eutran_timing_advance, ALTERNATIVE),
                      SLOT(ng_ran_timing_advance, ALTERNATIVE)),
    [0x06] = RESPONSE(TECHNOLOGY),
    [0x07] = RESPONSE(SLOT(esn, ON_SUCCESS | CR)),
    [0x08] = RESPONSE(SLOT(imeisv, ON_SUCCESS | CR)),
    [0x09] = RESPONSE(SLOT(network_search_mode, ON_SUCCESS)),
    [0x0A] = RESPONSE(SLOT(battery_state, ON_SUCCESS | CR)),
    [0x0B] = RESPONSE(SLOT(meid, ON_SUCCESS | CR)),
    [0x0C] = RESPONSE(SLOT(iwlan_identifier, ON_SUCCESS)),
    [0x0D] = RESPONSE(SLOT(broadcast_network_information, ON_SUCCESS)),
    [0x0E] = RESPONSE(TECHNOLOGY),
    [0x0F] = RESPONSE(TECHNOLOGY, LOCATION(ON_SUCCESS | REPEATED | CR)),
    [0x10] = RESPONSE(TECHNOLOGY, MEASUREMENTS(ON_SUCCESS | REPEATED | CR),
                      SLOT(bcch_channel_list, ALTERNATIVE | REPEATED | CR),
                      SLOT(inter_frequency_results, ALTERNATIVE | REPEATED)),
    [0x11] = RESPONSE(SLOT(csg_id_list, ON_SUCCESS)),
    [0x12] = RESPONSE(SLOT(other_address, ON_SUCCESS | REPEATED), SLOT(ip_address_list, ALTERNATIVE)),
    [0x13] = RESPONSE(SLOT(access_technology, OPTIONAL), LOCATION(ON_SUCCESS | REPEATED | CR),
                      SLOT(surrounding_macrocells, ALTERNATIVE)),
    [0x14] = RESPONSE(SLOT(ssid, ON_SUCCESS), SLOT(bssid, OPTIONAL), SLOT(hessid, OPTIONAL)),
    [0x15] = RESPONSE(SLOT(slices_information, ON_SUCCESS | REPEATED)),
    [0x16] = RESPONSE(SLOT(cag_cell_selection_status, OPTIONAL), SLOT(cag_information_list, ON_SUCCESS),
                      SLOT(cag_network_names, OPTIONAL)),
    [0x1A] = RESPONSE(SLOT(supported_radio_access_technologies, ON_SUCCESS)),
};

static const struct layout *local_information_variant(struct bytes objects)
{
    const int qualifier = object_byte(objects, TAG_command_details, 2);
    const bool listed = qualifier >= 0 && (size_t)qualifier < COUNT_OF(local_information);
    return listed && local_information[qualifier].slots ? &local_information[qualifier] : NULL;
}

/* The other commands get the result alone. */
static const struct layout plain = {"TS 102 223 6.8", SLOTS(HEADER), DEVICE_TERMINAL};

static const struct layout responses[] = {
    [0x03] = RESPONSE(SLOT(duration, ON_SUCCESS | CR)),
    [0x10] = RESPONSE(CHANGED_REQUEST, SECOND_TEXT),
    [0x11] = RESPONSE(CHANGED_REQUEST, SECOND_TEXT),
    [0x12] = RESPONSE(TEXT, CHANGED_REQUEST),
    [0x22] = RESPONSE(TEXT, SLOT(duration, OPTIONAL)),
    [0x23] = RESPONSE(TEXT, SLOT(duration, OPTIONAL)),
    [0x24] = RESPONSE(SLOT(item_identifier, ON_SUCCESS | CR, .alias = "item")),
    [0x26] = {"TS 102 223 6.8", SLOTS(HEADER), DEVICE_TERMINAL, .variant = local_information_variant},
    [0x27] = RESPONSE(SLOT(timer_identifier, ON_SUCCESS | CR, .alias = "timer"), SLOT(timer_value, CR)),
    [0x30] = RESPONSE(SLOT(r_apdu, ON_SUCCESS | CR)),
    [0x31] = RESPONSE(SLOT(card_atr, ON_SUCCESS | CR)),
    [0x33] = RESPONSE(SLOT(card_reader_status, ON_SUCCESS | REPEATED | CR),
                      SLOT(card_reader_identifier, ALTERNATIVE | CR)),
    [0x34] = RESPONSE(SLOT(at_response, ON_SUCCESS | CR)),
    [0x40] = RESPONSE(SLOT(channel_status, ON_SUCCESS), SLOT(bearer_description, OPTIONAL, .alias = "bearer"),
                      SLOT(buffer_size, ON_SUCCESS), SLOT(other_address, OPTIONAL, "local_address"),
                      SLOT(dns_server_address, REPEATED)),
    [0x42] = RESPONSE(SLOT(channel_data, ON_SUCCESS | CR, .alias = "data"),
                      SLOT(channel_data_length, ON_SUCCESS | CR)),
    [0x43] = RESPONSE(SLOT(channel_data_length, ON_SUCCESS | CR)),
    [0x44] = RESPONSE(SLOT(channel_status, REPEATED | CR)),
    [0x45] = RESPONSE(SLOT(service_availability, ON_SUCCESS)),
    [0x46] = RESPONSE(SLOT(service_record, ON_SUCCESS)),
    [0x50] = RESPONSE(SLOT(frames_information, ON_SUCCESS)),
    [0x51] = RESPONSE(SLOT(frames_information, ON_SUCCESS)),
    [0x72] = {"TS 102 223 6.8",
              SLOTS(HEADER, SLOT(ecat_sequence_number, OPTIONAL), SLOT(command_details, CR, "inner_details"),
                    SLOT(encrypted_tlv_list, ALTERNATIVE | CR), SLOT(device_identities, CR, "inner_devices"),
                    SLOT(result, CR, "inner_result"), SLOT(mac, OPTIONAL)),
              DEVICE_TERMINAL, DEVICE_ECAT_CLIENT, .open = true},
    [0x73] = {"TS 102 223 6.8", SLOTS(HEADER, SLOT(sa_template, OPTIONAL)), DEVICE_TERMINAL,
              DEVICE_ECAT_CLIENT},
};

const struct layout *response_layout(uint8_t command)
{
    if (command < COUNT_OF(responses) && responses[command].slots)
        return &responses[command];
    return command_layout(command) ? &plain : NULL;
}
