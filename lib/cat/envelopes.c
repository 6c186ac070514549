/* The envelopes, the events and the answers to control envelopes: TS 102 223 and TS 31.111, clause 7. */
#include "lib/cat/layout.h"

#define EVENT SLOT(event_list, MANDATORY | CR, .alias = "event"), DEVICES
#define LOCATION SLOT(location_information, OPTIONAL, .alias = "location")
#define TRANSACTION SLOT(transaction_identifier, MANDATORY | CR, .alias = "transaction")
#define ALPHA SLOT(alpha_identifier, OPTIONAL, .alias = "alpha")
#define LAST SLOT(last_envelope, OPTIONAL)
#define REQUEST(flags) \
    SLOT(address, (flags) | CR), SLOT(ss_string, ALTERNATIVE | CR, .alias = "ss"), \
        SLOT(ussd_string, ALTERNATIVE | CR, .alias = "ussd"), SLOT(pdp_context_parameters, ALTERNATIVE), \
        SLOT(eps_pdn_parameters, ALTERNATIVE), SLOT(ims_uri, ALTERNATIVE), \
        SLOT(pdu_session_parameters, ALTERNATIVE), SLOT(capability_configuration, OPTIONAL), \
        SLOT(subaddress, OPTIONAL)
#define SECOND_CAPABILITY SLOT(capability_configuration, OPTIONAL, "second_capability")
#define SMS_ADDRESSES(flags) \
    SLOT(address, flags, "service_centre"), SLOT(ims_uri, ALTERNATIVE, "service_centre_uri"), \
        SLOT(address, flags, "recipient"), SLOT(ims_uri, ALTERNATIVE, "recipient_uri")

