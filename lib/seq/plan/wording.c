#include "lib/seq/plan/wording.h"

#include <ctype.h>

#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/cat/summary.h"
#include "lib/event/vocabulary.h"

enum {
    SHORTEST_DESCRIBED = 16, /* Bytes. */
};

static const char *capitalised(struct arena *arena, const char *name)
{
    char *words = arena_strdup(arena, text_words(arena, name));
    words[0] = (char)toupper((unsigned char)words[0]);
    return words;
}

static const char *lead_words(struct arena *arena, enum event_kind kind, const struct value *detail,
                              const char *otherwise)
{
    const struct event_type *type = event_type_of(kind, detail);
    const char *name = value_get_text(detail, event_name_key(kind));
    if (type && type->words)
        return type->words;
    return otherwise ? otherwise : name ? capitalised(arena, name) : "Acts";
}

/* The payloads of the tests count upwards, so a few words say all of one. NULL for any other. */
static const char *counting_words(struct arena *arena, const struct value *data)
{
    struct bytes bytes;
    struct error ignored;
    if (!value_bytes(arena, data, &bytes, &ignored) || bytes.len < SHORTEST_DESCRIBED)
        return NULL;
    for (size_t i = 1; i < bytes.len; i++)
        if (bytes.data[i] != (uint8_t)(bytes.data[i - 1] + 1))
            return NULL;
    return arena_printf(arena, "%02X %02X … %02X (%zu bytes, counting up)", bytes.data[0], bytes.data[1],
                        bytes.data[bytes.len - 1], bytes.len);
}

/* An international number as people write it. NULL if the address has more to say. */
static const char *address_words(struct arena *arena, const struct value *address)
{
    const char *number = value_get_text(address, "number");
    return number && value_count(address) == 3 && text_is(value_get_text(address, "ton"), "international") &&
                   text_is(value_get_text(address, "npi"), "isdn")
               ? arena_printf(arena, "+%s", number)
               : NULL;
}

/* Names and numbers need no quotes; what a person reads or types keeps them. */
static bool is_bare(const char *key, const struct value *value)
{
    return value->type == VALUE_TEXT && value->text_len && !(key && text_ends(key, "text")) &&
           strspn(value->text, "abcdefghijklmnopqrstuvwxyzABCDEF0123456789_.+-*#") == value->text_len;
}

static const char *content_words(struct arena *arena, const char *key, const struct value *value)
{
    const char *words = text_is(key, "data") ? counting_words(arena, value) : address_words(arena, value);
    if (words || is_bare(key, value))
        return words ? words : value->text;
    if (!value_first(value) || pattern_operator(value))
        return pattern_words(arena, value);
    const bool lone_map =
        value->type == VALUE_LIST && value_count(value) == 1 && value->first->type == VALUE_MAP;
    return arena_printf(arena, "(%s)", fields_words(arena, lone_map ? value->first : value));
}

const char *fields_words(struct arena *arena, const struct value *fields)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (field, fields) {
        const char *name = field->key ? text_words(arena, field->key) : NULL;
        buf_puts(&words, words.len ? ", " : "");
        if (name && field->type == VALUE_NULL)
            buf_printf(&words, text_starts(name, "no ") ? "%s absent" : "no %s", name);
        else if (name && field->type == VALUE_BOOL)
            buf_printf(&words, "%s%s", name, value_true(field) ? "" : " off");
        else
            buf_printf(&words, "%s%s%s", name ? name : "", name ? " " : "",
                       content_words(arena, field->key, field));
    }
    return buf_text(&words);
}

/* A list on the screen reads best as: 1 "Yes", 2 "No" (icon 5). */
static const char *items_words(struct arena *arena, const struct value *items)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (item, items) {
        buf_puts(&words, words.len ? ", " : ": ");
        if (!value_get(item, "id") || !value_get_text(item, "text")) {
            buf_printf(&words, "(%s)", pattern_words(arena, item));
            continue;
        }
        struct value *rest = MAP_OF(arena, ALL_OF(item));
        const struct value *id = value_remove(rest, "id"), *text = value_remove(rest, "text");
        buf_printf(&words, "%s %s", pattern_words(arena, id), pattern_words(arena, text));
        if (value_count(rest))
            buf_printf(&words, " (%s)", fields_words(arena, rest));
    }
    return buf_text(&words);
}

/* The lead, the text if there is one, then the fields other than `lead_key`. */
static const char *with_fields(struct arena *arena, const char *lead, const struct value *detail,
                               const char *lead_key)
{
    struct value *rest = MAP_OF(arena, ALL_OF(detail));
    if (pattern_operator(detail))
        return arena_printf(arena, "%s: %s", lead, pattern_words(arena, detail));
    value_remove(rest, lead_key);
    const struct value *text =
        value_is(value_get(rest, "text"), VALUE_NULL) ? NULL : value_remove(rest, "text");
    const struct value *items =
        value_is(value_get(rest, "items"), VALUE_LIST) ? value_remove(rest, "items") : NULL;
    return arena_printf(arena, "%s%s%s%s%s%s", lead, text ? " " : "", text ? pattern_words(arena, text) : "",
                        !value_count(rest) ? ""
                        : text             ? ", "
                                           : ": ",
                        fields_words(arena, rest), items_words(arena, items));
}

