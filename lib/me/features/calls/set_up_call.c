/* SET UP CALL (TS 102 223 clause 6.4.13, TS 31.111 clauses 6.4.13 and 7.3.1.1). */
#include "lib/me/core/screen.h"
#include "lib/me/core/uicc.h"
#include "lib/me/features/calls/calls.h"
#include "lib/me/features/calls/control.h"
#include "lib/me/features/calls/supplementary.h"

struct call_command {
    struct control control;
    int64_t redial_until;
    size_t redials;
    bool awaits_redial, shows_alpha;
    bool controlled; /* The card has already ruled on the next attempt. */
};

/* Seconds before each repeated attempt. TS 22.001 annex E limits how often a terminal may try. */
static const int redial_delays[] = {5, 60, 60, 60, 180, 180, 180, 180, 180, 180};

extern const struct feature set_up_call_feature;

static struct call_command *command_of(struct me *me)
{
    return me_state(me, &set_up_call_feature);
}

/* The second alpha identifier stays for as long as the call. */
static void show_alpha(struct me *me)
{
    const struct value *alpha = me_object(me, "call_alpha");
    const char *text = value_get_text(alpha, "text");
    command_of(me)->shows_alpha = text && *text && !me_has_fault(me, FAULT_SECOND_ALPHA_NOT_SHOWN);
    if (command_of(me)->shows_alpha)
        screen_keep(me, screen_compose(me, "progress", alpha, me_object(me, "call_icon"),
                                       me_object(me, "call_attribute")));
    else
        screen_release(me);
}

static void remove_alpha(struct me *me)
{
    if (command_of(me)->shows_alpha && !me_has_fault(me, FAULT_SECOND_ALPHA_STAYS))
        screen_go_idle(me);
    command_of(me)->shows_alpha = false;
}

static void fail(struct me *me, const char *result, const char *cause)
{
    me_respond_because(me, result, cause, NULL);
    remove_alpha(me);
}

static void report_refusal(struct me *me, const char *cause)
{
    fail(me, "network_busy",
         cause && !me_has_fault(me, FAULT_NETWORK_CAUSE_LOST) ? cause : "no_specific_cause");
}

static void attempt(struct me *me, int argument);

/* The same annex: a busy or briefly unobtainable party may be tried often, one that is gone once more, and no
 * other. */
static size_t redials_allowed(const char *cause)
{
    static const char *const passing[] = {"user_busy",
                                          "no_user_responding",
                                          "no_answer",
                                          "destination_out_of_order",
                                          "no_channel_available",
                                          "temporary_failure",
                                          "congestion",
                                          "requested_channel_unavailable",
                                          "resources_unavailable"};
    static const char *const lasting[] = {"unassigned_number", "no_route", "number_changed",
                                          "invalid_number_format", "network_out_of_order"};
    for (size_t i = 0; i < COUNT_OF(lasting); i++)
        if (text_is(cause, lasting[i]))
            return 1;
    for (size_t i = 0; i < COUNT_OF(passing); i++)
        if (!cause || text_is(cause, passing[i]))
            return COUNT_OF(redial_delays);
    return 0;
}

static bool plan_redial(struct me *me, const char *cause)
{
    struct call_command *command = command_of(me);
    if (!value_true(me_qualifier(me, "redial")) || !me_option(me, O_Redial) ||
        command->redials >= redials_allowed(cause))
        return false;
    const int64_t delay = SECONDS(redial_delays[command->redials++]);
    command->awaits_redial =
        me->now + delay <= command->redial_until || me_has_fault(me, FAULT_REDIAL_UNLIMITED);
    if (command->awaits_redial)
        me_after(me, delay, attempt, 0);
    return command->awaits_redial;
}

static void follow_call(struct me *me, enum call_news news, const char *cause)
{
    if (news == CALL_CONNECTED)
        me_respond(me, "ok", NULL);
    else if (news == CALL_ABANDONED)
        fail(me, "user_cleared_call", NULL);
    else if (news == CALL_ENDED)
        remove_alpha(me);
    else if (!plan_redial(me, cause))
        report_refusal(me, cause);
}

static void conclude_replacement(struct me *me, const struct value *release)
{
    const struct control control = command_of(me)->control;
    control_respond_replaced(
        me, control, supplementary_result(me, value_get(control.request, "ss_string") != NULL, release));
    remove_alpha(me);
}

static void start_replacement(struct me *me)
{
    const struct control control = command_of(me)->control;
    if (supplementary_start(me, control_string(control), conclude_replacement))
        return;
    control_respond_replaced(me, control, MAP_OF(&me->scratch, TEXT("general", "beyond_capabilities")));
    remove_alpha(me);
}

