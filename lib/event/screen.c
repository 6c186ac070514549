/* What the terminal shows, and what the user does. doc/events.md explains each. */
#include "lib/cat/object.h"
#include "lib/event/vocabulary.h"

static const struct event_key style_keys[] = {
    {"alignment", KEY_WORD, .words = "left centre right"},
    {"font_size", KEY_WORD, .words = "normal large small"},
    {"bold", KEY_FLAG},
    {"italic", KEY_FLAG},
    {"underlined", KEY_FLAG},
    {"strikethrough", KEY_FLAG},
    {"foreground", KEY_WORD, .coded_as = &text_attribute_coding.fields},
    {"background", KEY_WORD, .coded_as = &text_attribute_coding.fields},
    {0},
};

static const struct event_key shown[] = {
    {"text", KEY_TEXT},
    {"icon", KEY_NUMBER},
    {"style", KEY_MAP, .keys = style_keys},
    {"styles", KEY_MAP, .list = true,
     .keys = KEYS_OF({"start", KEY_NUMBER}, {"length", KEY_NUMBER}, {.keys = style_keys})},
    {0},
};

static const struct event_key own_screen[] = {{.keys = shown}, {"language", KEY_TEXT}, {0}};

static const struct event_key question[] = {
    {.keys = shown}, {"accepts", KEY_WORD, .words = "digits gsm ucs2 yes_no"}, {"help", KEY_FLAG}, {0}};

static const struct event_key list[] = {
    {.keys = shown},
    {"items", KEY_MAP, .list = true,
     .keys = KEYS_OF({"id", KEY_NUMBER}, {.keys = shown}, {"next_action", KEY_TEXT})},
    {"soft_keys", KEY_FLAG},
    {"help", KEY_FLAG},
    {0},
};

const struct event_type display_types[] = {
    {"text", EVENT_DISPLAY, ROLE_PROMPT, shown},
    {"confirm", EVENT_DISPLAY, ROLE_PROMPT, shown, "Asks the user to confirm"},
    {"progress", EVENT_DISPLAY, ROLE_PROMPT, shown, "Informs the user"},
    {"idle", EVENT_DISPLAY, ROLE_OTHER, own_screen, "Shows the idle screen"},
    {"other", EVENT_DISPLAY, ROLE_OTHER, own_screen},
    {"key", EVENT_DISPLAY, ROLE_PROMPT, KEYS_OF({.keys = question}, {"immediate", KEY_FLAG}),
     "Asks for a key"},
    {"input", EVENT_DISPLAY, ROLE_PROMPT,
     KEYS_OF({.keys = question}, {"min", KEY_NUMBER}, {"max", KEY_NUMBER}, {"default_text", KEY_TEXT},
             {"hidden", KEY_FLAG}),
     "Asks for input"},
    {"select", EVENT_DISPLAY, ROLE_PROMPT,
     KEYS_OF({.keys = list}, {"default_item", KEY_NUMBER},
             {"presentation", KEY_WORD, .words = "navigation_options data_values"}),
     "Offers the choice"},
    {"menu", EVENT_DISPLAY, ROLE_PROMPT, list, "Shows the toolkit menu"},
    {"tone", EVENT_DISPLAY, ROLE_ALERT,
     KEYS_OF({"tone", KEY_WORD, .coded_as = &tone_coding.fields}, {"seconds", KEY_NUMBER},
             {"in_call", KEY_FLAG}, {"vibrate", KEY_FLAG}),
     "Plays a tone"},
    {"notice", EVENT_DISPLAY, ROLE_ALERT, shown, "Tells the user"},
    {"message", EVENT_DISPLAY, ROLE_ALERT, KEYS_OF({"text", KEY_TEXT}), "Shows the message"},
    {"browser", EVENT_DISPLAY, ROLE_OTHER, KEYS_OF({"url", KEY_TEXT}), "Shows the browser"},
    {"phonebook", EVENT_DISPLAY, ROLE_OTHER, KEYS_OF({"names", KEY_TEXT, .list = true}),
     "Shows the phonebook"},
    {0},
};

static const struct event_key item[] = {{"item", KEY_NUMBER}, {0}}, apn[] = {{"apn", KEY_NAME}, {0}};

