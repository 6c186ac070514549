/* What goes to the network must be what the card approved (TS 31.111 7.3.1) or supplied (6.4.27), whichever
 * of its fields the step names. */
#include "lib/base/words.h"
#include "lib/cat/message.h"
#include "lib/seq/judge/internal.h"

/* Not the identifiers, which the terminal may choose anew when it sends the request. */
static const char *const agreed_keys[] = {
    "pdp_type", "pdn_type", "pdu_session_type",      "request_type",           "qos",
    "ssc_mode", "elements", "integrity_rate_uplink", "integrity_rate_downlink"};

static bool differ(struct judge *judge, const char *key, const struct value *expected,
                   const struct value *got, const char *why, struct mismatch *mismatch)
{
    *mismatch = (struct mismatch){
        key, arena_printf(&judge->scratch, "%s, %s", pattern_words(&judge->scratch, expected), why),
        pattern_words(&judge->scratch, got)};
    return false;
}

/* An observer may not report every field, and an APN may follow in a later message. */
static bool same_name(struct judge *judge, const char *agreed, const struct value *message, const char *why,
                      struct mismatch *mismatch)
{
    const char *key = value_get(message, "dnn") ? "dnn" : "apn";
    return !agreed || !connection_name(message) || apn_equal(agreed, connection_name(message)) ||
           differ(judge, key, value_add_text(&judge->scratch, NULL, NULL, agreed), value_get(message, key),
                  why, mismatch);
}

static bool same_fields(struct judge *judge, const struct value *agreed, const struct value *request,
                        const char *why, struct mismatch *mismatch)
{
    for (size_t i = 0; i < COUNT_OF(agreed_keys); i++) {
        const struct value *expected = value_get(agreed, agreed_keys[i]),
                           *got = value_get(request, agreed_keys[i]);
        if (expected && got && !value_equal(expected, got))
            return differ(judge, agreed_keys[i], expected, got, why, mismatch);
    }
    return true;
}

static bool request_agrees(struct judge *judge, const struct value *request, struct mismatch *mismatch)
{
    static const char approved[] = "as the card approved", supplied[] = "as the card supplied";
    const struct value *control = controlled_connection(judge->agreement.approved);
    if (control)
        return same_name(judge, connection_name(control), request, approved, mismatch) &&
               same_fields(judge, control, request, approved, mismatch);
    if (!judge->command_open || !text_is(value_get_text(judge->command, "type"), "OPEN CHANNEL"))
        return true;
    const struct value *type =
                           value_get(cat_object(judge->command, "bearer_description"), "pdu_session_type"),
                       *got = value_get(request, "pdu_session_type");
    return same_name(judge, connection_name(cat_object(judge->command, "network_access_name")), request,
                     supplied, mismatch) &&
           (!type || !got || value_equal(type, got) ||
            differ(judge, "pdu_session_type", type, got, supplied, mismatch));
}

/* The connection of the channel that the latest command closes, or NULL. */
static const char *closed_connection(const struct judge *judge)
{
    const int64_t device = value_get_int(cat_object(judge->command, "device_identities"), "destination", 0);
    return text_is(value_get_text(judge->command, "type"), "CLOSE CHANNEL")
               ? judge->agreement.channel_apns[device % CHANNEL_IDENTIFIERS]
               : NULL;
}

static bool call_agrees(struct judge *judge, const struct value *setup, struct mismatch *mismatch)
{
    const struct value *command = judge->command_open ? judge->command : NULL;
    const struct value *source = judge->agreement.approved ? judge->agreement.approved : command;
    const struct value *expected = value_get(cat_object(source, "subaddress"), "data");
    const struct value *got = value_path(setup, "subaddress.data");
    return !expected || !got || value_equal(expected, got) ||
           differ(judge, "subaddress", expected, got, "as the card has it", mismatch);
}

/* Each side numbers the calls that it starts (TS 24.007 11.2.3.1.3). All bits are set after a call without a
 * number. */
static uint32_t transaction_bits(const struct value *message)
{
    const int64_t transaction = value_get_int(message, "transaction", -1);
    return transaction >= 0 && transaction < 32 ? 1U << transaction : UINT32_MAX;
}

static bool names_a_call(struct judge *judge, const struct value *message, struct mismatch *mismatch)
{
    if (!judge->agreement.calls || judge->agreement.calls & transaction_bits(message))
        return true;
    *mismatch = (struct mismatch){"transaction", "that of a call of the test",
                                  pattern_words(&judge->scratch, value_get(message, "transaction"))};
    return false;
}

bool agreement_holds(struct judge *judge, const struct observation *observation, struct mismatch *mismatch)
{
    const struct event_type *type =
        observation->kind == STEP_TO_NETWORK ? observation_type(observation) : NULL;
    const struct value *message = observation->detail;
    if (!type)
        return true;
    if (value_get(message, "pdn"))
        return request_agrees(judge, value_get(message, "pdn"), mismatch);
    if (type->topic == TOPIC_CONNECTION && type->role == ROLE_RELEASE)
        return same_name(judge, closed_connection(judge), message, "the channel's connection", mismatch);
    if (type->role != ROLE_REQUEST)
        return type->topic != TOPIC_CALL || names_a_call(judge, message, mismatch);
    return type->topic == TOPIC_CONNECTION
               ? request_agrees(judge, message, mismatch)
               : type->topic != TOPIC_CALL || call_agrees(judge, message, mismatch);
}

void agreement_note(struct judge *judge, const struct step *step, const struct observation *observation)
{
    struct agreement *agreement = &judge->agreement;
    const struct event_type *type = observation_type(observation);
    const struct value *status =
        observation->kind == STEP_RESPONSE ? cat_object(observation->detail, "channel_status") : NULL;
    if (type && type->topic == TOPIC_CALL && type->role == ROLE_REQUEST)
        agreement->calls |= transaction_bits(observation->detail);
    if (observation->kind == STEP_ENVELOPE &&
        text_is(value_get_text(observation->detail, "type"), "CALL CONTROL")) {
        const struct value *result = step[1].kind == STEP_REPLY ? value_first(step[1].messages) : NULL;
        agreement->approved =
            text_is(value_get_text(result, "result"), "modified") ? result : observation->detail;
    } else if (observation->kind == STEP_COMMAND) {
        agreement->approved = NULL;
        agreement->requested = connection_name(cat_object(observation->detail, "network_access_name"));
    } else if (observation->kind == STEP_TO_NETWORK && type && type->role == ROLE_REQUEST) {
        agreement->approved = NULL;
        agreement->requested =
            type->topic == TOPIC_CONNECTION ? connection_name(observation->detail) : agreement->requested;
    } else if (status && text_is(value_get_text(judge->command, "type"), "OPEN CHANNEL")) {
        agreement->channel_apns[value_get_int(status, "channel", 0) % CHANNEL_IDENTIFIERS] =
            agreement->requested;
    }
}
