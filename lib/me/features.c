#include "lib/me/core/me.h"

/* Each is defined in the file of its name, in core/ or features/. One a line, since the order is that of
 * their inputs. */
/* clang-format off */
#define FEATURES(X) \
    X(uicc) \
    X(screen) \
    X(compose) \
    X(events) \
    X(cell) \
    X(display_text) \
    X(question) \
    X(text_entry) \
    X(menus) \
    X(play_tone) \
    X(idle_mode_text) \
    X(language) \
    X(user_activity) \
    X(calls) \
    X(dialling) \
    X(ecall) \
    X(send_dtmf) \
    X(set_up_call) \
    X(tones) \
    X(supplementary) \
    X(send_ss) \
    X(short_message) \
    X(send_short_message) \
    X(cell_broadcast) \
    X(nas_download) \
    X(open_channel) \
    X(channel) \
    X(channel_data) \
    X(packet) \
    X(power_saving) \
    X(more_time) \
    X(refresh) \
    X(bootstrapping) \
    X(phonebook) \
    X(polling) \
    X(timers) \
    X(card_reader) \
    X(run_at_command) \
    X(browser) \
    X(plmn_selection) \
    X(closed_groups) \
    X(registration) \
    X(network_events) \
    X(clock) \
    X(local_information) \
    X(geographical_location) \
    X(ims_access) \
    X(background) \
    /* end: background stays last, so that its own messages follow those of the others */
/* clang-format on */

#define DECLARE(name) extern const struct feature name##_feature;
#define ROW(name) &name##_feature,
FEATURES(DECLARE)
const struct feature *const me_features[] = {FEATURES(ROW) NULL};