static const struct layout events[] = {
    [0x00] = {"TS 102 223 7.5.1",
              SLOTS(EVENT, TRANSACTION, SLOT(address, OPTIONAL), SLOT(subaddress, OPTIONAL),
                    SLOT(ims_uri, OPTIONAL), SLOT(media_type, OPTIONAL), SLOT(uri_truncated, OPTIONAL)),
              DEVICE_NETWORK},
    [0x01] = {"TS 102 223 7.5.2", SLOTS(EVENT, TRANSACTION, SLOT(media_type, OPTIONAL)), DEVICE_TERMINAL,
              DEVICE_NETWORK},
    [0x02] = {"TS 102 223 7.5.3",
              SLOTS(EVENT, TRANSACTION, SLOT(cause, OPTIONAL), SLOT(media_type, OPTIONAL),
                    SLOT(ims_call_disconnection_cause, OPTIONAL)),
              DEVICE_TERMINAL, DEVICE_NETWORK},
    [0x03] = {"TS 102 223 7.5.4", SLOTS(EVENT, SLOT(location_status, MANDATORY | CR), LOCATION),
              DEVICE_TERMINAL},
    [0x04] = {"TS 102 223 7.5.5", SLOTS(EVENT), DEVICE_TERMINAL},
    [0x05] = {"TS 102 223 7.5.6", SLOTS(EVENT), DEVICE_DISPLAY},
    [0x06] = {"TS 102 223 7.5.7", SLOTS(EVENT, SLOT(card_reader_status, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x07] = {"TS 102 223 7.5.8", SLOTS(EVENT, SLOT(language, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x08] = {"TS 102 223 7.5.9", SLOTS(EVENT, SLOT(browser_termination_cause, MANDATORY | CR)),
              DEVICE_TERMINAL},
    [0x09] = {"TS 102 223 7.5.10",
              SLOTS(EVENT, SLOT(channel_status, MANDATORY | CR), SLOT(channel_data_length, MANDATORY | CR)),
              DEVICE_TERMINAL},
    [0x0A] = {"TS 102 223 7.5.11",
              SLOTS(EVENT, SLOT(channel_status, MANDATORY | CR),
                    SLOT(bearer_description, CR, .alias = "bearer"),
                    SLOT(other_address, CR, "local_address")),
              DEVICE_TERMINAL},
    [0x0B] = {"TS 102 223 7.5.12", SLOTS(EVENT, SLOT(access_technology, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x0C] = {"TS 102 223 7.5.13", SLOTS(EVENT, SLOT(display_parameters, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x0D] = {"TS 102 223 7.5.14",
              SLOTS(EVENT, SLOT(service_record, MANDATORY | CR), SLOT(remote_entity_address, OPTIONAL),
                    SLOT(transport_level, OPTIONAL, .alias = "transport"),
                    SLOT(other_address, OPTIONAL, "remote_address")),
              DEVICE_NETWORK},
    [0x0E] = {"TS 102 223 7.5.15", SLOTS(EVENT, SLOT(network_search_mode, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x0F] = {"TS 102 223 7.5.16", SLOTS(EVENT, SLOT(browsing_status, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x10] = {"TS 102 223 7.5.17", SLOTS(EVENT, SLOT(frames_information, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x11] = {"TS 31.111 7.5.1", SLOTS(EVENT, SLOT(wlan_access_status, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x12] = {"TS 31.111 7.5.2",
              SLOTS(EVENT, LOCATION, SLOT(routing_area_identification, OPTIONAL),
                    SLOT(tracking_area_identification, OPTIONAL), SLOT(access_technology, MANDATORY | CR),
                    SLOT(update_type, MANDATORY | CR), SLOT(rejection_cause, MANDATORY | CR),
                    SLOT(extended_rejection_cause, OPTIONAL)),
              DEVICE_NETWORK},
    [0x13] = {"TS 102 223 7.5.18", SLOTS(EVENT), DEVICE_TERMINAL},
    [0x14] = {"TS 102 223 7.5.12", SLOTS(EVENT, SLOT(access_technology, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x15] = {"TS 31.111 7.5.3",
              SLOTS(EVENT, SLOT(access_technology, CR), SLOT(csg_cell_selection_status, MANDATORY | CR),
                    SLOT(csg_id, OPTIONAL), SLOT(hnb_name, OPTIONAL), SLOT(plmn_id, OPTIONAL)),
              DEVICE_NETWORK},
    [0x16] = {"TS 102 223 7.5.19", SLOTS(EVENT, SLOT(contactless_state_request, MANDATORY | CR)),
              DEVICE_TERMINAL},
    [0x17] = {"TS 31.111 7.5.21", SLOTS(EVENT, SLOT(impu_list, CR), SLOT(ims_status_code, CR)),
              DEVICE_NETWORK},
    [0x18] = {"TS 31.111 7.5.20", SLOTS(EVENT, SLOT(iari, MANDATORY | CR)), DEVICE_NETWORK},
    [0x19] = {"TS 102 223 7.5.20",
              SLOTS(EVENT, SLOT(text_string, MANDATORY | CR, .alias = "text"), SLOT(ecat_client_profile, CR)),
              DEVICE_TERMINAL, DEVICE_ECAT_CLIENT},
    [0x1B] = {"TS 102 223 7.5.20",
              SLOTS(EVENT, SLOT(ecat_sequence_number, OPTIONAL),
                    SLOT(text_string, MANDATORY | CR, .alias = "text"),
                    SLOT(encrypted_tlv_list, ALTERNATIVE | CR), SLOT(ecat_client_profile, CR),
                    SLOT(mac, OPTIONAL)),
              DEVICE_TERMINAL, DEVICE_ECAT_CLIENT},
    [0x1C] = {"TS 102 223 7.5.22", SLOTS(EVENT, SLOT(duration, MANDATORY | CR)), DEVICE_TERMINAL},
    [0x1D] = {"TS 31.111 7.5.25",
              SLOTS(EVENT, SLOT(data_connection_status, MANDATORY | CR),
                    SLOT(data_connection_type, MANDATORY | CR), SLOT(sm_cause, CR), TRANSACTION,
                    SLOT(date_time, CR), SLOT(location_information, CR, .alias = "location"),
                    SLOT(access_technology, CR), SLOT(location_status, MANDATORY | CR),
                    SLOT(network_access_name, CR, .alias = "apn"), SLOT(pdp_type, CR)),
              DEVICE_TERMINAL, DEVICE_NETWORK},
    [0x1E] = {"TS 31.111 7.5.26",
              SLOTS(EVENT, SLOT(access_technology, CR), SLOT(cag_cell_selection_status, MANDATORY | CR),
                    SLOT(cag_information_list, OPTIONAL), SLOT(cag_network_names, OPTIONAL)),
              DEVICE_NETWORK},
};

const struct layout *event_layout(uint8_t event)
{
    return event < COUNT_OF(events) && events[event].slots ? &events[event] : NULL;
}

static const struct layout *event_variant(struct bytes objects)
{
    const int event = object_byte(objects, TAG_event_list, 0);
    return event < 0 ? NULL : event_layout((uint8_t)event);
}

const struct name envelope_names[] = {
    {0xD1, "SMS-PP DOWNLOAD"},
    {0xD2, "CELL BROADCAST DOWNLOAD"},
    {0xD3, "MENU SELECTION"},
    {ENVELOPE_CALL_CONTROL, "CALL CONTROL"},
    {ENVELOPE_MO_SMS_CONTROL, "MO SHORT MESSAGE CONTROL"},
    {ENVELOPE_EVENT_DOWNLOAD, "EVENT DOWNLOAD"},
    {0xD7, "TIMER EXPIRATION"},
    {0xD9, "USSD DOWNLOAD"},
    {0xDA, "MMS TRANSFER STATUS"},
    {0xDB, "MMS NOTIFICATION DOWNLOAD"},
    {0xDC, "TERMINAL APPLICATIONS"},
    {0xDD, "GEOGRAPHICAL LOCATION REPORTING"},
    {0xDE, "ENVELOPE CONTAINER"},
    {0xDF, "PROSE REPORT"},
    {0xE0, "5G PROSE REPORT"},
    {0},
};

#define AT(tag) [(tag)-PROACTIVE_TAG]

static const struct layout envelopes[] = {
    AT(0xD1) = {"TS 31.111 7.1.1.2",
                SLOTS(DEVICES, SLOT(address, OPTIONAL), SLOT(ims_uri, ALTERNATIVE, "service_centre_uri"),
                      SLOT(uri_truncated, OPTIONAL), SLOT(sms_tpdu, MANDATORY | CR, .alias = "tpdu"),
                      SLOT(ims_uri, OPTIONAL, "originator_uri")),
                DEVICE_NETWORK},
    AT(0xD2) = {"TS 31.111 7.1.2.2",
                SLOTS(DEVICES, SLOT(cell_broadcast_page, MANDATORY | CR, .alias = "page")), DEVICE_NETWORK},
    AT(0xD3) = {"TS 102 223 7.2.2",
                SLOTS(DEVICES, SLOT(item_identifier, MANDATORY | CR, .alias = "item"),
                      SLOT(help_request, OPTIONAL, .alias = "help")),
                DEVICE_KEYPAD},
    AT(0xD4) = {"TS 31.111 7.3.1.6",
                SLOTS(DEVICES, REQUEST(MANDATORY), LOCATION, SECOND_CAPABILITY,
                      SLOT(bc_repeat_indicator, OPTIONAL), SLOT(media_type, OPTIONAL),
                      SLOT(uri_truncated, OPTIONAL)),
                DEVICE_TERMINAL},
    AT(0xD5) = {"TS 31.111 7.3.2.2",
                SLOTS(SLOT(device_identities, MANDATORY), SMS_ADDRESSES(MANDATORY), LOCATION),
                DEVICE_TERMINAL},
    AT(0xD6) = {"TS 102 223 7.5", SLOTS(EVENT), DEVICE_TERMINAL, DEVICE_NETWORK, .open = true,
                .variant = event_variant},
    AT(0xD7) = {"TS 102 223 7.4.2",
                SLOTS(DEVICES, SLOT(timer_identifier, MANDATORY | CR, .alias = "timer"),
                      SLOT(timer_value, MANDATORY | CR)),
                DEVICE_TERMINAL},
    AT(0xD9) = {"TS 31.111 7.6.2", SLOTS(DEVICES, SLOT(ussd_string, MANDATORY | CR, .alias = "ussd")),
                DEVICE_NETWORK},
    AT(0xDA) = {"TS 102 223 7.6.2",
                SLOTS(DEVICES, SLOT(file_list, MANDATORY | CR, .alias = "files"),
                      SLOT(mms_identifier, OPTIONAL), SLOT(mms_transfer_status, OPTIONAL),
                      SLOT(mms_notification, OPTIONAL), LAST),
                DEVICE_NETWORK},
    AT(0xDB) = {"TS 102 223 7.7.2", SLOTS(DEVICES, SLOT(mms_notification, MANDATORY | CR), LAST),
                DEVICE_NETWORK},
    AT(0xDC) = {"TS 102 223 7.8.2",
                SLOTS(DEVICES, SLOT(registry_application_data, REPEATED),
                      SLOT(extended_registry_application_data, ALTERNATIVE | REPEATED), LAST),
                DEVICE_TERMINAL},
    AT(0xDD) = {"TS 31.111 7.10.2", SLOTS(DEVICES, SLOT(gad_shapes, OPTIONAL), SLOT(nmea_sentence, OPTIONAL)),
                DEVICE_TERMINAL},
    AT(0xDE) = {"TS 102 223 7.9.2",
                SLOTS(DEVICES, SLOT(ecat_sequence_number, OPTIONAL),
                      SLOT(encapsulated_envelope_type, MANDATORY | CR),
                      SLOT(encrypted_tlv_list, ALTERNATIVE | CR),
                      SLOT(device_identities, CR, "inner_devices"), SLOT(mac, OPTIONAL)),
                DEVICE_ECAT_CLIENT, .open = true},
    AT(0xDF) = {"TS 31.111 7.12.2", SLOTS(DEVICES, SLOT(prose_report_data, MANDATORY | CR), LAST),
                DEVICE_TERMINAL},
    AT(0xE0) = {"TS 31.111 7.13.2", SLOTS(DEVICES, SLOT(prose_5g_report_data, MANDATORY | CR), LAST),
                DEVICE_TERMINAL},
};

const struct layout *envelope_layout(uint8_t tag)
{
    const size_t index = (size_t)tag - PROACTIVE_TAG;
    return index < COUNT_OF(envelopes) && envelopes[index].slots ? &envelopes[index] : NULL;
}

const struct name control_result_names[] = {
    {0x00, "allowed", "allowed, no modification"},
    {0x01, "not_allowed"},
    {0x02, "modified", "allowed with modifications"},
    {0},
};

static const struct layout call_control_result = {
    "TS 31.111 7.3.1.6", SLOTS(REQUEST(OPTIONAL), ALPHA, SLOT(bc_repeat_indicator, OPTIONAL),
                               SECOND_CAPABILITY, SLOT(media_type, OPTIONAL))};
static const struct layout sms_control_result = {"TS 31.111 7.3.2.2", SLOTS(SMS_ADDRESSES(CR), ALPHA)};

const struct layout *control_result_layout(uint8_t envelope_tag)
{
    return envelope_tag == ENVELOPE_MO_SMS_CONTROL ? &sms_control_result : &call_control_result;
}
