#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/seq/judge/internal.h"
#include "lib/seq/plan/wording.h"

enum {
    MOST_LISTED = 100,
    PID_DATA_DOWNLOAD = 0x7F, /* TS 23.040 9.2.3.9 */
};

static const int64_t shortest_timer = SECONDS(1);

/* What the terminal must answer, in a message that need not name its subject. */
static const char *const answers[][2] = {
    {"ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", "ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT"},
    {"DEACTIVATE EPS BEARER CONTEXT REQUEST", "DEACTIVATE EPS BEARER CONTEXT ACCEPT"},
    {"DEACTIVATE PDP CONTEXT REQUEST", "DEACTIVATE PDP CONTEXT ACCEPT"},
    {"PDU SESSION RELEASE COMMAND", "PDU SESSION RELEASE COMPLETE"},
    {"SMS-DELIVER", "RP-"}, /* ACK or ERROR */
};

void background_start(struct judge *judge)
{
    judge->background = (struct background){.subjects = subjects_of(judge->arena, judge->sequence),
                                            .list = value_add_list(judge->arena, NULL, NULL),
                                            .connections = value_add_list(judge->arena, NULL, NULL),
                                            .users_own = value_add_list(judge->arena, NULL, NULL)};
}

void background_set_aside(struct judge *judge, const char *words, const char *reason)
{
    struct value *list = judge->background.list;
    if (value_count(list) == MOST_LISTED)
        words = "More of the kind", reason = "the list is full";
    for (struct value *entry = list->first; entry; entry = entry->next) {
        if (text_is(value_get_text(entry, "event"), words) || value_count(list) > MOST_LISTED) {
            value_get_mutable(value_count(list) > MOST_LISTED ? list->last : entry, "times")->number++;
            return;
        }
    }
    struct value *entry = value_add_map(judge->arena, list, NULL);
    if (!judge->untimed)
        value_add_real(judge->arena, entry, "t", in_seconds(judge->now));
    value_add_text(judge->arena, entry, "event", arena_strdup(judge->arena, words));
    value_add_text(judge->arena, entry, "reason", reason);
    value_add_int(judge->arena, entry, "times", 1);
}

static bool is_named(const struct event_type *type, const char *name)
{
    return type && text_is(type->name, name);
}

/* Notes what may follow from it. */
static bool set_aside(struct judge *judge, const struct observation *observation, const char *reason)
{
    struct background *background = &judge->background;
    const struct event_type *type = observation_type(observation);
    if (!reason)
        return false;
    background_set_aside(judge, observation_words(&judge->scratch, observation), reason);
    if (type && observation->kind == STEP_TO_NETWORK && type->role != ROLE_ROUTINE)
        background->owed_by_network |= 1U << type->topic;
    if (type && observation->kind == STEP_TO_NETWORK && background->owed_answer &&
        text_starts(type->name, background->owed_answer))
        background->owed_answer = NULL;
    if (!type || observation->kind != STEP_FROM_NETWORK)
        return true;
    background->owed_by_network &= ~(1U << type->topic);
    background->last_set_aside |= type->topic == TOPIC_REGISTRATION ? 1U << type->topic : 0;
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        background->owed_answer = is_named(type, answers[i][0]) ? answers[i][1] : background->owed_answer;
    const char *text = value_get_text(observation->detail, "text");
    if (type->role == ROLE_REQUEST && (type->topic == TOPIC_SHORT_MESSAGE || type->topic == TOPIC_CALL))
        background->alerts =
            MAP_OF(judge->arena, BOOL("tone", true), BOOL("notice", true),
                   VALUE("message",
                         MAP_OF(judge->arena, TEXT("text", text ? arena_strdup(judge->arena, text) : NULL))));
    return true;
}

static const char *own_data(struct judge *judge, const struct observation *observation)
{
    const struct subjects *subjects = &judge->background.subjects;
    const struct value *data = observation->detail;
    if (subjects_have(subjects, TOPIC_DATA) && !value_get(data, "address"))
        return NULL;
    VALUE_EACH (peer, subjects->peers)
        if (pattern_matches(&judge->scratch, peer, data))
            return NULL;
    /* The channel's bytes at another address are misdirected. */
    for (size_t i = 0; i < judge->candidate_count; i++) {
        const struct step *step = candidate_step(judge, &judge->candidates[i]);
        const struct value *expected =
            step->kind == observation->kind ? value_get(step->detail, "data") : NULL;
        if (expected && pattern_matches(&judge->scratch, expected, value_get(data, "data")))
            return NULL;
    }
    return "the user's own data";
}

static const char *own_alert(struct judge *judge, const struct observation *observation,
                             const struct event_type *type)
{
    const struct candidate *nearest;
    struct mismatch ignored;
    if (type->role != ROLE_ALERT)
        return NULL;
    const struct candidate *taker = judge_would_take(judge, observation, &nearest, &ignored);
    /* A step that only says what must no longer be shown would take any alert. */
    const struct value *blank = value_add_map(&judge->scratch, NULL, NULL);
    if (taker && !pattern_matches(&judge->scratch, candidate_step(judge, taker)->detail, blank))
        return NULL;
    const struct value *text = value_get(value_get(judge->background.alerts, type->name), "text"),
                       *shown = value_get(observation->detail, "text");
    if (judge->background.alerts && (!text || !shown || value_equal(text, shown)) &&
        value_remove(judge->background.alerts, type->name))
        return "the alert for an incoming message or call";
    return judge->starting_up && !taker ? "a part of the start-up" : NULL;
}