const struct event_type action_types[] = {
    {"clear", EVENT_USER, ROLE_ANSWER, .words = "Clears the message"},
    {"confirm", EVENT_USER, ROLE_ANSWER, .words = "Confirms"},
    {"reject", EVENT_USER, ROLE_ANSWER, .words = "Rejects"},
    {"back", EVENT_USER, ROLE_ANSWER, .words = "Asks to go back"},
    {"end_session", EVENT_USER, ROLE_ANSWER, .words = "Ends the session"},
    {"help", EVENT_USER, ROLE_ANSWER, item, "Asks for help"},
    {"enter", EVENT_USER, ROLE_ANSWER, KEYS_OF({"text", KEY_TEXT}), "Enters"},
    {"select", EVENT_USER, ROLE_ANSWER, item, "Selects"},
    {"press_key", EVENT_USER, .words = "Presses a key"},
    {"leave_idle_screen", EVENT_USER, .words = "Brings up a screen other than the idle one"},
    {"go_idle", EVENT_USER, .words = "Returns to the idle screen"},
    {"open_menu", EVENT_USER, .words = "Opens the toolkit menu"},
    {"select_language", EVENT_USER, .keys = KEYS_OF({"language", KEY_TEXT}), "Changes the language"},
    {"power_on", EVENT_USER},
    {"power_off", EVENT_USER},
    {"dial", EVENT_USER, .keys = KEYS_OF({"number", KEY_TEXT}), "Dials"},
    {"redial", EVENT_USER, .words = "Dials the last number again"},
    {"answer", EVENT_USER, .words = "Answers the call"},
    {"hang_up", EVENT_USER, .words = "Ends the call"},
    {"retrieve", EVENT_USER, .words = "Goes back to the held call"},
    {"start_ecall", EVENT_USER, .keys = KEYS_OF({"purpose", KEY_WORD, .words = "test reconfiguration"}),
     "Starts an eCall"},
    {"send_message", EVENT_USER, .keys = KEYS_OF({"number", KEY_TEXT}, {"text", KEY_TEXT}),
     "Sends the short message"},
    {"read_message", EVENT_USER, .words = "Opens the latest message"},
    {"select_network", EVENT_USER, .keys = KEYS_OF({"plmn", KEY_TEXT}, {"group", KEY_NUMBER}),
     "Sets the network selection"},
    {"set_clock", EVENT_USER, .keys = KEYS_OF({"time", KEY_TEXT}), "Sets the clock"},
    {"set_battery", EVENT_USER,
     .keys = KEYS_OF({"state", KEY_WORD, .coded_as = &battery_state_coding.fields}),
     "Charges or drains the battery"},
    {"open_phonebook", EVENT_USER, .words = "Opens the phonebook"},
    {"configure_browser", EVENT_USER,
     .keys = KEYS_OF({"url", KEY_TEXT}, {"gateway", KEY_TEXT}, {.keys = apn}), "Sets the browser's defaults"},
    {"browse", EVENT_USER, .keys = KEYS_OF({"url", KEY_TEXT}), "Opens a page"},
    {"previous_page", EVENT_USER, .words = "Asks for the previous page"},
    {"close_browser", EVENT_USER, .words = "Closes the browser"},
    {"insert_card", EVENT_USER, .words = "Inserts the additional card"},
    {"remove_card", EVENT_USER, .words = "Removes the additional card"},
    {"attach_reader", EVENT_USER, .words = "Attaches the card reader"},
    {"detach_reader", EVENT_USER, .words = "Detaches the card reader"},
    {"connect_data", EVENT_USER, .subject = "apn",
     .keys = KEYS_OF({.keys = apn},
                     {"pdu_session_type", KEY_WORD, .coded_as = &pdu_session_parameters_coding.fields},
                     {"dn_identity", KEY_TEXT})},
    {"disconnect_data", EVENT_USER, .keys = apn, .subject = "apn"},
    {"set_default_apn", EVENT_USER, .keys = apn, .subject = "apn"},
    {"set_data_off", EVENT_USER, .keys = KEYS_OF({"active", KEY_FLAG})},
    {"enable_power_saving", EVENT_USER, .keys = KEYS_OF({"mode", KEY_WORD, .words = "psm edrx"})},
    {0},
};
