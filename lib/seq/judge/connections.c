/* Whose a packet connection is: the sequence's, the phone's own, or one of which we cannot tell. */
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/seq/judge/internal.h"

/* What an observation says of a connection. */
struct mention {
    const struct value *fields;
    const char *name;
    bool request;
};

static struct mention mention_in(const struct observation *observation)
{
    const struct event_type *type = observation_type(observation);
    struct mention mention = {0};
    if (type && type->topic == TOPIC_CONNECTION)
        mention = (struct mention){observation->detail, .request = type->role == ROLE_REQUEST};
    else if (observation->kind == STEP_ENVELOPE && controlled_connection(observation->detail))
        mention = (struct mention){controlled_connection(observation->detail), .request = true};
    else if (observation->kind == STEP_ENVELOPE && cat_object(observation->detail, "data_connection_status"))
        return (struct mention){observation->detail,
                                connection_name(cat_object(observation->detail, "network_access_name"))};
    mention.name = connection_name(mention.fields);
    return mention;
}

static bool is_opening(const struct judge *judge)
{
    const char *type = judge->command_open ? value_get_text(judge->command, "type") : NULL;
    return text_is(type, "OPEN CHANNEL") || text_is(type, "LAUNCH BROWSER");
}

static const char *leave_open(struct judge *judge, struct mention mention)
{
    judge_keep_reason(
        judge, &judge->uncertainty,
        "the terminal also asked for the connection '%s'; if that is its own, name it with --background",
        mention.name);
    return "a connection that may be the terminal's own";
}

/* A request under a name that the sequence does not have. */
static const char *weigh_request(struct judge *judge, const struct observation *observation,
                                 struct mention mention)
{
    struct mismatch mismatch;
    const struct candidate *nearest;
    const struct subjects *subjects = &judge->background.subjects;
    if (judge_would_take(judge, observation, &nearest, &mismatch))
        return NULL;
    if (!judge->toolkit_begun && !nearest)
        return "a connection from before the test";
    if (!subjects_have(subjects, TOPIC_CONNECTION))
        return "the terminal's own connection";
    const bool forbidden = judge_guard_against(judge, observation) != NULL;
    if (!mention.name || (forbidden && is_opening(judge) && !value_count(subjects->apns)))
        return NULL;
    /* It is the wrong APN if the right one does not follow. */
    if (nearest)
        judge_note_near_miss(judge, nearest, mismatch);
    return nearest || forbidden || is_opening(judge) ? leave_open(judge, mention)
                                                     : "the terminal's own connection";
}

static const char *weigh(struct judge *judge, const struct observation *observation, struct mention mention)
{
    struct background *background = &judge->background;
    const struct candidate *nearest;
    struct mismatch ignored;
    if (apn_is_listed(background->subjects.apns, mention.name)) {
        if (!mention.request || judge->toolkit_begun || !judge_next(judge, STEP_COMMAND))
            return NULL;
        judge_keep_reason(judge, &judge->disturbance, "the terminal had connected to '%s' before the test",
                          mention.name);
        return "a connection from before the test";
    }
    const char *well_known = connection_well_known(mention.fields, mention.name);
    if (well_known)
        return well_known;
    if (apn_is_listed(background->users_own, mention.name))
        return "the user's own data";
    if (apn_is_listed(judge->settings.background, mention.name)) {
        /* Where the sequence leaves the APN open, the terminal may well use its own. */
        const struct candidate *taker =
            mention.request ? judge_would_take(judge, observation, &nearest, &ignored) : NULL;
        return taker && !candidate_step(judge, taker)->optional ? NULL : "named by --background";
    }
    if (mention.request)
        return weigh_request(judge, observation, mention);
    if (!mention.name)
        return observation->kind == STEP_ENVELOPE && background->last_connection &&
                       !judge_would_take(judge, observation, &nearest, &ignored)
                   ? "the terminal's own connection"
                   : NULL;
    /* A channel on the default connection has whatever name that has. */
    if (subjects_have(&background->subjects, TOPIC_CONNECTION) && !value_count(background->subjects.apns) &&
        (judge_guard_against(judge, observation) || !apn_is_listed(background->connections, mention.name)))
        return NULL;
    return background->unnamed_connection && !apn_is_listed(background->connections, mention.name)
               ? NULL
               : "the terminal's own connection";
}

const char *connection_is_background(struct judge *judge, const struct observation *observation)
{
    struct background *background = &judge->background;
    const struct mention mention = mention_in(observation);
    const char *reason = mention.fields ? weigh(judge, observation, mention) : NULL;
    if (reason && mention.name && !apn_is_listed(background->connections, mention.name))
        value_add_text(judge->arena, background->connections, NULL, arena_strdup(judge->arena, mention.name));
    background->last_connection |= reason && observation->kind != STEP_ENVELOPE;
    return reason;
}

void connection_note_own(struct judge *judge, const struct observation *observation)
{
    struct background *background = &judge->background;
    const struct mention mention = mention_in(observation);
    background->last_connection = false;
    if (mention.request && !mention.name)
        background->unnamed_connection = true;
    else if (mention.request && !apn_is_listed(background->subjects.apns, mention.name))
        value_add_text(judge->arena, background->subjects.apns, NULL,
                       arena_strdup(judge->arena, mention.name));
}
