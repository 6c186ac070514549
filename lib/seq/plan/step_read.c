/* One step, from its JSON. */
#include "lib/base/build.h"
#include "lib/base/words.h"
#include "lib/cat/layout.h"
#include "lib/coding/apdu.h"
#include "lib/event/pattern.h"
#include "lib/seq/plan/step.h"

enum {
    LONGEST_SECONDS = 7 * 24 * 3600,
    /* Long enough for a terminal to clear a screen that it should have kept. */
    SCREEN_SETTLES_MS = 200,
};

struct reading {
    struct arena *arena;
    const struct step *command;
    struct error *error;
};

static bool read_seconds(const struct reading *reading, const struct value *value, int64_t *out)
{
    if (!value)
        return true;
    const double seconds = value_real(value, 0);
    if (seconds < 0.001 || seconds > LONGEST_SECONDS)
        return FAIL(reading->error, "'%s' takes seconds, from 0.001 to %d", value->key, LONGEST_SECONDS);
    *out = SECONDS(seconds);
    return true;
}

/* Text stands for the map with only that key. */
static bool read_map(const struct reading *reading, const struct value *value, const char *key,
                     struct step *step)
{
    step->detail = value->type == VALUE_TEXT && key ? MAP_OF(reading->arena, VALUE(key, value)) : value;
    return step->detail->type == VALUE_MAP ||
           FAIL(reading->error, "expected an object%s", key ? " or text" : "");
}

static bool read_pattern(const struct reading *reading, const struct value *value, const char *key,
                         struct step *step)
{
    return read_map(reading, value, key, step) && pattern_check(step->detail, reading->error);
}

static bool encode(const struct reading *reading, const struct value *message, enum cat_kind kind,
                   struct bytes *out)
{
    const struct value *hex = value_get(message, "hex");
    if (hex && value_count(message) == 1)
        return value_bytes(reading->arena, hex, out, reading->error);
    return cat_encode(reading->arena, message, kind, out, reading->error);
}

static bool add_messages(const struct reading *reading, const struct value *short_form, enum cat_kind kind,
                         struct step *step)
{
    const struct value *alternatives = pattern_alternatives(reading->arena, short_form, reading->error);
    struct value *messages = value_add_list(reading->arena, NULL, NULL);
    VALUE_EACH (alternative, alternatives) {
        struct bytes bytes;
        if (!encode(reading, alternative, kind, &bytes))
            return false;
        if (!messages->first)
            step->bytes = bytes;
        value_append(messages, NULL, cat_decode(reading->arena, bytes, kind));
    }
    step->messages = messages;
    return alternatives != NULL;
}

static bool read_command(const struct reading *reading, const struct value *value, struct step *step)
{
    if (!read_map(reading, value, "type", step) || !add_messages(reading, step->detail, CAT_COMMAND, step))
        return false;
    return (value_count(step->messages) == 1 && step->bytes.len > 0 && step->bytes.len <= LONGEST_LE) ||
           FAIL(reading->error, "expected one message, of at most %d bytes", LONGEST_LE);
}

static bool is_list_of_text(const struct value *list)
{
    bool sound = !list || list->type == VALUE_LIST;
    VALUE_EACH (item, list)
        sound = sound && item->type == VALUE_TEXT;
    return sound;
}

static bool read_counts(const struct reading *reading, struct step *step)
{
    const struct value *counts = value_get(step->source, "counts");
    step->counts = text_is(value_text(counts), "up") - text_is(value_text(counts), "down");
    return !counts || (step->counts && cat_object(value_first(step->messages), "timer_value")) ||
           FAIL(reading->error, "'counts' takes \"up\" or \"down\", beside a message with a timer value");
}

static bool read_leeway(const struct reading *reading, struct step *step)
{
    static const char *const lists[] = {"ignore", "may_omit", "absent"};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (!is_list_of_text(value_get(step->source, lists[i])))
            return FAIL(reading->error, "'%s' takes a list of names", lists[i]);
    const struct value *checks = value_get(step->source, "check");
    if (checks && checks->type != VALUE_MAP)
        return FAIL(reading->error, "'check' takes an object of patterns");
    const struct value *every_channel = value_get(step->source, "every_channel");
    if (every_channel && !value_true(every_channel))
        return FAIL(reading->error, "'every_channel' takes true");
    /* A misspelt name would leave its object unchecked. */
    VALUE_EACH (name, value_get(step->source, "absent"))
        if (object_named(name->text) == OBJECT_NONE)
            return FAIL(reading->error, "absent: no data object is called '%s'", name->text);
    return (!checks || pattern_check(checks, reading->error)) && read_counts(reading, step);
}