static const char *apdu_words(struct arena *arena, const struct value *detail)
{

    const char *access = value_get_text(detail, "access"), *file = value_get_text(detail, "file"),
               *name = value_get_text(detail, "name");
    if (access && file)
        return arena_printf(arena, "%ss %s", capitalised(arena, access),
                            strrchr(file, '/') ? strrchr(file, '/') + 1 : file);
    return with_fields(arena, name ? name : "An APDU", detail, name ? "name" : NULL);
}

static const char *detail_words(struct arena *arena, enum step_kind kind, const struct value *detail)
{
    const struct value *message = value_get(detail, "message");
    switch (kind) {
    case STEP_DISPLAY:
    case STEP_SCREEN:
        return with_fields(
            arena, lead_words(arena, EVENT_DISPLAY, detail, kind == STEP_SCREEN ? "Is showing" : "Shows"),
            detail, value_get_text(detail, "kind") ? "kind" : NULL);
    case STEP_USER:
        return with_fields(arena, lead_words(arena, EVENT_USER, detail, NULL), detail, "action");
    case STEP_TO_NETWORK:
    case STEP_FROM_NETWORK:
        return with_fields(arena, value_text(message) ? message->text : pattern_words(arena, message), detail,
                           "message");
    case STEP_APDU:
        return apdu_words(arena, detail);
    case STEP_RESET:
        return "Resets the card";
    case STEP_PROFILE:
        return with_fields(arena, "TERMINAL PROFILE",
                           MAP_OF(arena, VALUE("channels", value_get(detail, "channels"))), NULL);
    case STEP_CARD:
        return with_fields(arena, "Changes its files", detail, NULL);
    case STEP_FILE:
        return with_fields(arena, "Leaves in the card", detail, NULL);
    default:
        return with_fields(arena, "ENVELOPE", detail, NULL);
    }
}

const char *observation_words(struct arena *arena, const struct observation *observation)
{
    if (observation->kind == STEP_COMMAND || observation->kind == STEP_RESPONSE ||
        observation->kind == STEP_ENVELOPE)
        return cat_summary(arena, observation->detail);
    return detail_words(arena, observation->kind, observation->detail);
}

static const char *messages_words(struct arena *arena, const struct step *step)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (message, step->messages) {
        const char *summary = cat_summary(arena, message), *colon = strstr(summary, ": ");
        if (colon && words.len && strncmp(buf_text(&words), summary, (size_t)(colon - summary)) == 0)
            summary = colon + 2;
        if (!strstr(buf_text(&words), summary))
            buf_printf(&words, "%s%s", words.len ? ", or " : "", summary);
    }
    VALUE_EACH (path, value_get(step->source, "ignore"))
        if (text_is(path->text, "result"))
            return "TERMINAL RESPONSE, with any result";
    return buf_text(&words);
}

static const char *plain_words(struct arena *arena, const struct step *step)
{
    const double seconds = in_seconds(step->duration);
    if (step->messages)
        return messages_words(arena, step);
    if (step_is_prose(step))
        return value_get_text(step->source, "prose");
    if (step->kind == STEP_REPLY)
        return arena_printf(arena, "%s%s%02X %02X", hex_text(arena, step->bytes), step->bytes.len ? ", " : "",
                            step->status >> 8, step->status & 0xFF);
    if (step->kind == STEP_POLLS && step->interval)
        return arena_printf(arena, "Polls at least every %.6g s, for %.6g s", in_seconds(step->interval),
                            seconds);
    if (step->kind == STEP_POLLS)
        return arena_printf(arena, "Polls at least as often as it stated, for %.6g s", seconds);
    if (step->kind == STEP_WAIT)
        return arena_printf(arena, "%.6g s pass", seconds);
    if (step->kind == STEP_NEVER && step->duration)
        return arena_printf(arena, "Not for %.6g s: %s", seconds, step_words(arena, step->forbidden));
    if (step->kind == STEP_NEVER)
        return arena_printf(arena, "%s: %s", step->to_the_end ? "At no time" : "Not in the steps above",
                            step_words(arena, step->forbidden));
    return step->kind == STEP_END ? "the end" : detail_words(arena, step->kind, step->detail);
}

const char *step_words(struct arena *arena, const struct step *step)
{
    const char *words = plain_words(arena, step);
    const double after = in_seconds(step->after), within = in_seconds(step->within);
    if (step->counts)
        words =
            arena_printf(arena, "%s, %s the time that has passed", words, step->counts > 0 ? "plus" : "less");
    if (value_get_true(step->source, "every_channel"))
        words = arena_printf(arena, "%s, with every channel listed", words);
    if (step->after && step->within)
        return arena_printf(arena, "%s, after %.6g to %.6g s", words, after, within);
    if (step->after || step->within)
        return arena_printf(arena, "%s, %s %.6g s", words, step->after ? "after at least" : "within",
                            step->after ? after : within);
    return words;
}

const char *step_expectation_words(struct arena *arena, const struct step *step)
{
    if (step->kind == STEP_END)
        return "nothing more";
    if (step->kind == STEP_WAIT)
        return arena_printf(arena, "nothing for %.6g s", in_seconds(step->duration));
    if (step_is_stimulus(step))
        return arena_printf(arena, "nothing before this step (%s)", step_words(arena, step));
    if (step->kind == STEP_REPLY)
        return "GET RESPONSE";
    return step->kind == STEP_COMMAND ? arena_printf(arena, "FETCH of %s", step_words(arena, step))
                                      : step_words(arena, step);
}