static bool is_periodic(const struct observation *observation)
{
    return text_is(value_get_text(observation->detail, "type"), "periodic");
}

static const char *before_steps(struct judge *judge, const struct observation *observation)
{
    const struct background *background = &judge->background;
    const struct event_type *type = observation_type(observation);
    const char *reason = connection_is_background(judge, observation);
    if (reason || !type)
        return reason;
    if (observation->kind == STEP_DISPLAY)
        return own_alert(judge, observation, type);
    if (observation->kind == STEP_TO_NETWORK && background->owed_answer &&
        text_starts(type->name, background->owed_answer) && !connection_name(observation->detail))
        return "an acknowledgement";
    if (type->topic == TOPIC_REGISTRATION && is_periodic(observation) && !background->subjects.periodic)
        return "a periodic update";
    return is_named(type, "DATA") ? own_data(judge, observation) : NULL;
}

bool background_before_steps(struct judge *judge, const struct observation *observation)
{
    return set_aside(judge, observation, before_steps(judge, observation));
}

static bool is_ahead(const struct judge *judge, const struct event_type *type)
{
    for (const struct step *step = &judge->sequence->steps[judge->cursor]; step->kind != STEP_END; step++)
        if (step->kind == STEP_TO_NETWORK && event_type_fits(type, step->detail))
            return true;
    return false;
}

static const char *own_registration(struct judge *judge, const struct observation *observation,
                                    const struct event_type *type)
{
    struct background *background = &judge->background;
    const bool for_packets = text_is(value_get_text(observation->detail, "type"), "gprs");
    if (is_periodic(observation) ||
        (background->subjects.periodic && is_named(type, "TRACKING AREA UPDATE REQUEST") &&
         !is_ahead(judge, type)))
        return "a periodic update";
    /* A registration that a later step expects after call control is no part of the start-up. */
    if (!judge->toolkit_begun && !(judge_next(judge, STEP_ENVELOPE) && is_ahead(judge, type)))
        return "a part of the start-up";
    if (value_lists(background->subjects.messages, type->name))
        return NULL;
    background->attached_on_demand |= is_named(type, "ATTACH REQUEST");
    if (type->role == ROLE_REQUEST)
        return is_named(type, "ATTACH REQUEST") ? "an attach on demand" : "the terminal's own registration";
    if (type->role == ROLE_RELEASE &&
        (for_packets || background->attached_on_demand || background->subjects.resets))
        return "the terminal's own registration";
    return NULL;
}

static const char *own_message(struct judge *judge, const struct observation *observation, bool near_miss)
{
    const struct background *background = &judge->background;
    const struct event_type *type = observation_type(observation);
    const char *name = value_get_text(observation->detail, "message");
    if (near_miss)
        return NULL;
    if (!type) {
        if (value_lists(background->subjects.messages, name))
            return NULL;
        if (judge->started)
            judge_keep_reason(judge, &judge->uncertainty, "stk does not know the terminal's message '%s'",
                              name ? name : "");
        return "a message that stk does not know";
    }
    /* A short message that comes again sooner than a timer could run out is a second one, and costs money. */
    if (value_equal(background->repeatable[type->topic], observation->detail) &&
        (type->topic != TOPIC_SHORT_MESSAGE || judge->now - judge->last_step_time >= shortest_timer))
        return "a retransmission";
    if (type->role == ROLE_ROUTINE) {
        /* An answer to the sequence's network counts if it comes too soon, or in place of another. */
        const bool due = (background->unanswered & ~background->last_set_aside) >> type->topic & 1;
        return due && (type->topic == TOPIC_SHORT_MESSAGE || is_ahead(judge, type))
                   ? NULL
                   : "a routine part of a procedure";
    }
    if (type->topic == TOPIC_REGISTRATION)
        return own_registration(judge, observation, type);
    const bool may_be_own = type->topic == TOPIC_CONNECTION || type->topic == TOPIC_IMS ||
                            type->topic == TOPIC_BROWSER || type->topic == TOPIC_BOOTSTRAPPING;
    if (may_be_own && !subjects_have(&background->subjects, type->topic))
        return "the terminal's own use of the network";
    if (type->topic != TOPIC_IMS || (is_ahead(judge, type) && !judge_stimulus(judge)))
        return NULL;
    if (is_ahead(judge, type))
        judge_keep_reason(judge, &judge->disturbance, "the terminal had IMS before the step that offers it");
    return "the terminal's own use of the network";
}