static bool read_response(const struct reading *reading, const struct value *value, struct step *step)
{
    if (!reading->command)
        return FAIL(reading->error, "no command comes before it");
    if (!read_map(reading, value, "result", step))
        return false;
    const struct value *details = cat_object(value_first(reading->command->messages), "command_details");
    const struct value *alternatives = pattern_alternatives(reading->arena, step->detail, reading->error);
    struct value *echoing = value_add_list(reading->arena, NULL, NULL);
    /* TS 102 223 6.8.1: details that could not be read are answered with zeros. */
    VALUE_EACH (alternative, alternatives)
        value_append(echoing, NULL,
                     MAP_OF(reading->arena, INT("type", value_get_int(details, "type", 0)),
                            INT("number", value_get_int(details, "number", 0)),
                            INT("qualifier", value_get_int(details, "qualifier", 0)), ALL_OF(alternative)));
    if (!alternatives ||
        !add_messages(reading, MAP_OF(reading->arena, VALUE("$one_of", echoing)), CAT_RESPONSE, step))
        return false;
    for (struct value *message = step->messages->first; message && details; message = message->next) {
        struct value *objects = value_get_mutable(message, "objects");
        if (objects && objects->first)
            value_set(reading->arena, objects->first, VALUE("cr", value_get(details, "cr")));
    }
    return read_leeway(reading, step);
}

static bool read_envelope(const struct reading *reading, const struct value *value, struct step *step)
{
    return read_map(reading, value, "type", step) &&
           add_messages(reading, step->detail, CAT_ENVELOPE, step) && read_leeway(reading, step);
}

/* A status word, or {status, data}, or a control result. */
static bool read_reply(const struct reading *reading, const struct value *value, struct step *step)
{
    if (!read_map(reading, value, "status", step))
        return false;
    struct value *rest = MAP_OF(reading->arena, ALL_OF(step->detail));
    const struct value *status = value_remove(rest, "status");
    struct bytes word = BYTES(SW_OK >> 8, 0);
    if (status && (!value_bytes(reading->arena, status, &word, reading->error) || word.len != 2))
        return FAIL(reading->error, "a status word is four hex digits");
    step->status = (uint16_t)bytes_number(word);
    if (value_count(rest) == 1 && value_get(rest, "data"))
        return value_bytes(reading->arena, value_get(rest, "data"), &step->bytes, reading->error);
    return !value_count(rest) || add_messages(reading, rest, CAT_CONTROL_RESULT, step);
}

static bool read_profile(const struct reading *reading, const struct value *value, struct step *step)
{
    static const char *const keys[] = {"supports", "channels", "agrees_with_ics", NULL};
    step->detail = value;
    if (!value_check_keys(reading->arena, value, keys, reading->error) ||
        !pattern_check(value, reading->error))
        return false;
    const struct value *wanted = value_get(value, "supports");
    return !wanted ||
           encode(reading, MAP_OF(reading->arena, VALUE("supports", wanted)), CAT_PROFILE, &step->bytes);
}

static bool read_apdu(const struct reading *reading, const struct value *value, struct step *step)
{
    static const char *const keys[] = {"name", "access", "file", "p1", "p2", "data", NULL};
    const bool shorthand = !text_is(value->key, "apdu");
    if (!read_pattern(reading, value, shorthand ? "file" : "name", step))
        return false;
    if (shorthand)
        step->detail = MAP_OF(reading->arena, TEXT("access", value->key), ALL_OF(step->detail));
    return value_check_keys(reading->arena, step->detail, keys, reading->error);
}

static bool read_reset(const struct reading *reading, const struct value *value, struct step *step)
{
    step->detail = value_add_map(reading->arena, NULL, NULL);
    return value_true(value) || FAIL(reading->error, "expected true");
}

