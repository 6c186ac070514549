#include "lib/seq/campaign/undo.h"

#include "lib/base/build.h"
#include "lib/base/json.h"
#include "lib/base/words.h"
#include "lib/seq/plan/toolkit.h"

/* What a command sets up stays until the next of its type. `undone_by` is one that sets the default. */
static const struct {
    const char *type, *undone_by;
} settings[] = {
    {"SET UP EVENT LIST", "{\"events\":[]}"},
    {"SET UP MENU", "{\"alpha\":\"\",\"items\":[null]}"},
    {"SET UP IDLE MODE TEXT", "{\"text\":null}"},
    {"LANGUAGE NOTIFICATION", "{\"specific\":false}"},
    /* TS 102 221 clause 14.5.2 */
    {"POLL INTERVAL", "{\"duration\":{\"unit\":\"seconds\",\"interval\":30}}"},
};

/* What the user has to do after an action or a display, unless a later step has done it. */
static const struct {
    const char *cause, *action;
} remedies[] = {
    {"browse", "close_browser"},
    {"browser", "close_browser"},
    {"leave_idle_screen", "go_idle"},
    {"open_menu", "go_idle"},
    {"open_phonebook", "go_idle"},
    {"read_message", "go_idle"},
    {"notice", "go_idle"},
    {"message", "go_idle"},
    {"insert_card", "remove_card"},
    {"detach_reader", "attach_reader"},
};

/* A packet connection outlasts the browser or the user that asked for it, so the network ends it. */
static const struct {
    const char *request, *name_key, *refusal, *release;
    const char *leave, *consent; /* The terminal's own release, and the answer to it. */
} connections[] = {
    {"ACTIVATE PDP CONTEXT REQUEST", "apn", "ACTIVATE PDP CONTEXT REJECT", "DEACTIVATE PDP CONTEXT REQUEST",
     "DEACTIVATE PDP CONTEXT REQUEST", "DEACTIVATE PDP CONTEXT ACCEPT"},
    {"PDN CONNECTIVITY REQUEST", "apn", "PDN CONNECTIVITY REJECT", "DEACTIVATE EPS BEARER CONTEXT REQUEST",
     "PDN DISCONNECT REQUEST", "DEACTIVATE EPS BEARER CONTEXT REQUEST"},
    {"PDU SESSION ESTABLISHMENT REQUEST", "dnn", "PDU SESSION ESTABLISHMENT REJECT",
     "PDU SESSION RELEASE COMMAND", "PDU SESSION RELEASE REQUEST", "PDU SESSION RELEASE COMMAND"},
};

/* The actions and the network's messages after which only a restart gives the initial conditions back. */
static const char *const lasting[] = {
    "power_off",
    "select_language",
    "select_network",
    "set_data_off",
    "enable_power_saving",
    "CELL",
    "TIMING ADVANCE COMMAND",
    "MANAGE UE POLICY COMMAND",
    "DL NAS TRANSPORT",
    "ATTACH REJECT",
    "REGISTRATION REJECT",
    "LOCATION UPDATING REJECT",
    "ROUTING AREA UPDATE REJECT",
    "TRACKING AREA UPDATE REJECT",
    "SERVICE REJECT",
    "DETACH REQUEST",
    "DEREGISTRATION REQUEST",
};

bool undo_is_possible(const struct step *step)
{
    for (size_t i = 0; i < COUNT_OF(lasting) && step_is_stimulus(step); i++)
        if (text_is(lasting[i], step_name(step)))
            return false;
    /* A terminal that does not poll would never fetch the command that makes it poll again. */
    if (step->kind == STEP_COMMAND)
        return !text_is(step_name(step), "POLLING OFF");
    return step->kind != STEP_CARD && step->kind != STEP_FILE && step->kind != STEP_RESET &&
           step->kind != STEP_PROSE_DONE && step->kind != STEP_PROSE_SEEN;
}

struct undoing {
    struct arena *arena;
    struct value *commands, *actions; /* Maps of steps, by what they undo. */
    struct value *releases;           /* A list of the network's messages. */
    const char *consent; /* What the network's operator must send when a channel closes; or NULL. */
    const char *unused;  /* The consent for a connection that has been set up, and has no channel yet. */
    int calls;
    bool for_channel; /* An OPEN CHANNEL has come, so that CLOSE CHANNEL ends what is set up from now on. */
};

