#include "lib/me/features/calls/calls.h"

#include "lib/me/core/events.h"
#include "lib/me/core/screen.h"
#include "lib/me/features/calls/dialling.h"
#include "lib/me/features/calls/tones.h"

enum call_state {
    STATE_DIALLING = 1 << 0,
    STATE_RINGING = 1 << 1,
    STATE_ACTIVE = 1 << 2,
    STATE_HELD = 1 << 3,
    STATE_ANY = STATE_DIALLING | STATE_RINGING | STATE_ACTIVE | STATE_HELD,
};

struct call {
    struct call *next; /* The newest is first. */
    enum call_state state;
    bool incoming;
    int64_t transaction; /* Each side numbers the calls that it starts. */
    const char *tones;   /* To send once it connects. */
    call_observer *observer, *hold_observer;
};

struct calls {
    struct call *first;
};

extern const struct feature calls_feature;

static struct calls *calls_of(struct me *me)
{
    return me_state(me, &calls_feature);
}

/* The newest call in one of the states, with the transaction of the message if that names one. */
static struct call *find(struct me *me, uint32_t states, const struct value *message)
{
    struct call *call = calls_of(me)->first;
    while (call && !(call->state & states &&
                     value_get_int(message, "transaction", call->transaction) == call->transaction))
        call = call->next;
    return call;
}

bool calls_in_progress(struct me *me)
{
    return find(me, STATE_ANY, NULL) && !me_has_fault(me, FAULT_CALL_OVERLOOKED);
}

bool calls_active(struct me *me)
{
    return find(me, STATE_ACTIVE, NULL) != NULL;
}

static int64_t free_transaction(struct me *me, bool incoming)
{
    int64_t transaction = 0;
    for (const struct call *call = calls_of(me)->first; call;) {
        const bool taken = call->incoming == incoming && call->transaction == transaction;
        transaction += taken;
        call = taken ? calls_of(me)->first : call->next;
    }
    return transaction;
}

static struct call *add_call(struct me *me, bool incoming)
{
    struct call *call = ARENA_NEW(&me->arena, struct call);
    *call = (struct call){calls_of(me)->first, incoming ? STATE_RINGING : STATE_DIALLING, incoming,
                          free_transaction(me, incoming)};
    calls_of(me)->first = call;
    return call;
}

static void signal_call(struct me *me, const struct call *call, const char *message,
                        const struct value *fields)
{
    me_send(me, message, MAP_OF(&me->arena, ALL_OF(fields), INT("transaction", call->transaction)));
}

/* The identifier is that of the message behind the event, whose flag is set if its sender did not start
 * the call (TS 24.007 11.2.3.1.3). */
static void report(struct me *me, const struct call *call, const char *event, bool far_end,
                   const struct value *objects)
{
    const bool flag = far_end != call->incoming && !me_has_fault(me, FAULT_TRANSACTION_FLAG_CLEAR);
    const struct value *identifier =
        MAP_OF(&me->scratch, INT("value", call->transaction), BOOL("flag", flag));
    event_download(me, event,
                   MAP_OF(&me->scratch, TEXT("source", far_end ? "network" : "terminal"),
                          VALUE("transaction", identifier), ALL_OF(objects)));
}

static void tell(struct me *me, call_observer *observer, enum call_news news, const char *cause)
{
    if (observer)
        observer(me, news, cause);
}

static void end_call(struct me *me, struct call *call, bool far_end, const struct value *objects,
                     const char *cause)
{
    struct call **link = &calls_of(me)->first;
    while (*link != call)
        link = &(*link)->next;
    *link = call->next;
    if (call->state == STATE_RINGING)
        screen_withdraw_notice(me);
    if (call->state == STATE_ACTIVE)
        tones_stop(me);
    tell(me, call->hold_observer, CALL_HELD, NULL); /* It is out of the way all the same. */
    tell(me, call->observer,
         call->state != STATE_DIALLING ? CALL_ENDED
         : far_end || !cause           ? CALL_REFUSED
                                       : CALL_ABANDONED,
         cause);
    report(me, call, "call_disconnected", far_end, objects);
}

static const struct value *cause_object(struct me *me, const char *cause)
{
    const struct value *fields = MAP_OF(&me->scratch, TEXT("standard", "gsm"), TEXT("value", cause));
    return cause ? MAP_OF(&me->scratch, VALUE("cause", fields)) : NULL;
}

static void disconnect(struct me *me, struct call *call)
{
    const char *cause = "normal_clearing";
    signal_call(me, call, "DISCONNECT", MAP_OF(&me->arena, TEXT("cause", cause)));
    end_call(me, call, false, cause_object(me, cause), cause);
}

void calls_disconnect_all(struct me *me)
{
    while (calls_of(me)->first)
        disconnect(me, calls_of(me)->first);
}

void calls_place_emergency(struct me *me)
{
    signal_call(me, add_call(me, false), "EMERGENCY SETUP", NULL);
}

void calls_place(struct me *me, const struct value *request, call_observer *observer)
{
    const char *dialled = dialling_number(me, value_get(request, "address")),
               *digits = dialled ? dialled : "";
    const size_t length = strcspn(digits, "p");
    const char *number = arena_copy(&me->arena, digits, length);
    struct call *call = add_call(me, false);
    call->observer = observer;
    call->tones = me_has_fault(me, FAULT_DIALLED_TONES_DROPPED) ? "" : digits + length;
    if (text_is(number, "112") && !me_has_fault(me, FAULT_EMERGENCY_CALL_ORDINARY)) {
        signal_call(me, call, "EMERGENCY SETUP", NULL);
        return;
    }
    const struct value *parameters = me_has_fault(me, FAULT_CALL_PARAMETERS_DROPPED) ? NULL : request;
    signal_call(me, call, "SETUP",
                MAP_OF(&me->arena, TEXT("number", number),
                       VALUE("bearer_capability", value_get(parameters, "capability_configuration")),
                       VALUE("subaddress", value_get(parameters, "subaddress"))));
}