static bool read_display(const struct reading *reading, const struct value *value, struct step *step)
{
    step->duration = step->kind == STEP_SCREEN ? SECONDS(SCREEN_SETTLES_MS) / 1000 : 0;
    return read_pattern(reading, value, "text", step);
}

static bool read_user(const struct reading *reading, const struct value *value, struct step *step)
{
    return read_map(reading, value, "action", step) &&
           (value_get_text(step->detail, "action") || FAIL(reading->error, "'action' is missing"));
}

static bool read_network(const struct reading *reading, const struct value *value, struct step *step)
{
    if (!read_pattern(reading, value, NULL, step))
        return false;
    struct value *fields = MAP_OF(reading->arena, ALL_OF(value));
    const struct value *sent = value_remove(fields, "send"), *expected = value_remove(fields, "expect");
    if (!sent == !expected || (sent && sent->type != VALUE_TEXT))
        return FAIL(reading->error, "it needs either 'send' or 'expect', with the name of a message");
    step->kind = sent ? STEP_FROM_NETWORK : STEP_TO_NETWORK;
    step->detail = MAP_OF(reading->arena, VALUE("message", sent ? sent : expected), ALL_OF(fields));
    return true;
}

static bool read_wait(const struct reading *reading, const struct value *value, struct step *step)
{
    return read_seconds(reading, value, &step->duration);
}

static bool read_never(const struct reading *reading, const struct value *value, struct step *step)
{
    struct step *forbidden = ARENA_NEW(reading->arena, struct step);
    step->forbidden = forbidden;
    return step_read_loose(reading->arena, value, forbidden, reading->error) &&
           read_seconds(reading, value_get(step->source, "for"), &step->duration);
}

static bool read_polls(const struct reading *reading, const struct value *value, struct step *step)
{
    const bool stated = text_is(value_text(value), "as_stated");
    if (!value_get(step->source, "for") || stated != (value_get(step->source, "since") != NULL))
        return FAIL(reading->error, "it needs 'for', and either seconds or \"as_stated\" with 'since'");
    return (stated || read_seconds(reading, value, &step->interval)) &&
           read_seconds(reading, value_get(step->source, "for"), &step->duration);
}

static bool read_files(const struct reading *reading, const struct value *value, struct step *step)
{
    return step->kind == STEP_FILE ? read_pattern(reading, value, NULL, step)
                                   : read_map(reading, value, NULL, step);
}

static bool read_prose(const struct reading *reading, const struct value *value, struct step *step)
{
    static const char *const parties[] = {"terminal", "uicc", "user", "network"};
    for (const char *const *side = (const char *const[]){"from", "to", NULL}; *side; side++) {
        bool known = !value_get(step->source, *side);
        for (size_t i = 0; i < COUNT_OF(parties); i++)
            known |= text_is(value_get_text(step->source, *side), parties[i]);
        if (!known)
            return FAIL(reading->error, "'%s' takes terminal, uicc, user or network", *side);
    }
    if (!text_is(step_party(step, "from"), "terminal"))
        step->kind = STEP_PROSE_DONE;
    return value_text(value) || FAIL(reading->error, "expected text");
}

static const struct step_key {
    const char *key;
    enum step_kind kind;
    bool (*read)(const struct reading *reading, const struct value *value, struct step *step);
} step_keys[] = {
    {"command", STEP_COMMAND, read_command},
    {"response", STEP_RESPONSE, read_response},
    {"envelope", STEP_ENVELOPE, read_envelope},
    {"reply", STEP_REPLY, read_reply},
    {"profile", STEP_PROFILE, read_profile},
    {"apdu", STEP_APDU, read_apdu},
    {"select", STEP_APDU, read_apdu},
    {"read", STEP_APDU, read_apdu},
    {"update", STEP_APDU, read_apdu},
    {"reset", STEP_RESET, read_reset},
    {"display", STEP_DISPLAY, read_display},
    {"screen", STEP_SCREEN, read_display},
    {"user", STEP_USER, read_user},
    {"network", STEP_TO_NETWORK, read_network},
    {"wait", STEP_WAIT, read_wait},
    {"never", STEP_NEVER, read_never},
    {"card", STEP_CARD, read_files},
    {"file", STEP_FILE, read_files},
    {"polls", STEP_POLLS, read_polls},
    {"prose", STEP_PROSE_SEEN, read_prose},
};

