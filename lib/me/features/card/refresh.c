/* REFRESH (TS 102 223 and TS 31.111 clause 6.4.7). */
#include "lib/ef/catalogue.h"
#include "lib/me/core/cell.h"
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/calls/calls.h"
#include "lib/me/features/card/bootstrapping.h"
#include "lib/me/features/network/plmn_selection.h"
#include "lib/me/features/network/registration.h"

#define GBABP_PATH "3F00/7FFF/6FD6"

static bool is_forced_during(struct me *me, const char *activity)
{
    const struct value *policy = me_object(me, "refresh_enforcement_policy");
    return value_lists(value_get(policy, "force_during"), activity) ||
           (policy && me_has_fault(me, FAULT_ANY_POLICY_FORCES));
}

static void read_files_again(struct me *me)
{
    if (me_has_fault(me, FAULT_FILES_NOT_READ_AGAIN))
        uicc_status(me, STATUS_INITIALISED);
    else
        uicc_initialise_usim(me);
}

static void initialise(struct me *me)
{
    read_files_again(me);
    me_respond(me, "ok", NULL);
}

/* It reads all its files again, not only those that are listed, and its result says so. */
static void file_change(struct me *me)
{
    read_files_again(me);
    me_respond(me, "additional_efs_read", NULL);
}

static void reset_uicc(struct me *me)
{
    if (me_has_fault(me, FAULT_UICC_NOT_RESET)) {
        initialise(me);
        return;
    }
    if (!me_has_fault(me, FAULT_SESSION_NOT_TERMINATED))
        uicc_end_session(me, false);
    uicc_power_on(me);
}

/* With the MM restart of TS 23.122, which shows only on a cell where the terminal attaches. */
static void restart_session(struct me *me, bool deselect)
{
    const bool signals = value_get_true(cell_current(me), "attach") && !me_has_fault(me, FAULT_NO_MM_RESTART);
    if (signals && registration_service(me) == SERVICE_NORMAL)
        registration_detach(me);
    if (!me_has_fault(me, FAULT_SESSION_NOT_TERMINATED))
        uicc_end_session(me, deselect);
    uicc_select_usim(me);
    initialise(me);
    if (signals)
        registration_attach(me);
}

static void reset_application(struct me *me)
{
    restart_session(me, true);
}

static void reset_session(struct me *me)
{
    restart_session(me, false);
}

static void steer(struct me *me)
{
    plmn_steer(me, me_object(me, "plmn_act_list"));
    me_respond(me, "ok", NULL);
}

static const struct mode {
    const char *name;
    void (*perform)(struct me *me);
    bool disruptive; /* It ends whatever the user is doing. */
    bool lists_files;
} modes[] = {
    {"init_and_full_file_change", initialise},
    {"file_change", file_change, .lists_files = true},
    {"init_and_file_change", initialise, .lists_files = true},
    {"init", initialise},
    {"uicc_reset", reset_uicc, .disruptive = true},
    {"application_reset", reset_application, .disruptive = true},
    {"session_reset", reset_session, .disruptive = true, .lists_files = true},
    {"steering_of_roaming", steer},
};

/* Why the user must not be interrupted now, or NULL. */
static const char *hindrance(struct me *me)
{
    if (calls_in_progress(me) && !is_forced_during(me, "voice_call") &&
        !me_has_fault(me, FAULT_RESET_IN_CALL))
        return "busy_on_call";
    return screen_is_busy(me) && !is_forced_during(me, "menu_navigation") ? "screen_busy" : NULL;
}

/* The USIM is the only application that this terminal activates. */
static bool names_inactive_application(struct me *me)
{
    const struct value *aid = value_get(me_object(me, "aid"), "aid");
    return value_is(aid, VALUE_BYTES) && ef_by_aid(aid->bytes) != ef_by_path("MF/ADF.USIM") &&
           !me_has_fault(me, FAULT_REFRESH_AID_IGNORED);
}

static void perform(struct me *me, const struct mode *mode)
{
    const bool bootstraps = mode->lists_files &&
                            value_lists(value_get(me_object(me, "file_list"), "files"), GBABP_PATH) &&
                            me_option(me, O_Toolkit_GBA) && !me_has_fault(me, FAULT_NO_BOOTSTRAPPING);
    screen_inform(me);
    if (mode->disruptive)
        calls_disconnect_all(me);
    mode->perform(me);
    if (bootstraps)
        bootstrapping_start(me); /* TS 31.111 6.4.7.2 */
}

static void refresh(struct me *me)
{
    const struct mode *mode = modes;
    while (mode < modes + COUNT_OF(modes) && !me_has_mode(me, mode->name))
        mode++;
    if (mode == modes + COUNT_OF(modes)) {
        me_respond(me, "beyond_capabilities", NULL);
    } else if (names_inactive_application(me)) {
        me_respond(me, "naa_not_active", NULL);
    } else if (mode->disruptive && hindrance(me)) {
        me_respond_because(me, "terminal_busy", hindrance(me), NULL);
    } else {
        perform(me, mode);
    }
}

const struct feature refresh_feature = {
    .commands = COMMANDS({"REFRESH", refresh}),
};