void calls_hold(struct me *me, call_observer *observer)
{
    struct call *call = find(me, STATE_ACTIVE, NULL);
    if (!call) {
        tell(me, observer, CALL_HELD, NULL);
        return;
    }
    call->hold_observer = observer;
    signal_call(me, call, "HOLD", NULL);
}

static void conclude_hold(struct me *me, const struct value *message)
{
    struct call *call = find(me, STATE_ACTIVE, message);
    if (!call)
        return;
    const bool held = text_is(value_get_text(message, "message"), "HOLD ACKNOWLEDGE");
    call_observer *observer = call->hold_observer;
    call->hold_observer = NULL;
    if (held) {
        call->state = STATE_HELD;
        tones_stop(me);
    }
    tell(me, observer, held ? CALL_HELD : CALL_REFUSED, value_get_text(message, "cause"));
}

static void retrieve(struct me *me, const struct value *action)
{
    (void)action;
    const struct call *call = find(me, STATE_HELD, NULL);
    if (call && !calls_active(me))
        signal_call(me, call, "RETRIEVE", NULL);
}

static void retrieved(struct me *me, const struct value *message)
{
    struct call *call = find(me, STATE_HELD, message);
    if (call)
        call->state = STATE_ACTIVE;
}

static void ring(struct me *me, const struct value *message)
{
    if (!me_option(me, O_No_Type_NS))
        return;
    struct call *call = add_call(me, true);
    call->transaction = value_get_int(message, "transaction", call->transaction);
    if (!me->command.message)
        screen_notify(me, "Incoming call");
    report(me, call, "mt_call", true,
           MAP_OF(&me->scratch,
                  ONLY_IF(!me_has_fault(me, FAULT_CALLER_NOT_REPORTED),
                          VALUE("address", value_get(message, "number"))),
                  VALUE("subaddress", value_get(message, "subaddress"))));
}

static void answer(struct me *me, const struct value *action)
{
    (void)action;
    struct call *call = find(me, STATE_RINGING, NULL);
    if (!call)
        return;
    call->state = STATE_ACTIVE;
    screen_withdraw_notice(me);
    signal_call(me, call, "CONNECT", NULL);
    report(me, call, "call_connected", false, NULL);
}

static void connected(struct me *me, const struct value *message)
{
    struct call *call = find(me, STATE_DIALLING, message);
    if (!call)
        return;
    call->state = STATE_ACTIVE;
    const bool event_first = me_has_fault(me, FAULT_CONNECTION_REPORTED_FIRST);
    if (event_first)
        report(me, call, "call_connected", true, NULL);
    tell(me, call->observer, CALL_CONNECTED, NULL);
    if (!event_first)
        report(me, call, "call_connected", true, NULL);
    if (call->tones && *call->tones)
        tones_send(me, call->tones, NULL);
}

static void hang_up(struct me *me, const struct value *action)
{
    (void)action;
    struct call *call = find(me, STATE_ANY, NULL);
    if (call)
        disconnect(me, call);
}

static void cleared(struct me *me, const struct value *message)
{
    struct call *call = find(me, STATE_ANY, message);
    const char *cause = value_get_text(message, "cause");
    if (call)
        end_call(me, call, true, cause_object(me, cause), cause);
}

/* Supplementary services have a message of the same name. */
static void release_completed(struct me *me, const struct value *message)
{
    if (text_is(value_get_text(message, "protocol"), "call_control"))
        cleared(me, message);
}

static void lose_link(struct me *me, const struct value *message)
{
    (void)message;
    while (calls_of(me)->first && !me_has_fault(me, FAULT_LINK_FAILURE_UNNOTICED))
        end_call(me, calls_of(me)->first, false, MAP_OF(&me->scratch, NIL("cause")), NULL);
}

/* For messages that change nothing that the card can learn of. */
static void disregard(struct me *me, const struct value *message)
{
    (void)me;
    (void)message;
}

const struct feature calls_feature = {
    .state_size = sizeof(struct calls),
    .inputs = INPUTS(
        {EVENT_USER, "answer", answer}, {EVENT_USER, "hang_up", hang_up}, {EVENT_USER, "retrieve", retrieve},
        {EVENT_FROM_NETWORK, "SETUP", ring}, {EVENT_FROM_NETWORK, "CALL PROCEEDING", disregard},
        {EVENT_FROM_NETWORK, "ALERTING", disregard}, {EVENT_FROM_NETWORK, "486 BUSY HERE", disregard},
        {EVENT_FROM_NETWORK, "CONNECT", connected}, {EVENT_FROM_NETWORK, "DISCONNECT", cleared},
        {EVENT_FROM_NETWORK, "RELEASE", cleared}, {EVENT_FROM_NETWORK, "RELEASE COMPLETE", release_completed},
        {EVENT_FROM_NETWORK, "HOLD ACKNOWLEDGE", conclude_hold},
        {EVENT_FROM_NETWORK, "HOLD REJECT", conclude_hold},
        {EVENT_FROM_NETWORK, "RETRIEVE ACKNOWLEDGE", retrieved},
        {EVENT_FROM_NETWORK, "RADIO LINK FAILURE", lose_link}),
};
