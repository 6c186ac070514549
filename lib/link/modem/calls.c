/* The modem's speech calls (TS 27.007 clauses 6.2, 6.5, 7.13, 7.18 and C.2.11). */
#include <ctype.h>
#include <stdio.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/link/modem/modem.h"

enum {
    TYPE_UNKNOWN = 129,
    TYPE_INTERNATIONAL = 145,
};

#define IN(state) (1u << (state))
#define SETTING_UP (IN(CALL_DIALLING) | IN(CALL_ALERTING))
#define RINGING (IN(CALL_INCOMING) | IN(CALL_WAITING))
#define KNOWN_TO_NETWORK (IN(CALL_ACTIVE) | IN(CALL_HELD) | SETTING_UP | RINGING)

/* The last call that is in one of these states. */
static struct modem_call *call_in(struct modem *modem, uint32_t states)
{
    for (size_t i = COUNT_OF(modem->calls); i-- > 0;)
        if (states & IN(modem->calls[i].state))
            return &modem->calls[i];
    return NULL;
}

static struct modem_call *add_call(struct modem *modem, enum call_state state, const char *number)
{
    for (struct modem_call *call = modem->calls; call < modem->calls + COUNT_OF(modem->calls); call++) {
        if (call->state == CALL_NONE && strlen(number) < sizeof call->number) {
            *call = (struct modem_call){state, .incoming = state != CALL_DUE};
            snprintf(call->number, sizeof call->number, "%s", number);
            return call;
        }
    }
    return NULL;
}

static int type_of(const struct modem_call *call)
{
    return call->number[0] == '+' ? TYPE_INTERNATIONAL : TYPE_UNKNOWN;
}

static const char *ask_network(struct modem *modem, const char *name, enum modem_wait wait)
{
    modem_report(modem, name, NULL);
    modem->waits_for = wait;
    return NULL;
}

static void disconnect(struct modem *modem, struct modem_call *call)
{
    call->state = CALL_NONE;
    modem_report(modem, "DISCONNECT", NULL);
}

static void disconnect_all(struct modem *modem, uint32_t states)
{
    for (struct modem_call *call; (call = call_in(modem, states));)
        disconnect(modem, call);
}

/* What a command has left to do once no call is active. */
static const char *take_up(struct modem *modem)
{
    struct modem_call *due = call_in(modem, IN(CALL_DUE)), *ringing = call_in(modem, RINGING);
    if (due) {
        due->state = CALL_DIALLING;
        modem_report(modem, "SETUP", MAP_OF(modem->arena, TEXT("number", due->number)));
    } else if (ringing) {
        ringing->state = CALL_ACTIVE;
        modem_report(modem, "CONNECT", NULL);
    } else if (modem->to_retrieve) {
        return ask_network(modem, "RETRIEVE", WAIT_RETRIEVE);
    }
    return "OK";
}

static const char *hold_and_take_up(struct modem *modem)
{
    modem->to_retrieve = call_in(modem, IN(CALL_HELD));
    return call_in(modem, IN(CALL_ACTIVE)) ? ask_network(modem, "HOLD", WAIT_HOLD) : take_up(modem);
}

const char *modem_dial(struct modem *modem, const char *parameters)
{
    struct buf number = {.arena = modem->arena};
    const char *at = parameters;
    for (; *at && *at != ';'; at++) {
        const int character = toupper((unsigned char)*at);
        if (strchr("0123456789*#+ABC", character))
            buf_byte(&number, (uint8_t)character);
        else if (!strchr("D,TP!W@IG -", character))
            return "ERROR";
    }
    /* Without the semicolon it would be a data call. */
    if (!text_is(at, ";") || !number.len || call_in(modem, SETTING_UP) ||
        !add_call(modem, CALL_DUE, buf_text(&number)))
        return "ERROR";
    return hold_and_take_up(modem);
}

const char *modem_answer(struct modem *modem, const char *parameters)
{
    (void)parameters;
    return call_in(modem, IN(CALL_INCOMING)) ? take_up(modem) : "NO CARRIER";
}

const char *modem_hang_up(struct modem *modem, const char *parameters)
{
    (void)parameters;
    disconnect_all(modem, IN(CALL_ACTIVE) | SETTING_UP | IN(CALL_INCOMING));
    return "OK";
}

