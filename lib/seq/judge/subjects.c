#include "lib/seq/judge/subjects.h"

#include <strings.h>

#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/message.h"

/* Without ".mnc001.mcc001.gprs". */
static size_t network_identifier_length(const char *apn)
{
    const char *operator_part = strcasestr(apn, ".mnc");
    return operator_part && strcasestr(operator_part, ".mcc") ? (size_t)(operator_part - apn) : strlen(apn);
}

bool apn_equal(const char *a, const char *b)
{
    return a && b && network_identifier_length(a) == network_identifier_length(b) &&
           strncasecmp(a, b, network_identifier_length(a)) == 0;
}

bool apn_is_listed(const struct value *list, const char *apn)
{
    VALUE_EACH (item, list)
        if (apn_equal(value_text(item), apn))
            return true;
    return false;
}

const char *connection_name(const struct value *fields)
{
    const char *name = value_get_text(fields, value_get(fields, "dnn") ? "dnn" : "apn");
    return name && *name ? name : NULL;
}

/* GSMA IR.88 names the APNs; TS 24.301 6.5.1.2 and TS 24.008 10.5.6.17 mark an emergency request. */
const char *connection_well_known(const struct value *fields, const char *name)
{
    const char *request_type = value_get_text(fields, "request_type");
    bool emergency = apn_equal(name, "sos") || (request_type && text_starts(request_type, "emergency"));
    VALUE_EACH (element, value_get(fields, "elements"))
        emergency |= text_is(value_get_text(element, "element"), "emergency");
    return emergency ? "an emergency connection" : apn_equal(name, "ims") ? "the IMS connection" : NULL;
}

const struct value *controlled_connection(const struct value *message)
{
    static const char *const objects[] = {"pdp_context_parameters", "eps_pdn_parameters",
                                          "pdu_session_parameters"};
    for (size_t i = 0; i < COUNT_OF(objects); i++)
        if (cat_object(message, objects[i]))
            return cat_object(message, objects[i]);
    return NULL;
}

static void add_names(struct arena *arena, struct subjects *subjects, const struct value *value, bool is_apn)
{
    is_apn |= text_is(value->key, "apn") || text_is(value->key, "dnn");
    if (is_apn && value_text(value) && *value->text && !apn_is_listed(subjects->apns, value->text))
        value_add_text(arena, subjects->apns, NULL, value->text);
    subjects->periodic |= text_is(value->key, "t3412") || text_is(value_text(value), "periodic");
    VALUE_EACH (child, value)
        add_names(arena, subjects, child, is_apn);
}

static void add_peer(struct arena *arena, struct subjects *subjects, const struct value *address,
                     const struct value *port)
{
    if (address)
        value_append(subjects->peers, NULL, MAP_OF(arena, VALUE("address", address), VALUE("port", port)));
}

static void add_toolkit_message(struct arena *arena, struct subjects *subjects, const struct value *message)
{
    static const struct {
        const char *type;
        uint32_t topics;
    } commands[] = {
        {"OPEN CHANNEL", 1 << TOPIC_CONNECTION | 1 << TOPIC_DATA},
        {"LAUNCH BROWSER", 1 << TOPIC_CONNECTION | 1 << TOPIC_BROWSER},
    };
    const char *type = value_get_text(message, "type");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        subjects->topics |= text_is(type, commands[i].type) ? commands[i].topics : 0;
    subjects->topics |= controlled_connection(message) ? 1 << TOPIC_CONNECTION : 0;
    subjects->resets |= text_is(type, "REFRESH");
    add_peer(arena, subjects, value_get(cat_object(message, "destination_address"), "address"),
             value_get(cat_object(message, "transport_level"), "port"));
    add_names(arena, subjects, message, false);
}

static void add_network_step(struct arena *arena, struct subjects *subjects, const struct step *step)
{
    const enum event_kind kind = step_event_kind(step);
    const struct event_type *only = event_type_of(kind, step->detail);
    for (const struct event_type *type = only ? only : event_type_next(kind, NULL); type;
         type = only ? NULL : event_type_next(kind, type)) {
        if (!event_type_fits(type, step->detail))
            continue;
        subjects->topics |= 1U << type->topic;
        if (kind == EVENT_TO_NETWORK)
            value_add_text(arena, subjects->messages, NULL, type->name);
        if (type->topic == TOPIC_DATA)
            add_peer(arena, subjects, value_get(step->detail, "address"), value_get(step->detail, "port"));
    }
    if (!only && kind == EVENT_TO_NETWORK && value_get_text(step->detail, "message"))
        value_add_shared(arena, subjects->messages, NULL, value_get(step->detail, "message"));
}

struct subjects subjects_of(struct arena *arena, const struct sequence *sequence)
{
    struct subjects subjects = {.messages = value_add_list(arena, NULL, NULL),
                                .apns = value_add_list(arena, NULL, NULL),
                                .peers = value_add_list(arena, NULL, NULL)};
    for (const struct step *each = sequence->steps; each->kind != STEP_END; each++) {
        const struct step *step = step_subject(each);
        VALUE_EACH (message, step->messages)
            add_toolkit_message(arena, &subjects, message);
        if (step_reach(step) == REACH_NETWORK)
            add_network_step(arena, &subjects, step);
        if (step_reach(step) & (REACH_NETWORK | REACH_USER))
            add_names(arena, &subjects, step->detail, false);
        subjects.resets |= step_is(step, STEP_USER, "power_off");
    }
    return subjects;
}
