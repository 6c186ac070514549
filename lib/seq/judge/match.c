#include "lib/seq/judge/match.h"

#include "lib/base/words.h"
#include "lib/cat/profile.h"
#include "lib/cat/rrc_report.h"
#include "lib/coding/tlv.h"
#include "lib/event/vocabulary.h"
#include "lib/seq/plan/toolkit.h"

struct comparison {
    struct arena *arena;
    const struct step *step;
    struct mismatch *mismatch;
    struct bytes wire; /* Of the message that happened. */
};

static bool differ(const struct comparison *comparison, const char *field, const char *expected,
                   const char *got)
{
    *comparison->mismatch = (struct mismatch){field, expected, got};
    return false;
}

static bool lists(const struct comparison *comparison, const char *key, const char *name)
{
    VALUE_EACH (item, value_get(comparison->step->source, key))
        if (text_is(item->key ? item->key : item->text, name))
            return true;
    return false;
}

static bool is_unchecked(const struct comparison *comparison, const char *path)
{
    return lists(comparison, "ignore", path) || lists(comparison, "check", path) ||
           (comparison->step->counts && text_is(path, "timer_value"));
}

/* TS 102 223 leaves the comprehension bit to the terminal, except in the echoed command details (6.8.1),
 * and lets any result carry additional information (8.12). */
static bool is_free(const struct comparison *comparison, const char *path, const char *key, bool expected)
{
    if (text_is(key, "cr"))
        return comparison->step->kind != STEP_RESPONSE || !text_is(path, "command_details");
    return !expected && text_is(path, "result") && !text_is(key, "hex");
}

static bool same_tree(const struct comparison *comparison, const char *path, const struct value *expected,
                      const struct value *got)
{
    struct arena *arena = comparison->arena;
    if (is_unchecked(comparison, path) || value_equal(expected, got))
        return true;
    const bool maps = value_is(expected, VALUE_MAP) && value_is(got, VALUE_MAP);
    const bool lists_alike = value_is(expected, VALUE_LIST) && value_is(got, VALUE_LIST) &&
                             value_count(expected) == value_count(got);
    if (!maps && !lists_alike)
        return differ(comparison, path, pattern_words(arena, expected), pattern_words(arena, got));
    size_t index = 0;
    VALUE_EACH (child, expected) {
        const char *key = maps ? child->key : arena_printf(arena, "%zu", index);
        const struct value *other = maps ? value_get(got, key) : value_at(got, index++);
        if (!is_free(comparison, path, key, true) &&
            !same_tree(comparison, path_join(arena, path, key), child, other))
            return false;
    }
    VALUE_EACH (child, maps ? got : NULL)
        if (!value_get(expected, child->key) && !is_free(comparison, path, child->key, false) &&
            !same_tree(comparison, path_join(arena, path, child->key), NULL, child))
            return false;
    return true;
}

static const struct value *find_object(const struct value *from, const char *name)
{
    while (from && !text_is(toolkit_object_key(from), name))
        from = from->next;
    return from;
}

static const char *object_words(struct arena *arena, const struct value *object)
{
    return pattern_words(arena, cat_object_fields(arena, object));
}

/* The terminal may add an object that the standard lists for the message, but not a second of a kind. */
static bool may_add(const struct comparison *comparison, const struct value *expected,
                    const struct value *got, const struct value *object)
{
    const char *name = toolkit_object_key(object);
    const struct value *wanted = find_object(value_first(value_get(expected, "objects")), name);
    const bool first_of_its_kind = find_object(value_first(value_get(got, "objects")), name) == object;
    if (wanted && first_of_its_kind)
        return differ(comparison, name, "in the standard's order", "out of order");
    const bool terminal_chooses =
        comparison->step->kind != STEP_COMMAND && !lists(comparison, "absent", name);
    return (terminal_chooses && cat_object_belongs(got, object) &&
            (!wanted || lists(comparison, "may_omit", name))) ||
           differ(comparison, name, wanted ? "no more of it" : "nothing",
                  object_words(comparison->arena, object));
}