const char *modem_hold(struct modem *modem, const char *parameters)
{
    int64_t index;
    if (text_is(parameters, "0")) {
        disconnect_all(modem, call_in(modem, RINGING) ? RINGING : IN(CALL_HELD));
        return "OK";
    }
    if (text_is(parameters, "1"))
        disconnect_all(modem, IN(CALL_ACTIVE));
    if (text_is(parameters, "1") || text_is(parameters, "2"))
        return hold_and_take_up(modem);
    if (parameters[0] != '1' || !text_number(parameters + 1, &index) || index < 1 ||
        index > (int64_t)COUNT_OF(modem->calls) || modem->calls[index - 1].state == CALL_NONE)
        return "ERROR";
    disconnect(modem, &modem->calls[index - 1]);
    return "OK";
}

const char *modem_list_calls(struct modem *modem, const char *parameters)
{
    (void)parameters;
    modem->unlisted_change = false;
    for (size_t i = 0; i < COUNT_OF(modem->calls); i++) {
        const struct modem_call *call = &modem->calls[i];
        if (IN(call->state) & KNOWN_TO_NETWORK)
            modem_say(modem, "+CLCC: %zu,%d,%d,0,0,\"%s\",%d", i + 1, call->incoming,
                      (int)call->state - CALL_ACTIVE, call->number, type_of(call));
    }
    return "OK";
}

const char *modem_tone(struct modem *modem, const char *parameters)
{
    const char *digit = modem_parameter(modem, parameters, 0);
    if (strlen(digit) != 1 || !strchr("0123456789*#ABCD", *digit) || !call_in(modem, IN(CALL_ACTIVE)))
        return "ERROR";
    modem_report(modem, "START DTMF", MAP_OF(modem->arena, TEXT("digit", digit)));
    return "OK";
}

bool modem_resume_call(struct modem *modem)
{
    if (modem->waits_for != WAIT_TURN)
        return false;
    modem->waits_for = WAIT_NOTHING;
    const char *result = take_up(modem);
    if (result)
        modem_say(modem, "%s", result);
    return true;
}

void modem_drop_calls(struct modem *modem)
{
    if (call_in(modem, KNOWN_TO_NETWORK))
        modem_say(modem, "NO CARRIER");
    memset(modem->calls, 0, sizeof modem->calls);
    modem->to_retrieve = NULL;
}

bool modem_call_arrives(struct modem *modem, const struct value *message, struct error *error)
{
    const char *number = value_get_text(message, "number");
    const bool busy = call_in(modem, KNOWN_TO_NETWORK);
    const struct modem_call *call =
        number && number[strspn(number, "0123456789*#+")]
            ? NULL
            : add_call(modem, busy ? CALL_WAITING : CALL_INCOMING, number ? number : "");
    if (!call)
        return FAIL(error, "the modem cannot take a call from that number, or one more call");
    if (!busy)
        modem_say(modem, "RING");
    modem_say(modem, busy ? "+CCWA: \"%s\",%d,1" : "+CLIP: \"%s\",%d", call->number, type_of(call));
    return true;
}

bool modem_call_progresses(struct modem *modem, const struct value *message, struct error *error)
{
    struct modem_call *call = call_in(modem, SETTING_UP);
    const char *name = value_get_text(message, "message");
    if (!call)
        return FAIL(error, "the host is not setting up a call");
    call->state = text_is(name, "CONNECT")    ? CALL_ACTIVE
                  : text_is(name, "ALERTING") ? CALL_ALERTING
                                              : call->state;
    modem->unlisted_change = true;
    return true;
}

bool modem_call_ends(struct modem *modem, const struct value *message, struct error *error)
{
    struct modem_call *call = call_in(modem, KNOWN_TO_NETWORK);
    if (!call)
        return FAIL(error, "the host has no call");
    call->state = CALL_NONE;
    modem->unlisted_change = true;
    modem_say(modem, text_is(value_get_text(message, "cause"), "user_busy") ? "BUSY" : "NO CARRIER");
    return true;
}

bool modem_hold_answered(struct modem *modem, const struct value *message, struct error *error)
{
    struct modem_call *active = call_in(modem, IN(CALL_ACTIVE)), *due = call_in(modem, IN(CALL_DUE));
    if (modem->waits_for != WAIT_HOLD || !active)
        return FAIL(error, "the host has not asked to hold a call");
    if (text_is(value_get_text(message, "message"), "HOLD ACKNOWLEDGE")) {
        active->state = CALL_HELD;
        modem->waits_for = WAIT_TURN;
        return true;
    }
    if (due)
        due->state = CALL_NONE;
    modem_finish(modem, "ERROR");
    return true;
}

bool modem_retrieved(struct modem *modem, const struct value *message, struct error *error)
{
    (void)message;
    if (modem->waits_for != WAIT_RETRIEVE || modem->to_retrieve->state != CALL_HELD)
        return FAIL(error, "the host has not asked to retrieve a call");
    modem->to_retrieve->state = CALL_ACTIVE;
    modem_finish(modem, "OK");
    return true;
}
