#include "lib/link/modem/network.h"

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/link/modem/modem.h"

#define KEYS(...) ((const char *const[]){"message", __VA_ARGS__, NULL})

static const char *const name_only[] = {"message", NULL};

struct carried {
    const char *name;
    const char *const *keys; /* NULL for a TPDU or a page: any key but the transport's. */
    bool (*fits)(const struct value *detail);
    bool (*deliver)(struct modem *modem, const struct value *message, struct error *error);
};

static bool is_ussd_request(const struct value *detail)
{
    return text_is(value_get_text(detail, "operation"), MODEM_USSD_OPERATION);
}

static bool is_ussd_answer(const struct value *detail)
{
    return value_get(detail, "reject") || value_path(detail, "result.text");
}

/* NO CARRIER and BUSY are all that a host is told. */
static bool has_plain_cause(const struct value *detail)
{
    const char *cause = value_get_text(detail, "cause");
    return !value_get(detail, "cause") || text_is(cause, "normal_clearing") || text_is(cause, "user_busy");
}

static const struct carried to_network[] = {
    {"SETUP", KEYS("number")},
    {"CONNECT", name_only},
    {"DISCONNECT", name_only},
    {"HOLD", name_only},
    {"RETRIEVE", name_only},
    {"START DTMF", KEYS("digit")},
    {"SMS-SUBMIT"},
    {"SMS-COMMAND"},
    {"RP-ACK", KEYS("pid", "dcs", "data")},
    {"RP-ERROR", KEYS("failure_cause", "pid", "dcs", "data")},
    {"REGISTER", KEYS("operation", "dcs", "text"), is_ussd_request},
    {0},
};

static const struct carried from_network[] = {
    {"SETUP", KEYS("number"), .deliver = modem_call_arrives},
    {"CALL PROCEEDING", name_only, .deliver = modem_call_progresses},
    {"ALERTING", name_only, .deliver = modem_call_progresses},
    {"CONNECT", name_only, .deliver = modem_call_progresses},
    {"DISCONNECT", KEYS("cause"), has_plain_cause, modem_call_ends},
    {"HOLD ACKNOWLEDGE", name_only, .deliver = modem_hold_answered},
    {"HOLD REJECT", KEYS("cause"), .deliver = modem_hold_answered},
    {"RETRIEVE ACKNOWLEDGE", name_only, .deliver = modem_retrieved},
    {"RP-ACK", name_only, .deliver = modem_submit_answered},
    {"RP-ERROR", KEYS("cause"), .deliver = modem_submit_answered},
    {"SMS-DELIVER", .deliver = modem_message_arrives},
    {"CBS MESSAGE", .deliver = modem_page_arrives},
    {"RELEASE COMPLETE", KEYS("result", "reject"), is_ussd_answer, modem_ussd_answered},
    {0},
};

static bool has_key(const struct carried *row, const char *key)
{
    for (const char *const *known = row->keys; known && *known; known++)
        if (text_is(*known, key))
            return true;
    return !row->keys && !text_is(key, "over");
}

static const struct carried *find(const struct carried *row, const char *name, const struct value *detail)
{
    while (row->name && !text_is(row->name, name))
        row++;
    VALUE_EACH (member, detail)
        if (!has_key(row, member->key))
            return NULL;
    return row->name && (!row->fits || row->fits(detail)) ? row : NULL;
}

/* ATD does not say what kind of call the number makes. */
static const char *seen_as(const char *name)
{
    return text_is(name, "EMERGENCY SETUP") || text_is(name, "INVITE") ? "SETUP" : name;
}

static bool names(const struct value *pattern, const char *name)
{
    VALUE_EACH (choice, value_path(pattern, "message.$one_of"))
        if (text_is(value_text(choice), name))
            return true;
    return text_is(value_get_text(pattern, "message"), name);
}

static bool carries(const struct observer *observer, enum event_kind kind, const struct value *detail)
{
    (void)observer;
    const struct value *choices = value_path(detail, "message.$one_of");
    if (!choices)
        return find(kind == EVENT_TO_NETWORK ? to_network : from_network, value_get_text(detail, "message"),
                    detail);
    VALUE_EACH (choice, choices) {
        const char *name = seen_as(value_text(choice));
        if (!names(detail, name) || !find(to_network, name, detail))
            return false;
    }
    return true;
}

static bool may_mean(const struct value *pattern, const struct value *message)
{
    const char *name = value_get_text(message, "message");
    return !carries(NULL, EVENT_TO_NETWORK, pattern) &&
           (names(pattern, name) || text_is(seen_as(value_get_text(pattern, "message")), name));
}

const struct observer modem_observer = {.reach = REACH_NETWORK, .covers = carries, .may_mean = may_mean};

bool modem_deliver(struct modem *modem, const struct value *message, struct error *error)
{
    const struct carried *row = find(from_network, value_get_text(message, "message"), message);
    return row ? row->deliver(modem, message, error) : FAIL(error, "AT commands cannot carry that message");
}

void modem_report(struct modem *modem, const char *name, const struct value *fields)
{
    modem->harness->report(modem->harness, EVENT_TO_NETWORK,
                           MAP_OF(modem->arena, TEXT("message", name), ALL_OF(fields)));
}
