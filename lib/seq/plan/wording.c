#include "lib/seq/plan/wording.h"

#include <ctype.h>

#include "lib/base/build.h"
#include "lib/base/hex.h"
#include "lib/base/words.h"
#include "lib/cat/summary.h"
#include "lib/event/vocabulary.h"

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

/* A list on the screen reads best as: 1 "Yes", 2 "No" (icon 5). */
static const char *items_words(struct arena *arena, const struct value *items)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (item, items) {
        buf_puts(&words, words.len ? ", " : ": ");
        if (!value_get(item, "id") || !value_get_text(item, "text")) {
            buf_puts(&words, content_words(arena, NULL, item));
            continue;
        }
        struct value *rest = MAP_OF(arena, ALL_OF(item));
        const struct value *id = value_remove(rest, "id"), *text = value_remove(rest, "text");
        buf_printf(&words, "%s %s", pattern_words(arena, id), pattern_words(arena, text));
        if (value_count(rest))
            buf_printf(&words, " (%s)", inner_fields_words(arena, rest));
    }
    return buf_text(&words);
}

/* The lead, the text if there is one, then the fields other than `lead_key`. */
static const char *with_fields(struct arena *arena, const char *lead, const struct value *detail,
                               const char *lead_key)
{
    struct value *rest = MAP_OF(arena, ALL_OF(detail));
    if (pattern_operator(detail))
        return arena_printf(arena, "%s: %s", lead, content_words(arena, NULL, detail));
    value_remove(rest, lead_key);
    const struct value *text =
        value_is(value_get(rest, "text"), VALUE_NULL) ? NULL : value_remove(rest, "text");
    const struct value *items =
        value_is(value_get(rest, "items"), VALUE_LIST) ? value_remove(rest, "items") : NULL;
    return arena_printf(arena, "%s%s%s%s%s%s", lead, text ? " " : "",
                        text ? content_words(arena, "text", text) : "",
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

/* The names of messages are written in capitals, and need no quotes. */
static const char *names_words(struct arena *arena, const struct value *pattern)
{
    struct buf words = {.arena = arena};
    VALUE_EACH (name, value_get(pattern, "$one_of"))
        buf_printf(&words, "%s%s", words.len ? " or " : "",
                   value_text(name) ? name->text : content_words(arena, NULL, name));
    return words.len             ? buf_text(&words)
           : value_text(pattern) ? pattern->text
                                 : content_words(arena, NULL, pattern);
}

static const char *display_words(struct arena *arena, enum step_kind kind, const struct value *detail)
{
    const char *verb = kind == STEP_SCREEN ? "Is showing" : "Shows";
    const bool several_kinds = pattern_operator(value_get(detail, "kind"));
    if (several_kinds && !value_get(detail, "text"))
        verb = arena_printf(arena, "%s anything", verb);
    const char *words = with_fields(arena, lead_words(arena, EVENT_DISPLAY, detail, verb), detail,
                                    several_kinds || value_get_text(detail, "kind") ? "kind" : NULL);
    return several_kinds ? arena_printf(arena, "%s of the kind %s", words,
                                        content_words(arena, "kind", value_get(detail, "kind")))
                         : words;
}

static const char *detail_words(struct arena *arena, enum step_kind kind, const struct value *detail)
{
    const struct value *message = value_get(detail, "message");
    switch (kind) {
    case STEP_DISPLAY:
    case STEP_SCREEN:
        return display_words(arena, kind, detail);
    case STEP_USER:
        return with_fields(arena, lead_words(arena, EVENT_USER, detail, NULL), detail, "action");
    case STEP_TO_NETWORK:
    case STEP_FROM_NETWORK:
        return with_fields(arena, names_words(arena, message), detail, "message");
    case STEP_APDU:
        return apdu_words(arena, detail);
    case STEP_RESET:
        return "Resets the card";
    case STEP_PROFILE:
        return with_fields(arena, "TERMINAL PROFILE",
                           MAP_OF(arena, VALUE("channels", value_get(detail, "channels"))), NULL);
    case STEP_CARD:
        return arena_printf(arena, "Changes its files. %s", files_words(arena, detail));
    case STEP_FILE:
        return arena_printf(arena, "Leaves this in the card. %s", files_words(arena, detail));
    default:
        return with_fields(
            arena, value_get(detail, "type") ? names_words(arena, value_get(detail, "type")) : "ENVELOPE",
            detail, "type");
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

/* What is forbidden reads "Shows …" or "SETUP …": a verb in the third person, or the name of a message. */
static const char *prohibition_words(struct arena *arena, const struct step *step)
{
    const char *words = step_words(arena, step->forbidden);
    const size_t length = strcspn(words, " :");
    const char *when = step->duration     ? arena_printf(arena, "for %.6g s", in_seconds(step->duration))
                       : step->to_the_end ? "at any time"
                                          : "during the steps above";
    if (length < 3 || words[length - 1] != 's')
        return arena_printf(arena, "Must not send %s, %s", words, when);
    return arena_printf(arena, "Must not %c%.*s%s, %s", tolower((unsigned char)words[0]), (int)length - 2,
                        words + 1, words + length, when);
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
    if (step->kind == STEP_NEVER)
        return prohibition_words(arena, step);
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
