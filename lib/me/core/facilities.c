#include "lib/me/core/facilities.h"

#include "lib/cat/profile.h"
#include "lib/me/core/screen.h"

#define DISPLAY O_No_Type_ND
#define KEYPAD O_No_Type_NK
#define SPEECH O_No_Type_NS
#define AUDIO O_No_Type_NA
#define LANGUAGES O_No_Type_NL

/* The terminal has a group's facilities if it has each of the options. */
static const struct group {
    const char *names; /* As `stk profile` gives them, with a space between. */
    enum me_option options[4];
} groups[] = {
    {"profile_download sms_pp_download sms_pp_download_9exx cell_broadcast_download timer_expiration "
     "call_control_ussd_string "
     "call_control_on_redial command_result call_control call_control_cell_identity "
     "mo_short_message_control call_control_alpha_identifier more_time poll_interval polling_off refresh "
     "send_short_message send_ss send_ussd provide_local_information set_up_event_list "
     "event_location_status event_access_technology_change event_network_search_mode_change "
     "timer_management timer_management_get_value local_information_date_time "
     "call_control_second_capability local_information_access_technology call_control_gprs "
     "local_information_imeisv local_information_search_mode local_information_nmr_utran "
     "event_network_rejection event_network_rejection_e_utran multiple_access_technologies "
     "refresh_steering_of_roaming refresh_enforcement_policy event_data_connection_pdp "
     "event_data_connection_pdn event_data_connection_pdu event_network_rejection_ng_ran "
     "extended_rejection_cause local_information_slices event_data_available "
     "event_channel_status open_channel close_channel close_channel_name_reuse receive_data send_data "
     "get_channel_status bearer_e_utran bearer_utran_extended local_information_e_utran_timing_advance "
     "local_information_ng_ran_timing_advance"},
    {"display_text display_text_extension event_idle_screen_available set_up_idle_mode_text "
     "display_text_sustained text_attributes",
     {DISPLAY}},
    {"menu_selection get_inkey get_input select_item set_up_menu get_inkey_yes_no", {DISPLAY, KEYPAD}},
    {"event_user_activity", {KEYPAD}},
    {"play_tone", {AUDIO}},
    {"event_mt_call event_call_connected event_call_disconnected send_dtmf", {SPEECH}},
    {"set_up_call set_up_call_second_alpha_identifier", {DISPLAY, KEYPAD, SPEECH}},
    {"local_information_nmr local_information_timing_advance local_information_bcch_channel_list", {O_GERAN}},
    {"ucs2_entry", {O_Ucs2_Entry, KEYPAD}},
    {"ucs2_display", {O_Ucs2_Disp, DISPLAY}},
    {"event_card_reader_status power_on_card power_off_card perform_card_apdu get_reader_status",
     {O_Dual_Slot}},
    {"get_reader_status_identifier", {O_Dual_Slot, O_Detach_Rdr}},
    {"event_language_selection", {O_Lang_Select, LANGUAGES}},
    {"local_information_language", {O_Provide_Local_LS}},
    {"language_notification", {O_Lang_Notif, LANGUAGES}},
    {"run_at_command", {O_Run_At}},
    {"launch_browser event_browser_termination", {O_LB, DISPLAY, KEYPAD}},
    {"soft_keys_select_item soft_keys_set_up_menu", {O_Soft_key, DISPLAY, KEYPAD}},
    {"bearer_gprs", {O_BIP_GPRS}},
    {"tcp_client_remote", {O_TCP}},
    {"udp_client_remote", {O_UDP}},
    {"tcp_server", {O_TCP_UICC_ServerMode}},
    {"display_text_variable_timeout get_inkey_variable_timeout", {O_Duration, DISPLAY}},
    {"get_inkey_help_while_waiting", {O_Help, DISPLAY, KEYPAD}},
    {"get_input_variable_timeout", {O_Duration, DISPLAY, KEYPAD}},
    {"local_information_battery_state", {O_Batt}},
    {"play_tone_melodies", {O_M_T_Tones, AUDIO}},
    {"toolkit_initiated_gba", {O_Toolkit_GBA}},
    {"refresh_alpha_identifier", {O_Refresh_AlphaIdentifier, DISPLAY}},
    {"geographical_location_reporting geographical_location_request", {O_Geo_Location_Discovery}},
    {"event_csg_cell_selection", {O_Event_CSG_Cell_Selection}},
    {"csg_cell_discovery", {O_CSG_Cell_Discovery}},
    {"event_incoming_ims_data", {O_Event_Incoming_IMS_Data}},
    {"event_ims_registration", {O_Event_IMS_Registration}},
    {"bearer_ims", {O_UICC_ACCESS_IMS}},
    {"cag", {pc_CAG}},
    {"alignment_left", {O_TAT_AL, DISPLAY}},
    {"alignment_centre", {O_TAT_AC, DISPLAY}},
    {"alignment_right", {O_TAT_AR, DISPLAY}},
    {"font_size_normal", {O_TAT_FSN, DISPLAY}},
    {"font_size_large", {O_TAT_FSL, DISPLAY}},
    {"font_size_small", {O_TAT_FSS, DISPLAY}},
    {"style_normal", {O_TAT_SN, DISPLAY}},
    {"style_bold", {O_TAT_SB, DISPLAY}},
    {"style_italic", {O_TAT_SI, DISPLAY}},
    {"style_underlined", {O_TAT_SU, DISPLAY}},
    {"style_strikethrough", {O_TAT_SS, DISPLAY}},
    {"foreground_colour", {O_TAT_STFC, DISPLAY}},
    {"background_colour", {O_TAT_STFB, DISPLAY}},
    {"browser_wml", {O_LB, O_WML, DISPLAY, KEYPAD}},
    {"browser_xhtml", {O_LB, O_XHTML, DISPLAY, KEYPAD}},
    {"browser_html", {O_LB, O_HTML, DISPLAY, KEYPAD}},
    {"browser_chtml", {O_LB, O_CHTML, DISPLAY, KEYPAD}},
};

static bool has(const struct me *me, const struct group *group)
{
    for (size_t i = 0; i < COUNT_OF(group->options) && group->options[i]; i++)
        if (!me_option(me, group->options[i]))
            return false;
    return true;
}

static void set_all(struct buf *profile, const char *names, bool on)
{
    while (*names) {
        const size_t length = strcspn(names, " ");
        profile_set(profile, arena_copy(profile->arena, names, length), on);
        names += length + (names[length] == ' ');
    }
}

struct bytes facilities_profile(struct me *me)
{
    struct buf profile = {.arena = &me->arena};
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (has(me, &groups[i]))
            set_all(&profile, groups[i].names, true);
    if (me_has_fault(me, FAULT_PROFILE_INCOMPLETE))
        set_all(&profile, "display_text more_time", false);
    if (me_has_fault(me, FAULT_PROFILE_HALF_SMS_PP))
        set_all(&profile, "sms_pp_download_9exx", false);
    if (me_has_fault(me, FAULT_PROFILE_OVERSTATED))
        set_all(&profile, "bearer_csd set_frames", true);
    profile_set(&profile, "channels", profile_get(buf_bytes(&profile), "open_channel") ? CHANNEL_COUNT : 0);
    profile_set(&profile, "soft_keys",
                profile_get(buf_bytes(&profile), "soft_keys_select_item") ? SCREEN_SOFT_KEYS : 0);
    profile_set(&profile, "no_display", !me_option(me, DISPLAY));
    profile_set(&profile, "no_keypad", !me_option(me, KEYPAD));
    return buf_bytes(&profile);
}