static bool leaves_open(const struct comparison *comparison, const char *name)
{
    for (const char *const *key = (const char *const[]){"ignore", "check", NULL}; *key; key++) {
        VALUE_EACH (item, value_get(comparison->step->source, *key)) {
            const char *path = item->key ? item->key : item->text;
            if (text_starts(path, name) && (!path[strlen(name)] || path[strlen(name)] == '.'))
                return true;
        }
    }
    return false;
}

static const struct value *problem_in(const struct value *message, const struct value *object)
{
    VALUE_EACH (problem, value_get(message, "problems")) {
        const int64_t offset = value_get_int(problem, "offset", -1);
        if (offset >= object->offset && offset < object->offset + object->span)
            return problem;
    }
    return NULL;
}

static bool is_empty(const struct value *object)
{
    return object->span <= 2;
}

/* An object whose value is left open must still have one, and one that its clause defines. */
static bool is_well_formed(const struct comparison *comparison, const struct value *expected,
                           const struct value *got, const struct value *wanted, const struct value *object)
{
    const char *name = toolkit_object_key(wanted);
    if (!leaves_open(comparison, name))
        return true;
    if (is_empty(object) && !is_empty(wanted))
        return differ(comparison, name, "a value", "an empty object");
    const struct value *problem = problem_in(expected, wanted) ? NULL : problem_in(got, object);
    return !problem || differ(comparison, name, "a well-formed object", value_get_text(problem, "message"));
}

static bool same_objects(const struct comparison *comparison, const struct value *expected,
                         const struct value *got)
{
    const struct value *next = value_first(value_get(got, "objects"));
    VALUE_EACH (wanted, value_get(expected, "objects")) {
        const char *name = toolkit_object_key(wanted);
        const struct value *object = find_object(next, name);
        if (!object && lists(comparison, "may_omit", name))
            continue;
        if (!object)
            return differ(comparison, name, object_words(comparison->arena, wanted), "nothing");
        for (; next != object; next = next->next)
            if (!may_add(comparison, expected, got, next))
                return false;
        if (!same_tree(comparison, name, wanted, object) ||
            !is_well_formed(comparison, expected, got, wanted, object))
            return false;
        next = object->next;
    }
    for (; next; next = next->next)
        if (!may_add(comparison, expected, got, next))
            return false;
    return true;
}

/* A field of the object, its bytes, or those read as an RRC report. */
static const struct value *part_of(const struct comparison *comparison, const struct value *object,
                                   const char *path)
{
    struct bytes rest =
        object ? bytes_slice(comparison->wire, object->offset, object->span) : (struct bytes){0};
    struct tlv tlv;
    if (tlv_next(&rest, TLV_COMPREHENSION, &tlv) != TLV_OK)
        return value_path(object, path);
    if (text_is(path, "contents"))
        return value_add_bytes(comparison->arena, NULL, NULL, tlv.value);
    const struct value *report = rrc_report_read(comparison->arena, path, tlv.value);
    return report ? report : value_path(object, path);
}

static bool passes_checks(const struct comparison *comparison, const struct value *got)
{
    VALUE_EACH (check, value_get(comparison->step->source, "check")) {
        const size_t length = strcspn(check->key, ".");
        const char *name = arena_copy(comparison->arena, check->key, length);
        const struct value *object = find_object(value_first(value_get(got, "objects")), name);
        if (!object && lists(comparison, "may_omit", name))
            continue;
        const struct value *value =
            part_of(comparison, object, check->key + length + (check->key[length] == '.'));
        if (!pattern_match(comparison->arena, check, value, check->key, comparison->mismatch))
            return false;
    }
    return true;
}

/* A receiver may put up with these, so they are only warnings, but no terminal may send them. */
static const struct value *sender_mistake(const struct comparison *comparison, const struct value *expected,
                                          const struct value *got)
{
    static const char *const codes[] = {"trailing_bytes", "long_length", "repeated_object"};
    for (size_t i = 0; i < COUNT_OF(codes) && comparison->step->kind != STEP_COMMAND; i++) {
        const bool may_repeat =
            text_is(codes[i], "repeated_object") && value_get(comparison->step->source, "may_omit");
        if (cat_problem(got, codes[i]) && !cat_problem(expected, codes[i]) && !may_repeat)
            return cat_problem(got, codes[i]);
    }
    return NULL;
}