static void add_command(struct undoing *undoing, const char *key, const struct value *command,
                        const char *other_result)
{
    struct arena *arena = undoing->arena;
    struct value *results = value_add_list(arena, NULL, NULL);
    value_add_text(arena, results, NULL, "ok");
    if (other_result)
        value_add_text(arena, results, NULL, other_result);
    const struct value *check =
        MAP_OF(arena, VALUE("result.general", MAP_OF(arena, VALUE("$one_of", results))));
    struct value *steps = value_add_list(arena, NULL, NULL);
    value_append(steps, NULL, MAP_OF(arena, VALUE("command", command)));
    if (undoing->consent && text_is(value_get_text(command, "type"), "CLOSE CHANNEL"))
        value_append(steps, NULL,
                     MAP_OF(arena, VALUE("network", MAP_OF(arena, TEXT("send", undoing->consent))),
                            BOOL("optional", true)));
    value_append(steps, NULL, MAP_OF(arena, TEXT("response", "ok"), VALUE("check", check)));
    value_set(arena, undoing->commands, VALUE(key, steps));
}

static void follow_timer(struct undoing *undoing, const struct value *message, bool runs)
{
    struct arena *arena = undoing->arena;
    const int64_t timer = value_get_int(cat_object(message, "timer_identifier"), "id", 0);
    const char *key = arena_printf(arena, "timer %d", (int)timer);
    value_remove(undoing->commands, key);
    if (runs) /* It may have run out by then. */
        add_command(undoing, key,
                    MAP_OF(arena, TEXT("type", "TIMER MANAGEMENT"), TEXT("action", "deactivate"),
                           INT("timer_identifier", timer)),
                    "timer_contradiction");
}

static void follow_channel(struct undoing *undoing, const char *device, bool open)
{
    value_remove(undoing->commands, device);
    if (open) /* The terminal may have closed one whose link has dropped. */
        add_command(undoing, device,
                    MAP_OF(undoing->arena, TEXT("type", "CLOSE CHANNEL"), TEXT("destination", device)),
                    "bip_error");
}

/* For a command that the terminal has carried out. */
static void follow_command(struct undoing *undoing, const struct value *command, const struct value *response)
{
    struct arena *arena = undoing->arena;
    const char *type = value_get_text(command, "type");
    const struct value *details = cat_object(command, "command_details");
    const char *action = value_get_text(details, "action");
    const char *destination = value_get_text(cat_object(command, "device_identities"), "destination");
    struct error ignored;
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        if (text_is(settings[i].type, type))
            add_command(
                undoing, type,
                MAP_OF(arena, TEXT("type", type),
                       ALL_OF(value_parse(arena, bytes_of_text(settings[i].undone_by), type, 1, &ignored))),
                NULL);
    if (text_is(type, "TIMER MANAGEMENT") && (text_is(action, "start") || text_is(action, "deactivate")))
        follow_timer(undoing, command, text_is(action, "start"));
    else if (text_is(type, "OPEN CHANNEL"))
        follow_channel(undoing,
                       arena_printf(arena, "channel_%d",
                                    (int)value_get_int(cat_object(response, "channel_status"), "channel", 1)),
                       true);
    else if (text_is(type, "CLOSE CHANNEL") && destination)
        follow_channel(undoing, destination, false);
    else if (text_is(type, "DISPLAY TEXT") && cat_object(command, "immediate_response"))
        value_set(arena, undoing->actions, VALUE("go_idle", MAP_OF(arena, TEXT("action", "go_idle"))));
}

static void follow_user(struct undoing *undoing, const struct step *step)
{
    const char *name = step_name(step);
    if (name && step->kind == STEP_USER)
        value_remove(undoing->actions, name);
    for (size_t i = 0; i < COUNT_OF(remedies); i++)
        if (text_is(remedies[i].cause, name))
            value_set(undoing->arena, undoing->actions,
                      VALUE(remedies[i].action, MAP_OF(undoing->arena, TEXT("action", remedies[i].action))));
}

static void follow_call(struct undoing *undoing, const struct step *step)
{
    const char *name = step_name(step);
    if (text_is(name, "SETUP") || text_is(name, "EMERGENCY SETUP") || text_is(name, "INVITE"))
        undoing->calls++;
    else if (text_is(name, "RADIO LINK FAILURE"))
        undoing->calls = 0;
    else if (undoing->calls && (text_is(name, "DISCONNECT") || text_is(name, "486 BUSY HERE")))
        undoing->calls--;
}

