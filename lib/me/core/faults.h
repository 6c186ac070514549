/* The defects that the reference terminal can be given, by the file that has them. Users write the names in
 * lower case, with dashes. */
#ifndef STK_ME_CORE_FAULTS_H
#define STK_ME_CORE_FAULTS_H

/* clang-format off */
#define FAULTS(X) \
    /* core/command.c */ \
    X(WRONG_COMMAND_NUMBER, "Its responses have the next command number") \
    X(NO_RESPONSE, "It sends no TERMINAL RESPONSE") \
    X(RESPONSE_TWICE, "It sends each TERMINAL RESPONSE twice") \
    X(ALWAYS_OK, "It reports success whatever happened") \
    X(ALWAYS_UNABLE, "It reports each success as beyond its capabilities") \
    X(ENVELOPE_NOT_SENT, "It sends no ENVELOPE") \
    X(NETWORK_MESSAGE_NOT_SENT, "It sends nothing to the network") \
    /* core/uicc.c */ \
    X(PROFILE_NOT_SENT, "It sends no TERMINAL PROFILE") \
    X(PROFILE_INCOMPLETE, "Its profile leaves out DISPLAY TEXT and MORE TIME") \
    X(PROFILE_OVERSTATED, "Its profile claims the CSD bearer and frames, which it lacks") \
    X(PROFILE_HALF_SMS_PP, "Its profile has only one of the two bits of SMS-PP data download") \
    X(COMMAND_NOT_FETCHED, "It takes 91 xx for 90 00") \
    /* core/screen.c */ \
    X(TEXT_NOT_SHOWN, "It shows none of the card's texts") \
    X(EMPTY_ALPHA_ANNOUNCED, "It informs the user although the alpha identifier is empty") \
    X(BUSY_SCREEN_IGNORED, "It takes a busy screen for the idle one") \
    X(BACK_ENDS_SESSION, "It ends the session when the user goes back") \
    X(WAITS_FOR_EVER, "It never gives up waiting for the user") \
    X(GIVES_UP_EARLY, "It waits for the user half as long as it declares") \
    X(TIME_OUT_IGNORED, "It waits its usual time, whatever duration the card gives") \
    X(TIME_OUT_IN_TENTHS, "It takes the seconds of a variable time-out for tenths") \
    X(USER_NOT_ASKED, "It goes on without waiting for the user") \
    X(REJECTION_IGNORED, "It goes on when the user rejects") \
    /* core/compose.c */ \
    X(TEXT_TRUNCATED, "It drops the last character of each text") \
    X(LONG_TEXT_CUT, "It shows only the start of a long text") \
    X(UCS2_NOT_SHOWN, "It shows a question mark for a text outside the GSM alphabet") \
    X(ICON_NOT_SHOWN, "It shows the text, and reports the icon as shown") \
    X(ICON_FAILURE_HIDDEN, "It reports plain success when it cannot show an icon") \
    X(TEXT_ATTRIBUTE_IGNORED, "It shows all text plain") \
    X(TEXT_ATTRIBUTE_STICKS, "A text without attributes keeps those of the last") \
    /* core/events.c */ \
    X(EVENT_LISTS_ADD_UP, "SET UP EVENT LIST adds to its list, and removes nothing") \
    X(ONE_OFF_EVENT_REPEATS, "It goes on reporting an event that is due only once") \
    X(EVENT_LIST_SURVIVES, "It keeps the event list when it is switched off") \
    X(PRESENT_STATE_NOT_REPORTED, "After SET UP EVENT LIST it waits for a change of state") \
    /* core/cell.c */ \
    X(SATELLITE_OVERLOOKED, "It reports a satellite cell's technology as the terrestrial one") \
    X(TIMING_ADVANCE_FORGOTTEN, "It forgets the timing advance when it goes idle") \
    /* user_interface/display_text.c */ \
    X(PRIORITY_IGNORED, "It refuses a text of high priority on a busy screen") \
    X(TEXT_NOT_SUSTAINED, "It clears a sustained text as it responds") \
    X(SUSTAINED_TEXT_STAYS, "Neither time nor the user clears a sustained text") \
    /* user_interface/question.c */ \
    X(HELP_NOT_OFFERED, "It gives the user no way to ask for help") \
    X(PROMPT_NEEDS_IDLE_SCREEN, "It refuses to ask the user anything on a busy screen") \
    /* user_interface/text_entry.c */ \
    X(NO_TAKEN_FOR_YES, "It reports yes, whatever the user decides") \
    X(UCS2_ENTRY_LOST, "It sends a question mark for an entry in UCS2") \
    X(ENTRY_NOT_PACKED, "It sends the user's entry unpacked, whatever the card asks") \
    X(MINIMUM_LENGTH_IGNORED, "It accepts an entry that is too short") \
    X(DEFAULT_TEXT_IGNORED, "It leaves the entry field empty") \
    X(HIDDEN_ENTRY_SHOWN, "It echoes an entry that should be hidden") \
    /* user_interface/menus.c */ \
    X(ITEM_POSITION_SENT, "It reports an item's position, not its identifier") \
    X(LONG_LIST_CUT, "It offers only the first six items") \
    X(DEFAULT_ITEM_IGNORED, "It does not preselect the default item") \
    X(PRESENTATION_IGNORED, "It shows navigation options and data values alike") \
    X(SOFT_KEYS_UNUSED, "It never puts items on its soft keys") \
    X(MENU_NOT_REPLACED, "It keeps the first menu that the card sets up") \
    X(MENU_NOT_REMOVED, "It keeps a menu that the card removes") \
    /* user_interface/play_tone.c */ \
    X(TONE_ALWAYS_BEEP, "It plays the general beep for every tone") \
    X(TONE_CUT_SHORT, "It plays each tone for one second") \
    X(TONE_OVERLONG, "It plays each tone three times as long as it is told") \
    X(TONE_NOT_STOPPED, "The user cannot stop a tone") \
    /* user_interface/idle_mode_text.c */ \
    X(IDLE_TEXT_NOT_REMOVED, "It keeps an idle mode text that the card removes") \
    X(IDLE_TEXT_SURVIVES, "It keeps the idle mode text when the USIM is initialised again") \
    /* user_interface/language.c */ \
    X(FOREIGN_LANGUAGE_REFUSED, "It refuses the notification of a specific language") \
    X(LANGUAGE_NOT_RESTORED, "It stays in the card's language when that is cancelled") \
    X(OLD_LANGUAGE_REPORTED, "It reports the language that the user has just left") \
    /* calls/calls.c */ \
    X(CALL_OVERLOOKED, "It carries out commands as if there were no call") \
    X(CALL_PARAMETERS_DROPPED, "Its SETUP has no bearer capability or subaddress") \
    X(DIALLED_TONES_DROPPED, "It sends none of the digits after a pause in a number") \
    X(EMERGENCY_CALL_ORDINARY, "It sets up an ordinary call when the card gives 112") \
    X(TRANSACTION_FLAG_CLEAR, "Its call events never have the transaction flag set") \
    X(CALLER_NOT_REPORTED, "Its MT call event has no address") \
    X(CONNECTION_REPORTED_FIRST, "It sends the call connected event before the response") \
    X(LINK_FAILURE_UNNOTICED, "It reports no disconnection when the radio link fails") \
    /* calls/control.c */ \
    X(CALL_CONTROL_SKIPPED, "It does not ask the card before a call or an SS request") \
    X(CONTROL_RESULT_IGNORED, "It takes every control result for 'allowed'") \
    X(CONTROL_CHANGES_IGNORED, "It carries out its own request when the card has changed it") \
    /* calls/dialling.c */ \
    X(FDN_IGNORED, "It calls numbers that are not in EF.FDN") \
    X(EMERGENCY_CODES_UNREAD, "It takes the codes of EF.ECC for ordinary numbers") \
    X(EMERGENCY_CALL_CONTROLLED, "It asks the card before an emergency call") \
    X(CHANGED_NUMBER_CHECKED, "It looks up the number that call control gives in EF.FDN and EF.ECC") \
    X(REDIAL_NOT_CONTROLLED, "It does not ask the card before a call from its log") \
    /* calls/ecall.c */ \
    X(ECALL_MODE_KEPT, "It keeps its eCall numbers when the card changes mode") \
    /* calls/send_dtmf.c */ \
    X(TONES_WITHOUT_CALL, "It sends DTMF when there is no call") \
    /* calls/set_up_call.c */ \
    X(SECOND_ALPHA_NOT_SHOWN, "It shows nothing of the card's while a call is set up") \
    X(SECOND_ALPHA_STAYS, "It leaves the card's text on the screen after the call") \
    X(CONFIRMATION_ORDER_SWAPPED, "It asks the user and call control in the order that its ICS denies") \
    X(CONNECTION_NOT_AWAITED, "It answers SET UP CALL before the call connects") \
    X(CARD_CALL_LOGGED, "It adds a record to EF.OCI for the card's call") \
    X(REDIAL_UNLIMITED, "It redials for longer than the card allows") \
    X(NETWORK_CAUSE_LOST, "It does not say why the network refused a call") \
    /* calls/tones.c */ \
    X(PAUSE_SKIPPED, "It does not wait at a pause between DTMF digits") \
    /* calls/supplementary.c */ \
    X(SS_TON_LOST, "It forwards to an international number as if it were a local one") \
    X(USSD_RECODED, "It sends every USSD string with its own coding scheme") \
    /* calls/send_ss.c */ \
    X(SS_RESULT_DROPPED, "It keeps the network's SS result from the card") \
    X(USSD_SCHEME_COPIED, "It gives the card a USSD result under the network's coding scheme") \
    /* messages/short_message.c */ \
    X(DOWNLOAD_SHOWN, "It shows the user a message that is for the card") \
    X(CLASS_GROUP_UNKNOWN, "It finds no message class in the coding group F0") \
    X(DOWNLOAD_ALWAYS_ACKNOWLEDGED, "It acknowledges a message that the card did not take") \
    X(DOWNLOAD_ANSWER_DROPPED, "It leaves the card's answer out of the RP-ACK") \
    /* messages/send_short_message.c */ \
    X(SMS_NOT_PACKED, "It does not pack a short message when asked to") \
    X(SMS_REFERENCE_KEPT, "It does not number the short messages that it sends") \
    X(SMS_AVOIDS_IMS, "It sends no short message over IMS") \
    X(SMS_CONTROL_SKIPPED, "It does not ask the card before it sends a short message") \
    /* messages/cell_broadcast.c */ \
    X(EVERY_BROADCAST_DOWNLOADED, "It passes every cell broadcast to the card") \
    /* messages/nas_download.c */ \
    X(NAS_DOWNLOAD_ADDRESSED, "It gives a service centre for a packet that came in a NAS message") \
    X(NAS_DOWNLOAD_CUT_SHORT, "It passes on only the first part of a long secured packet") \
    X(NAS_ACKNOWLEDGEMENT_INVERTED, "It acknowledges the containers that do not ask for it") \
    X(REREGISTRATION_INVERTED, "It registers again after the updates that do not ask for it") \
    /* packet/open_channel.c */ \
    X(BUFFER_SIZE_ECHOED, "It claims whatever buffer size the card asks for") \
    X(ACCESS_NAME_REQUIRED, "It refuses a channel without a network access name") \
    X(NO_CHANNELS_BY_SATELLITE, "It opens no channel on a satellite cell") \
    X(IARI_OVERLOOKED, "It takes OPEN CHANNEL for IMS for one without a bearer") \
    /* packet/channel.c */ \
    X(CHANNEL_COUNT_OVERSTATED, "It has one channel fewer than its profile says") \
    X(CHANNEL_LIMIT_IGNORED, "With all channels open, it gives out the first again") \
    X(CHANNEL_IDENTIFIER_IGNORED, "It takes every channel command to be for its first channel") \
    X(CHANNEL_STATUS_INVERTED, "It reports links that are down as up, and the reverse") \
    X(LAST_CHANNEL_UNLISTED, "Its list of channels is one short") \
    X(ACCESS_NAME_IGNORED, "It opens channels on its own access name") \
    X(LINK_DROP_UNNOTICED, "It takes a dropped link to be still up") \
    X(LINK_DROP_EMPTIES_BUFFER, "It discards received data when the link drops") \
    X(KEPT_CONNECTION_FORGOTTEN, "It never releases a connection that it kept for reuse") \
    /* packet/channel_data.c */ \
    X(STORE_MODE_IGNORED, "It sends at once what it should store") \
    X(TX_SPACE_MISCOUNTED, "It reports the whole Tx buffer as free") \
    X(TX_BUFFER_NOT_EMPTIED, "What it has sent stays in the Tx buffer") \
    X(SENDING_EMPTIES_RX_BUFFER, "It discards received data when it sends") \
    X(DATA_NOT_ANNOUNCED, "It sends no data available event") \
    X(DATAGRAMS_JOINED, "It puts several datagrams in the Rx buffer at once") \
    X(RX_OVERFLOW_LOST, "It discards what does not fit the Rx buffer") \
    X(RX_REMAINDER_MISCOUNTED, "It counts the bytes just read as still waiting") \
    /* packet/packet.c */ \
    X(CONNECTION_NOT_SHARED, "It requests a second connection for the same access name") \
    X(CONNECTION_NOT_RELEASED, "It keeps a packet connection that nobody uses") \
    X(DEFAULT_CONNECTION_UNUSED, "It requests a new connection for the default bearer") \
    X(CONNECTION_EVENT_BARE, "Its data connection events lack the access name and type") \
    X(DATA_OFF_IGNORED, "It opens channels while PS data off is active") \
    X(DATA_OFF_EXEMPTION_IGNORED, "It takes no notice of EF.3GPPPSDATAOFF") \
    X(ROUTE_POLICY_IGNORED, "It acknowledges URSP rules and does not use them") \
    /* packet/packet_control.c */ \
    X(PACKET_CONTROL_SKIPPED, "It requests packet connections without asking the card") \
    X(BUSY_CARD_TAKEN_FOR_CONSENT, "It requests a packet connection after 93 00") \
    /* packet/power_saving.c */ \
    X(CARD_NOT_RESUMED, "It starts a suspended card afresh") \
    X(CARD_NOT_VERIFIED, "After PSM it does not check that the card is the same") \
    X(CARD_DEACTIVATED_UNDER_CHANNEL, "In PSM it deactivates the card while a channel is open") \
    /* card/refresh.c */ \
    X(FILES_NOT_READ_AGAIN, "After REFRESH it keeps its old image of the files") \
    X(UICC_NOT_RESET, "It initialises the USIM where REFRESH asks for a UICC reset") \
    X(SESSION_NOT_TERMINATED, "It resets without the session termination procedure") \
    X(NO_MM_RESTART, "It stays attached across an application or session reset") \
    X(RESET_IN_CALL, "It ends a call for a REFRESH that is not enforced") \
    X(NO_BOOTSTRAPPING, "A change of EF.GBABP starts no bootstrapping") \
    X(REFRESH_AID_IGNORED, "It applies each REFRESH to the USIM, whatever the AID") \
    X(ANY_POLICY_FORCES, "It takes any enforcement policy to cover calls") \
    /* card/bootstrapping.c */ \
    X(BOOTSTRAPPING_IN_AKA_CONTEXT, "It gives the BSF's challenge to the card as a network's") \
    X(BOOTSTRAPPING_NOT_STORED, "It leaves the B-TID and the key lifetime out of EF.GBABP") \
    /* card/polling.c */ \
    X(POLL_INTERVAL_NOT_KEPT, "It agrees to a poll interval, and keeps its old one") \
    X(NO_PRESENCE_DETECTION, "After POLLING OFF it leaves the card alone in calls too") \
    /* card/timers.c */ \
    X(TIMER_VALUE_LAGS, "The remaining time that it reports falls at half speed") \
    X(TIMER_LATE, "Its timers expire late by half") \
    X(TIMER_NOT_RESTARTED, "It leaves a running timer as it is when told to start it") \
    X(TIMER_NOT_STOPPED, "A timer that it has deactivated still expires") \
    X(FOUR_TIMERS, "It has only timers 1 to 4") \
    X(EXPIRATION_NOT_REPEATED, "It drops a TIMER EXPIRATION that finds the toolkit busy") \
    /* card/card_reader.c */ \
    X(ATR_NOT_PASSED, "It keeps the additional card's ATR to itself") \
    X(CARD_LEFT_POWERED, "It leaves the additional card on after POWER OFF CARD") \
    X(ABSENT_CARD_POWERED, "It reports a card as powered after that card has gone") \
    X(APDU_CLASS_CHANGED, "It sends the additional card every APDU in class 00") \
    X(REMOVAL_UNNOTICED, "It misses the removal of the additional card or its reader") \
    /* card/run_at_command.c */ \
    X(AT_COMMAND_NOT_RUN, "It answers every AT command with ERROR") \
    /* packet/browser.c */ \
    X(PAGE_NOT_REQUESTED, "It accepts LAUNCH BROWSER, and requests no page") \
    X(BROWSER_DEFAULTS_ONLY, "It ignores the card's URL, gateway and access name") \
    X(BROWSER_MODES_SWAPPED, "It closes a browser session that it should use, and the reverse") \
    X(NO_BROWSER_IN_CALL, "Its browser is unavailable during a call") \
    X(BROWSER_END_AS_ERROR, "It reports an error when the user closes the browser") \
    /* network/plmn_selection.c */ \
    X(STEERING_WITHOUT_SEARCH, "It stores a steering list, but looks for no better network") \
    X(STEERING_TECHNOLOGY_IGNORED, "It is steered to a network whatever technology is listed") \
    X(FORBIDDEN_PLMNS_NOT_WRITTEN, "It leaves the networks of a steering list in EF.FPLMN") \
    X(SEARCH_MODE_ALWAYS_AUTOMATIC, "It reports automatic search after a manual selection") \
    /* network/closed_groups.c */ \
    X(CSG_LIST_IGNORED, "It takes every CSG cell for one of the allowed list") \
    X(GROUP_NAMES_DROPPED, "It leaves out the names that CSG and CAG cells broadcast") \
    X(LEAVING_GROUP_NOT_REPORTED, "It sends no event when it leaves a CSG or CAG cell") \
    /* network/registration.c */ \
    X(UPDATE_REPORTED_AS_ATTACH, "It reports a rejected update as a rejected attach") \
    X(REJECTED_SLICES_SERVED, "It takes the rejected slices for the served ones") \
    /* network/network_events.c */ \
    X(LOCATION_WITHOUT_SERVICE, "Its location status event has a location even without service") \
    X(TECHNOLOGY_REPORTED_PER_CELL, "It reports a change of technology with each new cell") \
    X(REJECTING_AREA_MISSING, "Its network rejection event does not say which area rejected it") \
    /* network/measurements.c */ \
    X(MEASUREMENT_KINDS_SWAPPED, "It mixes up intra-frequency and inter-frequency measurements") \
    X(NEIGHBOUR_LEVELS_COPIED, "It reports each neighbour with the serving cell's levels") \
    X(BCCH_LIST_MISSING, "Its GERAN measurements come without the BCCH channel list") \
    /* network/clock.c */ \
    X(CLOCK_STANDS_STILL, "It reports the time at which its clock was set") \
    /* network/local_information.c */ \
    X(LOCATION_OF_HOME_NETWORK, "Its location has the test network's codes wherever it is") \
    X(CELL_IDENTITY_MISSING, "Its location on GERAN and UTRAN has no cell identity") \
    X(NEVER_IDLE, "It reports a connection with each timing advance") \
    X(IMEI_CHECK_DIGIT_SENT, "Its IMEI ends in the check digit, not in the spare 0") \
    X(SOFTWARE_VERSION_MISSING, "Its IMEISV has the reserved software version 99") \
    X(LANGUAGE_ALWAYS_ENGLISH, "It reports English whatever language is in use") \
    X(TECHNOLOGY_ALWAYS_GSM, "It reports GSM whatever the cell") \
    X(BATTERY_ALWAYS_FULL, "It reports a full battery whatever the charge") \
    /* network/geographical_location.c */ \
    X(ALTITUDE_LEFT_OUT, "It reports a position without the altitude that was asked for") \
    /* packet/ims_access.c */ \
    X(ISIM_IARIS_UNREAD, "It looks for the card's IARIs only on the USIM") \
    X(USIM_IARIS_UNREAD, "It looks for the card's IARIs only on the ISIM") \
    X(IMS_DATA_ALWAYS_ANNOUNCED, "It reports incoming IMS data even with a channel open for it") \
    /* end */
/* clang-format on */

#define FAULT_CONSTANT(name, description) FAULT_##name,
enum fault {
    FAULT_NONE,
    FAULTS(FAULT_CONSTANT)
};
#undef FAULT_CONSTANT

#endif