/* Whatever the network does beside its steps is set aside, but a failure after some of it proves nothing. */
static const char *other_part_of_network(struct judge *judge, const struct observation *observation,
                                         bool near_miss)
{
    const struct event_type *type = observation_type(observation);
    const char *words = observation_words(&judge->scratch, observation);
    if (type && judge->background.owed_by_network >> type->topic & 1)
        return "the answer to a request that was set aside";
    /* RELEASE COMPLETE ends a call too. */
    if (type && !near_miss && type->role == ROLE_RELEASE &&
        judge->background.released >> (is_named(type, "RELEASE COMPLETE") ? TOPIC_CALL : type->topic) & 1)
        return "a routine part of a procedure";
    const bool incoming = type && type->topic == TOPIC_SHORT_MESSAGE && type->role == ROLE_REQUEST &&
                          value_get_int(observation->detail, "pid", 0) != PID_DATA_DOWNLOAD;
    if (near_miss ||
        (type && type->role != ROLE_ROUTINE && !incoming && judge_stimulus(judge) && !judge->started))
        judge_keep_reason(judge, &judge->misplayed, "the network did not play its part: it sent %s", words);
    else if (judge->started && !incoming && (!type || type->role != ROLE_ROUTINE))
        judge_keep_reason(judge, &judge->disturbance, "the network sent %s, which is no step", words);
    return incoming ? "an incoming message" : "the network's doing, and no step";
}

static const char *other_part_of_user(struct judge *judge, const struct observation *observation)
{
    const char *action = value_get_text(observation->detail, "action"),
               *apn = connection_name(observation->detail);
    const bool own_data =
        apn && !apn_is_listed(judge->background.subjects.apns, apn) &&
        !(judge_stimulus(judge) && text_is(value_get_text(judge_stimulus(judge)->detail, "action"), action));
    if (own_data)
        value_add_text(judge->arena, judge->background.users_own, NULL, arena_strdup(judge->arena, apn));
    const bool places_call =
        text_is(action, "dial") || text_is(action, "redial") || text_is(action, "send_message");
    if (!own_data && (judge->started || judge_stimulus(judge) || (places_call && judge->settings.exclusive)))
        judge_keep_reason(judge, &judge->disturbance, "the user did not keep to the steps: %s",
                          observation_words(&judge->scratch, observation));
    return own_data ? "the user's own data" : "the user's doing, and no step";
}

/* The user or the network plays a later step while the terminal still owes one. Either may be at fault. */
static bool is_later_move(struct judge *judge, const struct observation *observation)
{
    const struct step *step = candidate_step(judge, cursor_required(judge));
    struct mismatch ignored;
    if (!step_is_stimulus(&(struct step){observation->kind}) || !step_types[step->kind].expectation)
        return false;
    while (step->kind != STEP_END &&
           step_match(&judge->scratch, step, NULL, observation, &ignored) != MATCH_SAME)
        step++;
    return step->kind != STEP_END;
}

bool background_after_steps(struct judge *judge, const struct observation *observation, bool near_miss)
{
    if (!near_miss && is_later_move(judge, observation)) {
        judge->played_early = true;
        return set_aside(judge, observation, "out of turn");
    }
    return set_aside(judge, observation,
                     observation->kind == STEP_TO_NETWORK ? own_message(judge, observation, near_miss)
                     : observation->kind == STEP_FROM_NETWORK
                         ? other_part_of_network(judge, observation, near_miss)
                     : observation->kind == STEP_USER ? other_part_of_user(judge, observation)
                                                      : NULL);
}

/* A terminal sends these again when a timer runs out (TS 24.008, TS 24.011, TS 24.301 and TS 24.501). It
 * never repeats SETUP or REGISTER. */
static bool may_be_repeated(const struct event_type *type, const struct value *message)
{
    if (type->topic == TOPIC_SHORT_MESSAGE)
        return type->role == ROLE_REQUEST && value_get(message, "reference");
    return type->topic == TOPIC_CONNECTION || type->topic == TOPIC_REGISTRATION ||
           is_named(type, "DISCONNECT");
}

void background_note_own(struct judge *judge, const struct observation *observation)
{
    struct background *background = &judge->background;
    const struct event_type *type = observation_type(observation);
    background->alerts = NULL;
    connection_note_own(judge, observation);
    if (!type || (observation->kind != STEP_TO_NETWORK && observation->kind != STEP_FROM_NETWORK))
        return;
    const bool from_terminal = observation->kind == STEP_TO_NETWORK;
    const uint32_t topic = 1U << type->topic;
    background->repeatable[type->topic] =
        from_terminal && may_be_repeated(type, observation->detail) ? observation->detail : NULL;
    background->unanswered = from_terminal || is_named(type, "RP-ACK") ? background->unanswered & ~topic
                                                                       : background->unanswered | topic;
    background->released =
        type->role == ROLE_RELEASE ? background->released | topic : background->released & ~topic;
    background->last_set_aside &= ~topic;
    background->owed_by_network &= from_terminal ? ~topic : ~0U;
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        if (is_named(type, answers[i][0]) && text_is(background->owed_answer, answers[i][1]))
            background->owed_answer = NULL;
}