static struct control ask_card(struct me *me)
{
    return control_call(me, MAP_OF(&me->arena, VALUE("address", me_fields(me, me_object(me, "address"))),
                                   VALUE("capability_configuration",
                                         me_fields(me, me_object(me, "capability_configuration"))),
                                   VALUE("subaddress", me_fields(me, me_object(me, "subaddress")))));
}

/* Every attempt goes through call control, and none through the FDN check. */
static void attempt(struct me *me, int argument)
{
    (void)argument;
    struct call_command *command = command_of(me);
    if (!command->controlled)
        command->control = ask_card(me);
    command->awaits_redial = command->controlled = false;
    if (!control_permits(command->control)) {
        control_refuse(me, command->control);
        remove_alpha(me);
    } else if (control_string(command->control)) {
        start_replacement(me);
    } else if (me_has_fault(me, FAULT_CONNECTION_NOT_AWAITED)) {
        calls_place(me, command->control.request, NULL);
        me_respond(me, "ok", NULL);
    } else {
        calls_place(me, command->control.request, follow_call);
    }
}

/* TS 31.111 6.4.13 forbids this. */
static void add_to_call_log(struct me *me)
{
    struct bytes record;
    if (uicc_read_bytes(me, "MF/ADF.USIM/EF.OCI", 1, &record))
        uicc_transmit(me, (struct apdu){CLASS_ISO, INS_UPDATE_RECORD, 0, RECORD_PREVIOUS, record});
}

static void begin(struct me *me)
{
    const struct value *duration = me_object(me, "duration");
    command_of(me)->redial_until = duration ? me->now + me_duration(duration, 0) : INT64_MAX;
    command_of(me)->redials = 0;
    if (me_has_fault(me, FAULT_CARD_CALL_LOGGED))
        add_to_call_log(me);
    show_alpha(me);
    attempt(me, 0);
}

static void follow_hold(struct me *me, enum call_news news, const char *cause)
{
    if (news == CALL_HELD)
        begin(me);
    else
        report_refusal(me, cause);
}

static void decide(struct me *me, const char *refusal)
{
    if (refusal) {
        me_respond(me, refusal, NULL);
    } else if (me_has_mode(me, "hold_others") && calls_in_progress(me)) {
        calls_hold(me, follow_hold);
    } else {
        if (me_has_mode(me, "disconnect_others") && calls_in_progress(me))
            calls_disconnect_all(me);
        begin(me);
    }
}

static bool is_capable(const struct me *me)
{
    return me_option(me, O_No_Type_NS) && me_object(me, "address") &&
           (!me_object(me, "capability_configuration") || me_option(me, O_Cap_Conf)) &&
           (!me_object(me, "subaddress") || me_option(me, O_CP_Subaddr));
}

static void ask_user(struct me *me)
{
    struct call_command *command = command_of(me);
    const bool card_first =
        value_true(me_declared(me, O_UC_After_EnvCC)) && !me_option(me, O_UC_Before_EnvCC);
    command->controlled = card_first != me_has_fault(me, FAULT_CONFIRMATION_ORDER_SWAPPED);
    if (command->controlled)
        command->control = ask_card(me);
    if (command->controlled && !control_permits(command->control))
        control_refuse(me, command->control);
    else
        screen_confirm(me,
                       screen_compose(me, "confirm", me_object(me, "confirmation_alpha"),
                                      me_object(me, "confirmation_icon"),
                                      me_object(me, "confirmation_attribute")),
                       decide);
}

static void set_up_call(struct me *me)
{
    if (!is_capable(me))
        me_respond(me, "beyond_capabilities", NULL);
    else if (me_has_mode(me, "if_idle") && calls_in_progress(me))
        me_respond_because(me, "terminal_busy", "busy_on_call", NULL);
    else if (supplementary_in_progress(me) == SUPPLEMENTARY_SS)
        me_respond_because(me, "terminal_busy", "busy_on_ss", NULL);
    else
        ask_user(me);
}

static void forget(struct me *me)
{
    me_cancel(me, attempt, 0);
}

static void stop_redialling(struct me *me, const struct value *action)
{
    (void)action;
    if (!command_of(me)->awaits_redial)
        return;
    command_of(me)->awaits_redial = false;
    me_cancel(me, attempt, 0);
    fail(me, "user_cleared_call", NULL);
}

const struct feature set_up_call_feature = {
    .state_size = sizeof(struct call_command),
    .commands = COMMANDS({"SET UP CALL", set_up_call}),
    .inputs = INPUTS({EVENT_USER, "hang_up", stop_redialling}),
    .forget = forget,
};