static void follow_connection(struct undoing *undoing, const struct step *step, const struct value *seen,
                              bool by_operator)
{
    struct arena *arena = undoing->arena;
    for (size_t i = 0; i < COUNT_OF(connections); i++) {
        const struct value *name = value_get(seen ? seen : step->detail, connections[i].name_key);
        if (text_is(step_name(step), connections[i].request) && undoing->for_channel)
            undoing->unused = connections[i].consent;
        else if (text_is(step_name(step), connections[i].refusal))
            undoing->unused = NULL;
        if (text_is(step_name(step), connections[i].request) && by_operator)
            undoing->consent = connections[i].consent;
        if (text_is(step_name(step), connections[i].request) && value_text(name) && !undoing->for_channel)
            value_append(
                undoing->releases, NULL,
                MAP_OF(arena, TEXT("send", connections[i].release), VALUE(connections[i].name_key, name)));
        const bool leaves = step->kind == STEP_TO_NETWORK && text_is(step_name(step), connections[i].leave);
        if (leaves || text_is(step_name(step), connections[i].refusal) ||
            text_is(step_name(step), connections[i].release) ||
            text_is(step_name(step), connections[i].consent))
            undoing->releases = value_add_list(arena, NULL, NULL);
        if (leaves) /* A sequence may end before the network has answered. */
            value_append(undoing->releases, NULL, MAP_OF(arena, TEXT("send", connections[i].consent)));
    }
}

static void follow_steps(struct undoing *undoing, const struct judge *judge)
{
    const struct value *command = NULL;
    for (size_t i = 0; i < judge->sequence->count; i++) {
        const struct step *step = &judge->sequence->steps[i];
        const struct value *seen = judge->outcomes[i].observation.detail;
        if (judge->outcomes[i].mark != MARK_PASS &&
            (judge->outcomes[i].mark != MARK_UNOBSERVED || step->optional))
            continue;
        if (step->kind == STEP_TO_NETWORK || step->kind == STEP_FROM_NETWORK) {
            follow_call(undoing, step);
            follow_connection(undoing, step, seen, judge->settings.attended && !judge_observer(judge, step));
        } else if (step->kind == STEP_COMMAND) {
            command = seen;
            undoing->unused = NULL;
            undoing->for_channel |= text_is(step_name(step), "OPEN CHANNEL");
        } else if (step->kind == STEP_RESPONSE &&
                   value_int(toolkit_result(seen), FIRST_UNSUCCESSFUL_RESULT) < FIRST_UNSUCCESSFUL_RESULT)
            follow_command(undoing, command, seen);
        else if (step->kind == STEP_RESPONSE && undoing->unused) /* The terminal lets that connection go. */
            value_append(undoing->releases, NULL, MAP_OF(undoing->arena, TEXT("send", undoing->unused)));
        else if (step->kind == STEP_ENVELOPE && text_is(value_get_text(seen, "type"), "TIMER EXPIRATION"))
            follow_timer(undoing, seen, false);
        else if (step->kind == STEP_USER || step->kind == STEP_DISPLAY)
            follow_user(undoing, step);
    }
}

struct value *undo_sequence(struct arena *arena, const struct judge *judge)
{
    static const char *const envelopes[] = {"EVENT DOWNLOAD", "TIMER EXPIRATION"};
    struct undoing undoing = {arena, value_add_map(arena, NULL, NULL), value_add_map(arena, NULL, NULL),
                              value_add_list(arena, NULL, NULL)};
    struct value *steps = value_add_list(arena, NULL, NULL), *allowed = value_add_list(arena, NULL, NULL);
    follow_steps(&undoing, judge);
    /* The user goes first: a terminal in a call or off its idle screen may be too busy for a command. */
    for (; undoing.calls > 0; undoing.calls--)
        value_append(steps, NULL, MAP_OF(arena, TEXT("user", "hang_up")));
    VALUE_EACH (action, undoing.actions)
        value_append(steps, NULL, MAP_OF(arena, VALUE("user", action)));
    VALUE_EACH (command, undoing.commands)
        value_add_shared(arena, steps, NULL, command);
    VALUE_EACH (release, undoing.releases)
        value_append(steps, NULL, MAP_OF(arena, VALUE("network", release)));
    for (size_t i = 0; i < COUNT_OF(envelopes); i++)
        value_append(allowed, NULL,
                     MAP_OF(arena, VALUE("envelope", MAP_OF(arena, TEXT("type", envelopes[i])))));
    return steps->first ? MAP_OF(arena, VALUE("allow", allowed), VALUE("steps", steps)) : NULL;
}