static bool check_keys(const struct reading *reading, const struct value *source, const struct step_key *kind)
{
    const char *known[COUNT_OF(step_keys) + 18] = {"note", "label", "optional", "source_step"};
    size_t count = 4;
    for (size_t i = 0; i < COUNT_OF(step_keys); i++)
        if (!kind || kind == &step_keys[i])
            known[count++] = step_keys[i].key;
    static const char *const timing[] = {"after", "within", "since", "undecided"};
    static const char *const leeway[] = {"ignore", "check", "may_omit", "absent", "counts", "every_channel"};
    if (!kind || step_types[kind->kind].expectation)
        for (size_t i = 0; i < COUNT_OF(timing); i++)
            known[count++] = timing[i];
    if (!kind || kind->kind == STEP_RESPONSE || kind->kind == STEP_ENVELOPE)
        for (size_t i = 0; i < COUNT_OF(leeway); i++)
            known[count++] = leeway[i];
    if (!kind || kind->kind == STEP_PROSE_SEEN) {
        known[count++] = "from";
        known[count++] = "to";
    }
    if (!kind || kind->kind == STEP_NEVER || kind->kind == STEP_POLLS)
        known[count] = "for";
    return value_check_keys(reading->arena, source, known, reading->error);
}

bool step_read(struct arena *arena, const struct value *source, const struct step *command, struct step *step,
               struct error *error)
{
    const struct reading reading = {arena, command, error};
    const struct step_key *kind = NULL;
    for (size_t i = 0; i < COUNT_OF(step_keys); i++) {
        if (!value_get(source, step_keys[i].key))
            continue;
        if (kind)
            return FAIL(error, "'%s' and '%s' need a step each", kind->key, step_keys[i].key);
        kind = &step_keys[i];
    }
    if (!check_keys(&reading, source, kind))
        return false;
    if (!kind)
        return FAIL(error, "it does nothing: it needs 'command', 'response', 'display', 'user' or the like");
    *step = (struct step){.kind = kind->kind, .source = source};
    if (!kind->read(&reading, value_get(source, kind->key), step))
        return FAIL_IN(error, "%s", kind->key);
    if (!step_types[step->kind].expectation && (value_get(source, "after") || value_get(source, "within")))
        return FAIL(error, "only what the terminal does has a time; put a 'wait' step before this one");
    return read_seconds(&reading, value_get(source, "after"), &step->after) &&
           read_seconds(&reading, value_get(source, "within"), &step->within);
}

static bool read_loose_envelope(const struct reading *reading, const struct value *value, struct step *step)
{
    static const char *const keys[] = {"type", "event", NULL};
    if (!read_map(reading, value, "type", step) ||
        !value_check_keys(reading->arena, step->detail, keys, reading->error))
        return false;
    /* A misspelt name would forbid nothing. */
    VALUE_EACH (name, step->detail)
        if (!value_text(name) ||
            !name_of_text(text_is(name->key, "type") ? envelope_names : event_names, name->text))
            return FAIL(reading->error, "there is no %s %s", name->key, pattern_words(reading->arena, name));
    return true;
}

bool step_read_loose(struct arena *arena, const struct value *source, struct step *step, struct error *error)
{
    const struct reading reading = {arena, NULL, error};
    const struct value *envelope = value_get(source, "envelope");
    if (envelope && value_count(source) == 1) {
        *step = (struct step){.kind = STEP_ENVELOPE, .source = source};
        return read_loose_envelope(&reading, envelope, step) || FAIL_IN(error, "envelope");
    }
    if (!step_read(arena, source, NULL, step, error))
        return false;
    const bool is_event = step_types[step->kind].expectation && step->kind != STEP_SCREEN &&
                          step->kind != STEP_FILE && step->kind != STEP_POLLS && !step_is_prose(step);
    return (is_event && value_count(source) == 1) ||
           FAIL(error, "expected one thing that a terminal does, and no other key");
}