static bool same_message(const struct comparison *comparison, const struct value *expected,
                         const struct value *got)
{
    if (!same_objects(comparison, expected, got) || !passes_checks(comparison, got))
        return false;
    const struct value *problem =
        cat_first_error(got) ? cat_first_error(got) : sender_mistake(comparison, expected, got);
    return !problem || cat_first_error(expected) ||
           differ(comparison, "message", "a well-formed message", value_get_text(problem, "message"));
}

static bool same_subject(const char *type, const char *event, const struct value *envelope)
{
    const char *other_type = value_get_text(envelope, "type"), *other_event = toolkit_event(envelope);
    return (!type || (other_type && text_like(type, other_type))) &&
           (!event || (other_event && text_like(event, other_event)));
}

static enum match match_messages(const struct comparison *comparison, const struct observation *observation)
{
    const struct step *step = comparison->step;
    if (!step->messages)
        return same_subject(value_get_text(step->detail, "type"), value_get_text(step->detail, "event"),
                            observation->detail)
                   ? MATCH_SAME
                   : MATCH_OTHER;
    if (step->kind == STEP_COMMAND && bytes_equal(step->bytes, observation->bytes))
        return MATCH_SAME;
    enum match best = MATCH_OTHER;
    VALUE_EACH (expected, step->messages) {
        if (step->kind == STEP_ENVELOPE &&
            !same_subject(value_get_text(expected, "type"), toolkit_event(expected), observation->detail))
            continue;
        struct mismatch own;
        if (same_message(&(struct comparison){comparison->arena, step, &own, observation->bytes}, expected,
                         observation->detail))
            return MATCH_SAME;
        struct mismatch *all = comparison->mismatch;
        if (best == MATCH_OTHER ||
            (text_is(all->field, "result.general") && !text_is(own.field, "result.general")))
            *all = own;
        else if (text_is(all->field, own.field) && !strstr(all->expected, own.expected))
            all->expected = arena_printf(comparison->arena, "%s or %s", all->expected, own.expected);
        best = MATCH_DIFFERS;
    }
    return best;
}

static bool profile_matches(const struct comparison *comparison, struct tested_device *device,
                            struct bytes profile)
{
    for (const struct profile_item *item = profile_items; item->name; item++)
        if (profile_bit(comparison->step->bytes, item->item) && !profile_bit(profile, item->item))
            return differ(comparison, path_join(comparison->arena, "supports", item->name), "set", "clear");
    const struct value *channels = value_get(comparison->step->detail, "channels");
    if (channels &&
        !pattern_match(comparison->arena, channels,
                       value_add_int(comparison->arena, NULL, NULL, profile_get(profile, "channels")),
                       "channels", comparison->mismatch))
        return false;
    return !value_get_true(comparison->step->detail, "agrees_with_ics") ||
           device_check_profile(device, profile, comparison->mismatch);
}

enum match step_match(struct arena *arena, const struct step *step, struct tested_device *device,
                      const struct observation *observation, struct mismatch *mismatch)
{
    const struct comparison comparison = {arena, step, mismatch};
    if (step->kind != observation->kind)
        return MATCH_OTHER;
    if (step->kind == STEP_COMMAND || step->kind == STEP_RESPONSE || step->kind == STEP_ENVELOPE)
        return match_messages(&comparison, observation);
    if (step->kind == STEP_PROFILE)
        return profile_matches(&comparison, device, observation->bytes) ? MATCH_SAME : MATCH_DIFFERS;
    /* A sound is not on the screen, so only a step that names its kind is about one. */
    if (step->kind == STEP_DISPLAY && display_is_tone(observation->detail) &&
        !value_get(step->detail, "kind") && !value_get(step->detail, "tone") && value_count(step->detail))
        return MATCH_OTHER;
    const struct value *detail =
        step_reach(step) & (REACH_NETWORK | REACH_USER)
            ? event_in_case_of(arena, step_event_kind(step), observation->detail, step->detail)
            : observation->detail;
    if (pattern_match(arena, step->detail, detail, "", mismatch))
        return MATCH_SAME;
    return step->kind == STEP_APDU || text_is(mismatch->field, "message") ? MATCH_OTHER : MATCH_DIFFERS;
}
